//! Results in words. The summary on the terminal and the LaTeX report are made of the same
//! sentences; the report adds the model, the normal forms, the simulations and the figures.

mod curves;
mod diagram;
mod document;
mod equilibria;
mod geometry;
mod glossary;
mod latex;
mod lines;
mod listing;
mod model;
mod portrait;
mod report;
mod resetting;
mod sensitivity;
mod theory;
mod threshold;
mod time;
mod turing;
mod verdict;
mod wave;

use bifurca_analysis::Error;
use bifurca_analysis::result::{Conserved, Header, Outcome};
use bifurca_base::Stage;
use bifurca_model::Kind;

use crate::context::Context;
use crate::phrase::Phrase;
use crate::words::Words;
use crate::{FigureOptions, Language, math};
use document::Block;
use glossary::Glossary;
pub use latex::latex_wrapper;
pub use model::equations;
pub use report::latex_section;
pub(crate) use sensitivity::by_influence;

/// A document being written.
struct Author<'a> {
    context: &'a Context<'a>,
    words: &'static Words,
    blocks: Vec<Block>,
    /// The name that the figures' files begin with, if this is a report.
    report: Option<&'a str>,
    glossary: Glossary,
    /// What every template may name, before the symbols that `Phrase` knows.
    symbols: Vec<(&'static str, Phrase)>,
}

impl<'a> Author<'a> {
    fn new(context: &'a Context<'a>, report: Option<&'a str>) -> Self {
        Self {
            context,
            words: context.words,
            blocks: Vec::new(),
            report,
            glossary: Glossary::default(),
            symbols: Vec::new(),
        }
    }

    fn phrase(&self, template: &str, arguments: &[(&str, Phrase)]) -> Phrase {
        Phrase::fill(template, &[arguments, &self.symbols].concat())
    }

    fn heading(&mut self, template: &str) {
        self.blocks.push(Block::Heading(self.phrase(template, &[])));
    }

    fn say(&mut self, template: &str, arguments: &[(&str, Phrase)]) {
        self.blocks.extend(
            (!template.is_empty()).then_some(Block::Paragraph(self.phrase(template, arguments))),
        );
    }

    /// A sentence that in a report goes on with the same paragraph.
    fn add(&mut self, template: &str, arguments: &[(&str, Phrase)]) {
        let sentence = self.phrase(template, arguments);
        match self.blocks.last_mut() {
            _ if template.is_empty() => {}
            Some(Block::Paragraph(paragraph)) if self.report.is_some() => {
                *paragraph = paragraph.clone().then(" ").then(sentence)
            }
            _ => self.blocks.push(Block::Paragraph(sentence)),
        }
    }

    /// The LaTeX label of a thing of this kind and name. The model's name sets it apart from those of other reports.
    fn label(&self, kind: &str, name: &str) -> String {
        let words = self
            .context
            .model
            .name
            .split(|c: char| !c.is_alphanumeric())
            .map(|word| word.replace(|c: char| !c.is_ascii(), "").to_lowercase());
        format!(
            "{kind}:{}:{name}",
            Vec::from_iter(words.filter(|word| !word.is_empty()).take(6)).join("-")
        )
    }

    fn reference(&self, kind: &str, name: &str) -> Phrase {
        let label = self.label(kind, name);
        Phrase::reference(if kind == "eq" {
            format!("~\\eqref{{{label}}}")
        } else {
            format!("~\\ref{{{label}}}")
        })
    }

    /// Formulas on lines of their own, with a number if they have a name.
    fn display(&mut self, rows: Vec<Phrase>, name: Option<&str>) {
        let label = name.map(|name| self.label("eq", name));
        self.blocks.extend((!rows.is_empty()).then_some(Block::Formulas {
            rows,
            is_system: false,
            label,
        }));
    }

