//! A saved result holds its model as RON text. This refuses a draft whose text, which has more
//! spaces and brackets than what was typed, would be beyond the limits when read again.

use super::{Dialect, parse};
use crate::source::{Fault, Span};
use crate::{Draft, Problem, limits};

pub(super) fn check(draft: &Draft) -> Result<(), Fault> {
    if draft.to_string().len() > limits::FILE_BYTES {
        let what = "too many bytes once the model is written out";
        return Err(Problem::TooLarge { what, limit: limits::FILE_BYTES }.at(Span::default()));
    }
    let tables = [&draft.parameters, &draft.equations, &draft.initial, &draft.new_infections];
    let expressions = (tables.into_iter().flatten().map(|(_, syntax)| syntax))
        .chain(draft.definitions.iter().map(|definition| &definition.body))
        .chain(draft.bounds.iter().chain(&draft.vary).flat_map(|(_, ends)| ends))
        .chain([&draft.r0, &draft.forcing_period, &draft.until].into_iter().flatten());
    for syntax in expressions {
        // Any other mistake is explained better when names are resolved.
        if let Err(Fault(problem, _)) = parse(&syntax.to_string(), 0, Dialect::Bifurca)
            && matches!(*problem, Problem::TooLarge { .. })
        {
            return Err(Fault(problem, syntax.span));
        }
    }
    Ok(())
}
