//! What presenting any result needs: its model, its symbols and the reader's language.

use bifurca_analysis::result::Header;
use bifurca_analysis::{Error, default_quantity};
use bifurca_model::syntax::{Form, Operator, Syntax};
use bifurca_model::{Angle, Definition, Function, Model, ModelFormat, Problem, Source};
use bifurca_plot::check_math;

use crate::math::{Writer, symbol};
use crate::phrase::Phrase;
use crate::words::Words;
use crate::{FigureOptions, Style};

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::Input(Problem::Invalid(message.into()).into())
}

pub(crate) struct Context<'a> {
    pub model: Model,
    pub options: &'a FigureOptions,
    pub words: &'static Words,
    labels: Vec<(String, String)>,
}

/// Something to plot: a function of the state, some parameters and time.
pub(crate) struct Quantity {
    pub label: Phrase,
    pub function: Function,
    /// If it is just one of the angles.
    pub angle: Option<Angle>,
}

impl Quantity {
    /// Its value at a state, the values of the free parameters, and a time.
    pub fn evaluator(&self) -> impl FnMut(&[f64], &[f64], f64) -> f64 + '_ {
        let (mut evaluator, mut z) = (self.function.evaluator::<f64>(), Vec::new());
        move |state, parameters, time| {
            z.clear();
            z.extend(state.iter().chain(parameters));
            // A saved result may have been edited.
            z.resize(self.function.arity(), f64::NAN);
            evaluator.time = time;
            evaluator.value(&z).get(0)
        }
    }
}

impl<'a> Context<'a> {
    pub fn new(model: Model, options: &'a FigureOptions) -> Result<Self, Error> {
        let mut labels = Vec::new();
        for (name, tex) in &model.draft.labels {
            let tex = match tex.strip_prefix("\\name{").and_then(|rest| rest.strip_suffix('}')) {
                Some(words) => crate::math::title(words),
                None => check_math(tex)
                    .map_err(|error| model.error_at(name.span, &error.to_string()))?,
            };
            labels.push((name.text.clone(), tex));
        }
        Ok(Self { model, options, words: Words::of(options.language), labels })
    }

    pub fn of(header: &Header, options: &'a FigureOptions) -> Result<Self, Error> {
        let mut model = Model::read(Source::new("the model in the result", &header.source))?;
        model.draft.format = header.model_format;
        Self::new(model, options)
    }

    /// The author's definitions or, of those that SBML's elements became, the ones that the model uses.
    pub fn shown_definitions(&self) -> Vec<&Definition> {
        let draft = &self.model.draft;
        let needed = (draft.format == ModelFormat::Sbml).then(|| draft.needed_names());
        let is_shown =
            |own: &&Definition| needed.as_ref().is_none_or(|names| names.contains(&*own.name.text));
        draft.definitions.iter().filter(is_shown).collect()
    }

    pub fn space_words(&self) -> &'static crate::words::SpaceWords {
        crate::words::SpaceWords::of(self.options.language)
    }

    pub fn geometry_words(&self) -> &'static crate::words::GeometryWords {
        crate::words::GeometryWords::of(self.options.language)
    }

    /// The first of these letters that the model does not use, for a quantity of ours.
    pub fn own_letter(&self, letters: &[&str]) -> Phrase {
        self.name(letters.iter().find(|letter| !self.declares(letter)).unwrap_or(&letters[0]))
    }

    pub fn is_mono(&self) -> bool {
        self.options.style == Style::Mono
    }

    pub fn tex_of(&self, name: &str) -> String {
        self.labels
            .iter()
            .find(|label| label.0 == name)
            .map_or_else(|| symbol(name), |label| label.1.clone())
    }

    pub fn name(&self, name: &str) -> Phrase {
        Phrase::math(name, self.tex_of(name))
    }

    /// `beta = 0.22`.
    pub fn setting(&self, name: &str, value: f64, digits: usize) -> Phrase {
        self.name(name).equals(Phrase::number(value, digits))
    }

    /// `S = 1, I = 0`, cut short for a large model.
    pub fn state(&self, state: &[f64]) -> Phrase {
        const MOST: usize = 12;
        let settings = self
            .model
            .variables
            .iter()
            .zip(state)
            .take(MOST)
            .map(|(name, &x)| self.setting(name, x, 6));
        Phrase::join(settings.chain((state.len() > MOST).then(|| "…".into())), ", ")
    }

    pub fn expression(&self, syntax: &Syntax, display: bool) -> Phrase {
        Phrase::math(
            syntax.to_string(),
            Writer { name: &|name| self.tex_of(name), display }.write(syntax),
        )
    }

    /// A formula of a result, in the model's names or in others that are set alike.
    pub fn formula(&self, text: &str, display: bool) -> Phrase {
        Model::syntax("formula", text)
            .map_or_else(|_| text.into(), |syntax| self.expression(&syntax, display))
    }

    /// The quantity given by `text` at `origin`, with the named parameters free.
    pub fn quantity(&self, origin: &str, text: &str, free: &[&str]) -> Result<Quantity, Error> {
        let (syntax, graph, expr) = self.model.expression(origin, text)?;
        let free =
            free.iter().map(|name| self.model.parameter(name)).collect::<Result<Vec<_>, _>>()?;
        let is_variable = |term: &Syntax| matches!(&term.form, Form::Name(name) if self.model.variables.contains(name));
        let all_infected = matches!(&syntax.form, Form::Chain(first, rest) if rest.len() >= 5
            && is_variable(first)
            && rest.iter().all(|(operator, term)| *operator == Operator::Add && is_variable(term))
            && text == default_quantity(&self.model));
        let label =
            if all_infected { self.words.infected.into() } else { self.expression(&syntax, false) };
        let angle = self.model.variable(text.trim()).ok().and_then(|i| self.model.angle(i));
        Ok(Quantity { label, angle, function: self.model.compile(&graph, &[expr], &free) })
    }

    /// The vertical axes that were asked for, or the default one.
    pub fn ordinates(&self) -> Vec<String> {
        if self.options.y.is_empty() {
            vec![default_quantity(&self.model)]
        } else {
            self.options.y.clone()
        }
    }

    /// Whether the model has a name of its own that hides this built-in one.
    pub fn declares(&self, name: &str) -> bool {
        self.model.expression("", name).is_ok()
    }
}