    /// Each with its name. In a report, the widest entries of one that would have to shrink much are
    /// named by their place, and given under it.
    fn matrices(&mut self, mut all: Vec<(Phrase, Vec<Vec<Phrase>>)>, name: Option<&str>) {
        let mut named = Vec::new();
        for (k, (name, rows)) in all.iter_mut().enumerate().filter(|_| self.report.is_some()) {
            let letter = if name.plain().starts_with('J') {
                "j"
            } else {
                self.free_letter(&["m", "n", "e", "h", "g", "y", "o"], k)
            };
            let mut places = Vec::from_iter(
                (0..rows.len())
                    .flat_map(|i| (0..rows[i].len()).map(move |j| (i, j)))
                    .map(|(i, j)| (math::width(&rows[i][j].inner_tex()), i, j)),
            );
            places.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, i, j) in places.into_iter().take_while(|own| own.0 > 2.0 * lines::APART) {
                if latex::matrix_width(rows) < 1.05 * lines::LINE {
                    break;
                }
                let symbol = self.context.name(&format!("{letter}_{}_{}", i + 1, j + 1));
                named.push((
                    (k, i, j),
                    symbol.clone().equals(std::mem::replace(&mut rows[i][j], symbol)),
                ));
            }
        }
        named.sort_by_key(|own| own.0);
        self.blocks.push(Block::Matrices { all, label: name.map(|name| self.label("eq", name)) });
        self.add(if named.is_empty() { "" } else { self.words.with_entries }, &[]);
        self.display(named.into_iter().map(|own| own.1).collect(), None);
    }

    fn table(&mut self, name: &str, caption: Phrase, rows: Vec<Vec<Phrase>>) {
        self.blocks.push(Block::Table { caption, rows, label: self.label("tab", name) });
    }

    /// In a report, the figure of this name, and a sentence that points to it as `{figure}`.
    fn figure(&mut self, name: &str, pointer: &str, caption: Phrase) {
        let Some(stem) = self.report else { return };
        self.add(pointer, &[("figure", self.reference("fig", name))]);
        self.blocks.push(Block::Figure {
            files: vec![format!("{stem}-{name}.pdf")],
            caption,
            label: self.label("fig", name),
        });
    }

    /// `a, b and c`.
    fn listed(&self, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        let parts = Vec::from_iter(parts);
        let starts_with_i = parts.last().is_some_and(|last| last.plain().starts_with(['I', 'i']));
        joined(parts, if starts_with_i { self.words.and_before_i } else { self.words.and })
    }

    /// A sentence about some of the model's names, in the singular or the plural. None if there are none.
    fn add_about(&mut self, forms: &'static str, names: &[String]) {
        let listed = self.listed(names.iter().map(|name| self.inline(name)));
        self.add(
            if names.is_empty() { "" } else { numbered(forms, names.len()) },
            &[("names", listed)],
        );
    }

    /// A list of the model's names.
    fn names(&self, names: &[String]) -> Phrase {
        Phrase::join(names.iter().map(|name| self.context.name(name)), ", ")
    }

    /// The heading of the part of a result for one of the values that are compared.
    fn compared_heading(&mut self, compared: &Option<String>, part: &Header) {
        if let Some((name, &value)) =
            compared.as_ref().and_then(|name| part.parameters.get_key_value(name))
        {
            let setting = self.context.setting(name, value, 8);
            self.blocks.push(Block::Heading(Phrase::fill(
                self.words.compared_intro,
                &[("setting", setting)],
            )));
        }
    }

    /// What a cancelled analysis lacks may well exist, so it gets no account but this.
    fn cancelled(&mut self) {
        self.say(self.words.cancelled, &[]);
    }

    /// Says so if the states are shares.
    fn proportions(&mut self) {
        let model = &self.context.model;
        let Some(counts) = &model.counts else { return };
        let members = counts.members.iter().map(|&i| (1.0, self.context.name(&model.variables[i])));
        let shares = match model.kind {
            Kind::Flow => Phrase::math(
                "x' = f(x) − x·g(x)",
                "\\dot{\\mathbf{x}} = \\mathbf{f}(\\mathbf{x}) - \\mathbf{x}\\,g(\\mathbf{x})",
            ),
            Kind::Map => Phrase::math(
                "x(t+1) = f(x)/g(x)",
                "\\mathbf{x}(t+1) = \\mathbf{f}(\\mathbf{x})/g(\\mathbf{x})",
            ),
        };
        let arguments =
            [("total", polynomial(members)), ("shares", shares), ("g", Phrase::math("g", "g"))];
        self.say(self.words.in_proportions, &arguments);
    }

    fn conserved(&mut self, laws: &[Conserved]) {
        let law = |law: &Conserved| {
            let terms = law
                .weights
                .iter()
                .zip(&self.context.model.variables)
                .map(|(&weight, name)| (weight, self.context.name(name)));
            match law.varies {
                true => polynomial(terms).then(self.words.total_varies),
                false => polynomial(terms).equals(Phrase::number(law.total, 8)),
            }
        };
        if !laws.is_empty() {
            self.add(self.words.conserved, &[("laws", Phrase::join(laws.iter().map(law), ", "))]);
        }
    }
}

