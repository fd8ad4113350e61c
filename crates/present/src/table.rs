//! The numbers of a result as CSV.

use bifurca_analysis::result::{
    Curves, Diagram, Equilibria, Orbits, Outcome, Resetting, Simulation, Solution, Threshold,
    Turing, Wave,
};
use bifurca_model::syntax::number_text;

use crate::Language;
use crate::words::Words;

/// Rows of cells, written as they come.
#[derive(Default)]
struct Csv {
    text: String,
    /// Whether the row has a cell yet.
    begun: bool,
    /// The model's names that head columns.
    taken: Vec<String>,
}

impl Csv {
    fn cell(&mut self, cell: &str) -> &mut Self {
        self.text += if std::mem::replace(&mut self.begun, true) { "," } else { "" };
        self.text += cell;
        self
    }

    /// Text that a spreadsheet takes as text: never as a formula, and never as several cells.
    fn words(&mut self, words: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        for word in words {
            let word = word.as_ref();
            let guard =
                if word.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
                {
                    "'"
                } else {
                    ""
                };
            match word.contains([',', ';', '"', '\n', '\r', '\t']) {
                true => self.cell(&format!("\"{guard}{}\"", word.replace('"', "\"\""))),
                false => self.cell(&format!("{guard}{word}")),
            };
        }
        self
    }

    /// The heads of columns that are ours. One that the model also has as a column gets a `_` after it.
    fn heads(&mut self, heads: impl IntoIterator<Item = &'static str>) -> &mut Self {
        let free = |head: &str| {
            (0..).map(|k| head.to_owned() + &"_".repeat(k)).find(|own| !self.taken.contains(own))
        };
        self.words(Vec::from_iter(heads.into_iter().filter_map(free)))
    }

    fn numbers<'a>(&mut self, numbers: impl IntoIterator<Item = &'a f64>) -> &mut Self {
        for &number in numbers {
            self.cell(&if number.is_finite() { number_text(number) } else { String::new() });
        }
        self
    }

    fn optional(&mut self, number: Option<f64>) -> &mut Self {
        self.numbers(&[number.unwrap_or(f64::NAN)])
    }

    fn end(&mut self) {
        self.text.push('\n');
        self.begun = false;
    }
}

/// The result's points as a table, if it has any.
pub fn csv(outcome: &Outcome) -> Option<String> {
    let varied = match outcome {
        Outcome::Diagram(own) => Vec::from_iter([&own.parameter].into_iter().chain(&own.compared)),
        Outcome::Curves(own) => Vec::from_iter(&own.varied),
        Outcome::Orbits(own) => vec![&own.parameter],
        Outcome::Simulation(own) => Vec::from_iter(&own.compared),
        _ => Vec::new(),
    };
    let mut csv = Csv {
        taken: outcome.header().variables.iter().chain(varied).cloned().collect(),
        ..Csv::default()
    };
    match outcome {
        Outcome::Diagram(diagram) => branches(&mut csv, diagram),
        Outcome::Threshold(threshold) => elasticities(&mut csv, threshold),
        Outcome::Equilibria(all) => equilibria(&mut csv, all),
        Outcome::Simulation(simulation) => series(&mut csv, simulation),
        Outcome::Orbits(orbits) => samples(&mut csv, orbits),
        Outcome::Curves(result) => curves(&mut csv, result),
        Outcome::Turing(result) => dispersion(&mut csv, result),
        Outcome::Wave(result) => profiles(&mut csv, result),
        Outcome::Resetting(result) => phases(&mut csv, result),
        _ => return None,
    }
    Some(csv.text)
}

fn branches(csv: &mut Csv, whole: &Diagram) {
    let (words, variables) = (Words::of(Language::English), &whole.header.variables);
    let cycles = [whole]
        .into_iter()
        .chain(&whole.comparisons)
        .flat_map(|part| &part.branches)
        .any(|branch| branch.kind == Solution::Cycle);
    csv.words(&whole.compared)
        .heads(["branch"])
        .words([&whole.parameter])
        .heads(["r0"])
        .words(variables)
        .heads(["stable", "bifurcation"]);
    if cycles {
        csv.heads(["period"]).words(
            ["min", "max"]
                .iter()
                .flat_map(|end| variables.iter().map(move |name| format!("{end}_{name}"))),
        );
    }
    csv.end();
    let parts = if whole.compared.is_some() {
        whole.comparisons.as_slice()
    } else {
        std::slice::from_ref(whole)
    };
    for diagram in parts {
        for (branch, number) in diagram.branches.iter().zip(1..) {
            for point in &branch.points {
                let bifurcation =
                    point.bifurcation.and_then(|index| diagram.bifurcations.get(index));
                csv.numbers(
                    whole.compared.as_ref().and_then(|name| diagram.header.parameters.get(name)),
                );
                csv.numbers(&[f64::from(number), point.parameter])
                    .optional(point.r0)
                    .numbers(&point.state);
                csv.words([
                    point.stable.to_string().as_str(),
                    bifurcation.map_or("", |point| words.kind(point.kind, point.on)),
                ]);
                if cycles {
                    let [min, max] = if point.period.is_some() {
                        [&point.min, &point.max]
                    } else {
                        [&point.state; 2]
                    };
                    csv.optional(point.period).numbers(min).numbers(max);
                }
                csv.end();
            }
        }
    }
}

