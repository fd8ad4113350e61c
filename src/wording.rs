//! The strings of a result's warnings, from their data.

use crate::Language;
use crate::result::*;

/// The warnings of a result in a language. One that was saved with no code, or with a code that this
/// release does not know, stays in English.
pub fn warnings(header: &Header, language: Language) -> Vec<String> {
    let word = |(k, english): (usize, &String)| match header.coded_warnings.get(k) {
        Some(coded) if coded.code != WarningCode::Unknown => {
            bifurca_present::worded(coded, language, header.model_format)
        }
        _ => english.clone(),
    };
    header.warnings.iter().enumerate().map(word).collect()
}

pub(crate) fn worded(warnings: &[Warning], language: Language, format: ModelFormat) -> Vec<String> {
    warnings.iter().map(|warning| bifurca_present::worded(warning, language, format)).collect()
}

/// A result, with its parts.
pub(crate) trait Worded {
    /// Fills in the English of each header's warnings.
    fn word(&mut self);
}

impl Worded for Header {
    /// Warnings that differ only in digits that are not printed are one.
    fn word(&mut self) {
        let Self { warnings, coded_warnings, model_format, .. } = self;
        coded_warnings.retain(|warning| {
            let text = bifurca_present::worded(warning, Language::English, *model_format);
            let is_new = !warnings.contains(&text);
            warnings.extend(is_new.then_some(text));
            is_new
        });
    }
}

impl Worded for Scenario {
    fn word(&mut self) {
        self.simulation.word();
    }
}

macro_rules! worded {
    ($($result:ty: [$($part:ident),*]),*) => {$(
        impl Worded for $result {
            fn word(&mut self) {
                self.header.word();
                $(self.$part.iter_mut().for_each(Worded::word);)*
            }
        }
    )*};
}

worded!(
    Diagram: [comparisons], Report: [threshold, equilibria, diagram, theory, scenarios, turing, wave, resetting], Turing: [comparisons], Theory: [at_given],
    Threshold: [], Equilibria: [], Simulation: [comparisons], Orbits: [], Portrait: [comparisons], Curves: [], Wave: [], Resetting: []
);