/// With commas, and a conjunction before the last.
fn joined(mut parts: Vec<Phrase>, conjunction: &str) -> Phrase {
    match parts.pop() {
        Some(last) if !parts.is_empty() => Phrase::join(parts, ", ").then(conjunction).then(last),
        last => last.unwrap_or_default(),
    }
}

fn count(count: usize) -> Phrase {
    Phrase::from(count.to_string().as_str())
}

/// The singular or the plural of `one|many`.
fn numbered(forms: &'static str, number: usize) -> &'static str {
    forms.split_once('|').map_or(forms, |(one, many)| if number == 1 { one } else { many })
}

/// A sum of multiples, without the terms that are zero and the factors that are one.
fn polynomial(terms: impl IntoIterator<Item = (f64, Phrase)>) -> Phrase {
    let (mut plain, mut tex) = (String::new(), String::new());
    for (coefficient, factor) in terms.into_iter().filter(|term| term.0 != 0.0) {
        let sign = match (coefficient < 0.0, plain.is_empty()) {
            (true, true) => "-",
            (true, false) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        };
        let size = Phrase::number(coefficient.abs(), 5);
        let (own_plain, own_tex) = match (size.plain().as_str(), factor.plain().as_str()) {
            (_, "") => (size.plain(), size.inner_tex()),
            ("1", _) => (factor.plain(), factor.inner_tex()),
            (number, name) => (
                format!("{number} {name}"),
                format!("{}\\,{}", size.inner_tex(), factor.inner_tex()),
            ),
        };
        plain.extend([sign, &own_plain]);
        tex.extend([sign, &own_tex]);
    }
    if plain.is_empty() { Phrase::number(0.0, 1) } else { Phrase::math(plain, tex) }
}

/// `a ± bi`, or the real number.
fn complex([re, im]: [f64; 2]) -> Phrase {
    if im == 0.0 {
        return Phrase::number(re, 5);
    }
    let (real, imaginary) = (
        if re == 0.0 { Phrase::default() } else { Phrase::number(re, 5) },
        Phrase::number(im.abs(), 5),
    );
    let gap = if re == 0.0 { "" } else { " " };
    Phrase::math(
        format!("{}{gap}±{gap}{}i", real.plain(), imaginary.plain()),
        format!("{} \\pm {}\\,i", real.inner_tex(), imaginary.inner_tex()),
    )
}

/// A short account of a result, for a terminal.
pub fn summary(outcome: &Outcome, language: Language) -> Result<String, Error> {
    let options = FigureOptions { language, ..FigureOptions::default() };
    let context = Context::of(outcome.header(), &options)?;
    let mut author = Author::new(&context, None);
    author.proportions();
    match outcome {
        _ if outcome.header().is_cancelled() => author.cancelled(),
        Outcome::Diagram(result) => author.diagram(result),
        Outcome::Threshold(result) => author.threshold(result),
        Outcome::Theory(result) => {
            author.theory(result, None);
            result.uncertainty.iter().for_each(|own| {
                author.heading(author.words.sensitivity_heading);
                author.uncertainty(own)
            });
        }
        Outcome::Equilibria(result) => author.equilibria(result),
        Outcome::Simulation(result) => author.simulation(result),
        Outcome::Curves(result) => author.curves(result),
        Outcome::Orbits(result) => author.orbits(result),
        Outcome::Portrait(result) => author.portrait(result),
        Outcome::Turing(result) => author.turing(result),
        Outcome::Wave(result) => author.wave(result),
        Outcome::Resetting(result) => author.resetting(result),
        _ => {}
    }
    Ok(format!(
        "{}\n{}",
        Phrase::from(outcome.header().model.as_str()).plain(),
        document::terminal(&author.blocks, author.words)
    ))
}

/// What an analysis is doing, in a few words.
pub fn activity(stage: Stage, language: Language) -> &'static str {
    let words = Words::of(language);
    match stage {
        Stage::Equilibria => words.finding_equilibria,
        Stage::Cycles => words.following_cycles,
        Stage::Curves => words.following_curves,
        Stage::R0 => words.computing_r0,
        Stage::Theorems => words.deriving,
        Stage::Solutions => words.following_solutions,
        _ => words.preparing,
    }
}
