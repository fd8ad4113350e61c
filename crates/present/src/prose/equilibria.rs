//! The equilibria at fixed parameters.

use bifurca_analysis::result::{Equilibria, Equilibrium};

use super::{Author, Block, complex, count, polynomial};
use crate::phrase::Phrase;

/// For larger systems the full lists are left to the saved result.
const MOST_LISTED: usize = 12;

impl Author<'_> {
    pub(super) fn equilibria(&mut self, result: &Equilibria) {
        self.say(self.words.equilibria_intro, &[("count", count(result.equilibria.len()))]);
        if result.proved_complete {
            self.add(self.words.proved_complete, &[]);
        }
        for state in &result.continua {
            self.add(self.words.continuum, &[("state", self.context.state(state))]);
        }
        if self.report.is_none() {
            self.conserved(&result.conserved);
        }
        for point in &result.equilibria {
            self.blocks.push(self.equilibrium(point, result.header.discrete));
            self.centre_manifold(point);
        }
        result.linear.iter().for_each(|own| self.linear(own));
    }

    /// The letter for an eigenvalue.
    pub(super) fn eigenvalue(&self) -> Phrase {
        self.inline(self.eigenvalue_name())
    }

    pub(super) fn eigenvalue_name(&self) -> &'static str {
        self.free_letter(&["λ", "z", "zeta", "xi", "s"], 0)
    }

    pub(super) fn equilibrium_name(&self, point: &Equilibrium) -> Phrase {
        let words = self.words;
        let health =
            point.disease_free.map(|free| if free { words.disease_free } else { words.endemic });
        Phrase::join(
            health.into_iter().map(Phrase::from).chain([self.context.type_of(point)]),
            ", ",
        )
        .capitalised()
    }

    fn equilibrium(&self, point: &Equilibrium, discrete: bool) -> Block {
        let words = self.words;
        let listed = |values: Vec<Phrase>| {
            let more = (values.len() > MOST_LISTED).then(|| "…".into());
            [("values", Phrase::join(values.into_iter().take(MOST_LISTED).chain(more), ", "))]
        };
        let eigenvalues = listed(
            point
                .eigenvalues
                .iter()
                .filter(|value| value[1] >= 0.0)
                .map(|&value| complex(value))
                .collect(),
        );
        let mut details =
            vec![Phrase::fill(words.state_is, &[("state", self.context.state(&point.state))])];
        let template = if discrete { words.growth_factor } else { words.growth_rate };
        details.extend(
            point.growth.map(|rate| Phrase::fill(template, &[("value", Phrase::number(rate, 6))])),
        );
        if !point.eigenvalues.is_empty() {
            details.push(Phrase::fill(
                if discrete { words.multipliers_are } else { words.eigenvalues_are },
                &eigenvalues,
            ));
            details.extend(self.blocks_of(&point.jordan_blocks, &point.eigenvectors));
            details.push(Phrase::fill(
                words.subspaces,
                &[
                    ("stable", count(point.stable_dimension)),
                    ("unstable", count(point.unstable_dimension)),
                ],
            ));
        }
        if (2..=MOST_LISTED).contains(&point.characteristic_polynomial.len()) {
            let z = self.eigenvalue();
            let power = |k: usize| match k {
                0 => Phrase::default(),
                1 => z.clone(),
                _ => Phrase::compose([&format!("#^{k}"), &format!("#^{{{k}}}")], [&z]),
            };
            let terms = point
                .characteristic_polynomial
                .iter()
                .rev()
                .enumerate()
                .rev()
                .map(|(k, &c)| (c, power(k)));
            details.push(Phrase::fill(words.polynomial_is, &[("polynomial", polynomial(terms))]));
            let determinants =
                point.hurwitz.iter().map(|&value| Phrase::number(value, 5)).collect();
            if !discrete {
                let is_whole = point.hurwitz.len() + 1 == point.characteristic_polynomial.len();
                let verdict = match point.hurwitz.iter().copied().reduce(f64::min) {
                    Some(least) if least > 0.0 && is_whole && point.stable => {
                        words.hurwitz_positive
                    }
                    Some(least) if least < 0.0 && point.unstable_dimension > 0 => {
                        words.hurwitz_negative
                    }
                    Some(0.0) if !point.stable => words.hurwitz_zero,
                    _ => "",
                };
                details.push(Phrase::fill(words.hurwitz_are, &listed(determinants)).then(verdict));
            }
        }
        Block::Item(self.equilibrium_name(point), details)
    }
}
