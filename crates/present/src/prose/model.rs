//! The equations and the parameters.

use bifurca_model::syntax::{Form, Syntax};
use bifurca_model::{Kind, Name};

use super::{Author, Block};
use crate::phrase::Phrase;

impl Author<'_> {
    /// An expression as the terms between which it may be broken.
    pub(super) fn terms(&self, syntax: &Syntax) -> Vec<Phrase> {
        let terms = self.context.with_writer(true, |writer| writer.terms(syntax));
        terms
            .into_iter()
            .enumerate()
            .map(|(k, tex)| {
                Phrase::math(if k == 0 { syntax.to_string() } else { String::new() }, tex)
            })
            .collect()
    }

    pub(super) fn model(&mut self) {
        let (context, words) = (self.context, self.words);
        let (model, draft) = (&context.model, &context.model.draft);
        self.heading(words.model_heading);
        self.say(if model.kind == Kind::Map { words.map_intro } else { words.flow_intro }, &[]);
        let left = |name: &str| match model.kind {
            Kind::Flow => Phrase::math(
                name,
                format!("\\frac{{\\mathrm{{d}}{}}}{{\\mathrm{{d}}t}}", context.tex_of(name)),
            ),
            Kind::Map => Phrase::math(name, format!("{}(t+1)", context.tex_of(name))),
        };
        self.blocks.push(Block::Equations(
            draft
                .equations
                .iter()
                .map(|(name, rate)| (left(&name.text), self.terms(rate)))
                .collect(),
        ));
        if !draft.definitions.is_empty() {
            self.say(words.definitions_intro, &[]);
            let head = |name: &str, arguments: &[String]| match arguments {
                [] => context.name(name),
                _ => context.expression(
                    &Syntax::call(
                        name,
                        arguments.iter().map(|argument| Syntax::name(argument)).collect(),
                    ),
                    true,
                ),
            };
            self.blocks.push(Block::Equations(
                draft
                    .definitions
                    .iter()
                    .map(|d| (head(&d.name.text, &d.arguments), self.terms(&d.body)))
                    .collect(),
            ));
        }
        let row = |((name, written), &value): (&(Name, Syntax), &f64)| {
            let exact = !matches!(written.form, Form::Chain(..) | Form::Call(..) | Form::Power(..));
            vec![
                context.name(&name.text),
                if exact { Phrase::number(value, 12) } else { context.expression(written, false) },
            ]
        };
        let head = vec![words.parameter.into(), words.value.into()];
        let rows =
            [head].into_iter().chain(draft.parameters.iter().zip(&model.values).map(row)).collect();
        self.blocks.push(Block::Table { caption: words.parameters_caption.into(), rows });
    }
}
