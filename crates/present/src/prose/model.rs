//! The equations, their compartment diagram and the parameters.

use bifurca_analysis::Error;
use bifurca_analysis::result::Compartments;
use bifurca_model::syntax::{Form, Syntax};
use bifurca_model::{Definition, Kind, Model};
use bifurca_plot::Text;

use super::{Author, Block};
use crate::FigureOptions;
use crate::context::Context;
use crate::phrase::Phrase;

/// dx/dt.
pub(super) fn rate_of(x: &Phrase) -> Phrase {
    Phrase::compose(["d#/dt", "\\frac{\\mathrm{d}#}{\\mathrm{d}t}"], [x])
}

impl Context<'_> {
    fn equations(&self) -> Vec<Phrase> {
        let left = |name: Phrase| match self.model.kind {
            Kind::Flow => rate_of(&name),
            Kind::Map => Phrase::compose(["#(t+1)"; 2], [&name]),
        };
        let rows =
            self.model.draft.equations.iter().map(|(name, rate)| {
                left(self.name(&name.text)).equals(self.expression(rate, true))
            });
        rows.collect()
    }

    fn definitions(&self) -> Vec<Phrase> {
        let row = |Definition { name, arguments, body, .. }: &Definition| {
            let head = match &arguments[..] {
                [] => Syntax::name(&name.text),
                _ => Syntax::call(
                    &name.text,
                    arguments.iter().map(|argument| Syntax::name(argument)).collect(),
                ),
            };
            self.expression(&head, true).equals(self.expression(body, true))
        };
        self.shown_definitions().into_iter().map(row).collect()
    }
}

/// A model's equations and then its definitions, to be typeset.
pub fn equations(model: &Model) -> Result<Vec<Text>, Error> {
    let options = FigureOptions::default();
    let context = Context::new(model.clone(), &options)?;
    let displayed = |row: &Phrase| Text::math(format!("\\displaystyle {}", row.inner_tex()));
    Ok(context.equations().iter().chain(&context.definitions()).map(displayed).collect())
}

impl Author<'_> {
    pub(super) fn model(&mut self, compartments: Option<&Compartments>) {
        let (context, words) = (self.context, self.words);
        let model = &context.model;
        self.heading(words.model_heading);
        self.say(if model.kind == Kind::Map { words.map_intro } else { words.flow_intro }, &[]);
        self.blocks.push(Block::Formulas {
            rows: context.equations(),
            is_system: true,
            label: Some(self.label("eq", "model")),
        });
        let definitions = context.shown_definitions();
        if !definitions.is_empty() {
            self.say(words.definitions_intro, &[]);
            self.display(context.definitions(), Some("definitions"));
        }
        let defined = definitions
            .iter()
            .map(|own| &own.name.text)
            .filter(|name| self.description(name).is_some());
        let mut quantities = Vec::from_iter(model.variables.iter().chain(defined));
        if quantities.iter().all(|name| self.description(name).is_none()) {
            quantities.clear();
        }
        let described = Vec::from_iter(
            quantities
                .into_iter()
                .map(|name| vec![context.name(name), self.description(name).unwrap_or_default()]),
        );
        if !described.is_empty() {
            self.add(words.variables_are_in, &[("table", self.reference("tab", "variables"))]);
        }
        if !model.parameters.is_empty() {
            self.add(words.parameters_are_in, &[("table", self.reference("tab", "parameters"))]);
        }
        if let Some(Compartments { flows, .. }) = compartments {
            let dashed =
                if flows.iter().any(|flow| flow.produces) { words.dashed_arrows } else { "" };
            self.figure(
                "compartments",
                words.compartments_are_in,
                self.phrase(words.compartments_caption, &[("system", self.system())])
                    .then(if model.infected.is_empty() { "" } else { words.infected_boxes })
                    .then(dashed),
            );
        }
        if !described.is_empty() {
            let head = vec![words.variable.into(), words.meaning.into()];
            self.table(
                "variables",
                words.variables_caption.into(),
                [vec![head], described].concat(),
            );
        }
        self.parameters();
    }

    /// How the text names the equations.
    pub(super) fn system(&self) -> Phrase {
        match self.report {
            Some(_) => Phrase::from(self.words.numbered_system).then(self.reference("eq", "model")),
            None => self.words.the_model.into(),
        }
    }

    fn description(&self, name: &str) -> Option<Phrase> {
        let all = &self.context.model.draft.descriptions;
        all.iter().find(|own| own.0.text == name).map(|own| own.1.as_str().into())
    }

    fn parameters(&mut self) {
        let (context, words, model) = (self.context, self.words, &self.context.model);
        let is_described = model.parameters.iter().any(|name| self.description(name).is_some());
        let mut rows =
            vec![[words.parameter, words.meaning, words.value].map(Phrase::from).to_vec()];
        for ((name, written), &value) in model.draft.parameters.iter().zip(&model.values) {
            let is_number =
                !matches!(written.form, Form::Chain(..) | Form::Call(..) | Form::Power(..));
            let value =
                if is_number { Phrase::exact(value) } else { context.expression(written, false) };
            rows.push(vec![
                context.name(&name.text),
                self.description(&name.text).unwrap_or_default(),
                value,
            ]);
        }
        rows.iter_mut().filter(|_| !is_described).for_each(|row| drop(row.remove(1)));
        self.table("parameters", words.parameters_caption.into(), rows);
    }
}
