//! R0, the verdict on the threshold, and the elasticities.

use bifurca_analysis::result::{
    Agreement, Assumption, Criticality, NextGeneration, Threshold, Verdict,
};

use super::{Author, Block};
use crate::phrase::Phrase;

/// Larger matrices are left to the saved result.
const LARGEST_MATRIX: usize = 10;

/// The parameters on which R0 depends, with their elasticities, the most influential first.
pub(crate) fn by_influence(threshold: &Threshold) -> Vec<(&str, f64)> {
    let mut all: Vec<(&str, f64)> =
        threshold.elasticities.iter().map(|(name, &value)| (name.as_str(), value)).collect();
    all.retain(|(_, value)| value.abs() > 1e-12);
    all.sort_by(|a, b| (b.1.abs() as f32).total_cmp(&(a.1.abs() as f32)));
    all
}

impl Author<'_> {
    pub(super) fn threshold(&mut self, result: &Threshold) {
        let (context, words) = (self.context, self.words);
        self.heading(words.r0_heading);
        let Some(state) = &result.disease_free else { return self.say(words.no_disease_free, &[]) };
        let formulas = result
            .disease_free_formulas
            .as_ref()
            .filter(|all| all.len() <= 12 && all.iter().any(|text| text.parse::<f64>().is_err()));
        match formulas {
            _ if let Some(periodic) = &result.periodic => {
                self.say(words.periodic_state, &[("state", context.state(state))]);
                self.add(
                    words.periodic_r0,
                    &[(
                        "exponent",
                        Phrase::number(periodic.floquet_exponent.unwrap_or(f64::NAN), 6),
                    )],
                );
                self.reproduction_number(context.name("R0"), None, result.r0);
                periodic.averaged_r0.iter().for_each(|&r0| {
                    self.say(words.averaged_r0, &[("value", Phrase::number(r0, 7))])
                });
            }
            None => self.say(words.disease_free_is, &[("state", context.state(state))]),
            Some(formulas) => {
                let settings =
                    result.header.variables.iter().zip(formulas).map(|(name, text)| {
                        context.name(name).equals(context.formula(text, false))
                    });
                self.say(words.disease_free_is, &[("state", Phrase::join(settings, ", "))]);
                self.add(words.in_numbers, &[("state", context.state(state))]);
            }
        }
        result.next_generation.iter().for_each(|method| self.next_generation(method, result));
        if let Some(agreement) = result.own_r0 {
            self.say(words.own_r0_is, &[]);
            let written = context
                .model
                .draft
                .r0
                .as_ref()
                .map(|own| context.expression(own, true))
                .filter(|own| own.plain() != "R0");
            self.reproduction_number(context.name("R0"), written, result.r0);
            let template = match agreement {
                Agreement::Same => words.own_same,
                Agreement::Square => words.own_square,
                Agreement::SquareRoot => words.own_square_root,
                Agreement::SameThreshold => words.own_same_threshold,
                Agreement::Wrong => words.own_wrong,
                _ => words.own_different,
            };
            self.say(
                template,
                &[("value", Phrase::number(result.r0_at_critical.unwrap_or(f64::NAN), 8))],
            );
        }
        self.heading(words.threshold_heading);
        self.verdict(result);
        self.elasticities(result);
    }

    fn reproduction_number(&mut self, name: Phrase, formula: Option<Phrase>, value: Option<f64>) {
        let sides = formula
            .into_iter()
            .chain(value.map(|value| Phrase::number(value, 7)))
            .reduce(Phrase::equals);
        self.blocks.extend(sides.map(|right| Block::Equations(vec![(name, vec![right])])));
    }

    fn next_generation(&mut self, method: &NextGeneration, result: &Threshold) {
        let (context, words) = (self.context, self.words);
        if method.new_infections.is_empty() {
            self.add(words.no_new_infections, &[]);
        } else {
            self.add(words.new_infections_are, &[]);
            let row = |(name, terms): (&String, &String)| {
                let left = Phrase::math(
                    format!("new {name}"),
                    format!("\\mathcal{{F}}_{{{}}}", context.tex_of(name)),
                );
                (
                    left,
                    context.model.expression("formula", terms).map_or_else(
                        |_| vec![terms.as_str().into()],
                        |(syntax, ..)| self.terms(&syntax),
                    ),
                )
            };
            self.blocks
                .push(Block::Equations(method.new_infections.iter().take(40).map(row).collect()));
        }
        if self.report.is_none() {
            self.say(words.disagree, &[]);
        }
        if method.f.len() <= LARGEST_MATRIX {
            self.say(
                words.matrices_are,
                &[(
                    "infected",
                    Phrase::join(
                        result.header.infected.iter().map(|name| context.name(name)),
                        ", ",
                    ),
                )],
            );
            let cells = |formulas: &Option<Vec<Vec<String>>>, numbers: &[Vec<f64>]| match formulas {
                Some(rows) => rows
                    .iter()
                    .map(|row| row.iter().map(|text| context.formula(text, true)).collect())
                    .collect(),
                None => numbers
                    .iter()
                    .map(|row| row.iter().map(|&value| Phrase::number(value, 6)).collect())
                    .collect(),
            };
            self.blocks.push(Block::Matrices(vec![
                (Phrase::of("{F}"), cells(&method.f_formulas, &method.f)),
                (Phrase::of("{V}"), cells(&method.v_formulas, &method.v)),
            ]));
        }
        match method.r0 {
            Some(0.0) if method.formula.as_deref().is_none_or(|formula| formula == "0") => {
                self.say(words.radius_is_zero, &[])
            }
            Some(_) => {
                self.say(words.radius_is, &[]);
                let name = if result.own_r0.is_some() {
                    Phrase::math("ρ(FV⁻¹)", "\\rho(FV^{-1})")
                } else {
                    context.name("R0")
                };
                self.reproduction_number(
                    name,
                    method.formula.as_ref().map(|text| context.formula(text, true)),
                    method.r0,
                );
                if method.formula.is_none() {
                    self.say(words.no_formula, &[]);
                }
            }
            None => {}
        }
        if method.failed_assumptions.is_empty() {
            self.add(words.assumptions_hold, &[]);
        }
        for assumption in &method.failed_assumptions {
            let why = match assumption {
                Assumption::InfectionsAreNonnegative => words.negative_infections,
                Assumption::TransfersAreNonnegative => words.negative_transfers,
                Assumption::InfectionDiesOut => words.infection_persists,
                _ => words.disease_free_repels,
            };
            self.add(words.assumption_fails, &[("why", Phrase::of(why))]);
        }
    }

    fn verdict(&mut self, result: &Threshold) {
        let (context, words) = (self.context, self.words);
        let Some(parameter) = &result.parameter else { return self.say(words.not_varied, &[]) };
        let p = [("p", context.name(parameter))];
        match (result.critical_value, result.holds) {
            (Some(value), Some(true)) => {
                self.say(words.threshold_holds, &[("where", self.place(parameter, value, None))])
            }
            (Some(value), _) => self.say(
                words.threshold_elsewhere,
                &[("where", self.place(parameter, value, result.r0_at_critical))],
            ),
            (None, _) => self.say(
                if result.verdict == Verdict::Nothing {
                    words.nothing_happens
                } else {
                    words.not_reached
                },
                &p,
            ),
        }
        for &value in &result.other_critical_values {
            self.add(words.also_critical, &[("where", self.place(parameter, value, None))]);
        }
        if result.verdict == Verdict::Outbreak {
            self.add(words.outbreak_only, &[]);
        }
        if let Some(point) = &result.bifurcation {
            self.add(words.bifurcation_is, &[("kind", words.bifurcation(point))]);
            self.add("{reason}", &[("reason", self.reason(point, parameter))]);
        }
        if let (Some(a), Some(b)) = (result.a, result.b) {
            let named =
                |name: &str, value| Phrase::math(name, name).equals(Phrase::number(value, 6));
            self.say(words.coefficients, &[("a", named("a", a)), ("b", named("b", b))]);
            if b < 0.0 {
                self.add(words.b_is_negative, &p);
            }
        }
        let (one, many) = match result.periodic {
            None => (words.endemic_equilibrium, words.endemic_equilibria),
            Some(_) => (words.endemic_cycle, words.endemic_cycles),
        };
        for &direction in result.direction.iter() {
            let forward = direction == Criticality::Forward;
            self.add(
                if forward { words.means_forward } else { words.means_backward },
                &[("one", one.into())],
            );
        }
        let at_threshold =
            result.critical_value.is_some() && result.persistence_value == result.critical_value;
        let template = match result.persistence_r0 {
            None => words.no_endemic,
            Some(_) if at_threshold => words.persists_to_threshold,
            Some(_) if result.persists_beyond_range => words.persists_beyond,
            Some(lowest) if lowest < 1.0 => words.persists_below,
            Some(_) => words.persists_above,
        };
        self.say(
            template,
            &[
                ("one", one.into()),
                ("many", many.into()),
                (
                    "where",
                    self.place(
                        parameter,
                        result.persistence_value.unwrap_or(f64::NAN),
                        result.persistence_r0,
                    ),
                ),
            ],
        );
        for &share in result.herd_immunity.iter() {
            self.add(words.herd_immunity, &[("value", Phrase::number(share, 4))]);
        }
    }

    fn elasticities(&mut self, result: &Threshold) {
        let (context, words, all) = (self.context, self.words, by_influence(result));
        if all.is_empty() {
            return;
        }
        self.heading(words.sensitivity_heading);
        self.say(words.elasticities_intro, &[]);
        let rows =
            all.iter().map(|&(name, value)| vec![context.name(name), Phrase::number(value, 4)]);
        let caption = Phrase::of(words.elasticities_caption);
        self.blocks.push(Block::Table {
            caption: caption.clone(),
            rows: [vec![words.parameter.into(), words.elasticity.into()]]
                .into_iter()
                .chain(rows)
                .collect(),
        });
        self.figure("-elasticities", caption);
    }
}