fn elasticities(csv: &mut Csv, threshold: &Threshold) {
    csv.words(["parameter", "value", "elasticity"]).end();
    for (name, elasticity) in &threshold.elasticities {
        csv.words([name])
            .optional(threshold.header.parameters.get(name).copied())
            .numbers([elasticity])
            .end();
    }
}

fn equilibria(csv: &mut Csv, all: &Equilibria) {
    csv.words(&all.header.variables).heads(["stable", "type"]).end();
    for point in &all.equilibria {
        let kind = Words::of(Language::English).equilibrium_type(point.kind, point.stable);
        csv.numbers(&point.state).words([point.stable.to_string().as_str(), kind]).end();
    }
}

fn curves(csv: &mut Csv, result: &Curves) {
    csv.heads(["curve", "kind"])
        .words(&result.varied)
        .heads(["r0"])
        .words(&result.header.variables)
        .end();
    for (curve, number) in result.curves.iter().zip(1..) {
        for point in &curve.points {
            csv.numbers(&[f64::from(number)])
                .words([Words::of(Language::English).kind(curve.kind, Solution::Equilibrium)]);
            csv.numbers(&point.parameters).optional(point.r0).numbers(&point.state).end();
        }
    }
}

fn series(csv: &mut Csv, whole: &Simulation) {
    csv.words(&whole.compared).heads(["start", "t"]).words(&whole.header.variables).end();
    for part in
        if whole.compared.is_some() { &whole.comparisons } else { std::slice::from_ref(whole) }
    {
        for (run, number) in [&part.run].into_iter().chain(&part.other_runs).zip(1..) {
            for (&t, state) in run.times.iter().zip(&run.states) {
                csv.numbers(
                    whole.compared.as_ref().and_then(|name| part.header.parameters.get(name)),
                );
                csv.numbers(&[f64::from(number), t]).numbers(state).end();
            }
        }
    }
}

/// A periodic orbit is written once round.
fn samples(csv: &mut Csv, orbits: &Orbits) {
    let rotates = orbits.samples.iter().any(|sample| sample.rotation_number.is_some());
    csv.heads(["start"])
        .words([&orbits.parameter])
        .heads(["period", "lyapunov"])
        .words(&orbits.header.variables)
        .words(rotates.then_some("rotation_number"))
        .end();
    for sample in &orbits.samples {
        for state in &sample.states
            [sample.states.len().saturating_sub(sample.period.unwrap_or(usize::MAX))..]
        {
            csv.numbers(&[(sample.start + 1) as f64, sample.parameter])
                .optional(sample.period.map(|period| period as f64));
            csv.optional(sample.lyapunov).numbers(state);
            csv.numbers(&rotates.then(|| sample.rotation_number.unwrap_or(f64::NAN))).end();
        }
    }
}

fn dispersion(csv: &mut Csv, result: &Turing) {
    csv.words(["equilibrium", "k2", "growth"]).end();
    for (own, number) in result.equilibria.iter().zip(1..) {
        own.dispersion
            .iter()
            .for_each(|point| csv.numbers(&[f64::from(number)]).numbers(point).end());
    }
}

fn profiles(csv: &mut Csv, result: &Wave) {
    csv.heads(["front", "z"]).words(&result.header.variables).end();
    for (front, number) in result.fronts.iter().zip(1..) {
        for (&z, state) in front.z.iter().zip(&front.states) {
            csv.numbers(&[f64::from(number), z]).numbers(state).end();
        }
    }
}

fn phases(csv: &mut Csv, result: &Resetting) {
    let (variables, is_reset) = (&result.header.variables, !result.new_phases.is_empty());
    csv.heads(["phase"])
        .words(variables)
        .words(variables.iter().map(|name| format!("response_{name}")));
    csv.words(is_reset.then_some("new_phase")).end();
    for (k, ((phase, state), response)) in
        result.phases.iter().zip(&result.states).zip(&result.response).enumerate()
    {
        csv.numbers([phase]).numbers(state).numbers(response);
        csv.numbers(&result.new_phases.get(k).map(|new| new.unwrap_or(f64::NAN))).end();
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_never_becomes_a_formula_or_two_cells() {
        let mut csv = super::Csv::default();
        csv.words(["=1+1", " @SUM(A1)", "a,\"b\"", "S"]).numbers(&[-0.5, 2e-9]).end();
        assert_eq!(csv.text, "'=1+1,' @SUM(A1),\"a,\"\"b\"\"\",S,-0.5,2e-9\n");
    }
}
