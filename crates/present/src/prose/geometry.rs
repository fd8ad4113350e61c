//! Eigenvectors, centre manifolds and linear systems.

use bifurca_analysis::result::{
    CentreManifold, Diagram, Equilibrium, JordanBlock, Linear, LocalStability, Unfolding,
};
use bifurca_analysis::significant;
use bifurca_model::Kind;

use super::{Author, complex, count, numbered};
use crate::phrase::Phrase;

/// With more variables, eigenvectors and the graph of a manifold are left to the saved result.
const MOST_VARIABLES: usize = 6;
const DIGITS: usize = 5;

/// A formula with fewer digits in each of its decimals.
fn shortened(formula: &str) -> String {
    let (mut text, mut rest) = (String::new(), formula);
    while let Some(first) = rest.chars().next() {
        let is_name = first.is_alphabetic() || first == '_';
        let goes_on = |(at, c): &(usize, char)| match is_name {
            true => c.is_alphanumeric() || *c == '_',
            false => {
                first.is_ascii_digit()
                    && (c.is_ascii_digit()
                        || ".e".contains(*c)
                        || *c == '-' && rest[..*at].ends_with('e'))
            }
        };
        let length =
            rest.char_indices().skip(1).find(|own| !goes_on(own)).map_or(rest.len(), |own| own.0);
        let (word, after) = rest.split_at(length);
        text += &word
            .parse()
            .ok()
            .filter(|_| !is_name && word.contains('.'))
            .map_or(word.to_owned(), |value| significant(value, DIGITS));
        rest = after;
    }
    text
}

/// `a + bi`.
fn signed([re, im]: [f64; 2]) -> Phrase {
    let unit = if im.abs() == 1.0 { Phrase::default() } else { Phrase::number(im.abs(), DIGITS) };
    let (real, sign) = (Phrase::number(re, DIGITS), if im < 0.0 { "-" } else { "+" });
    match (re == 0.0, im == 0.0) {
        (_, true) => real,
        (true, _) => Phrase::compose([&format!("{}#i", sign.trim_matches('+')); 2], [&unit]),
        _ => Phrase::compose([&format!("# {sign} #i"); 2], [&real, &unit]),
    }
}

impl Author<'_> {
    /// The sentences on eigenvectors and, if some eigenvalue repeats, on the blocks.
    pub(super) fn blocks_of(
        &self,
        blocks: &[JordanBlock],
        vectors: &[Vec<[f64; 2]>],
    ) -> Vec<Phrase> {
        let (words, mut sentences) = (self.context.geometry_words(), Vec::new());
        let shown = || blocks.iter().zip(vectors).filter(|own| own.0.eigenvalue[1] >= 0.0);
        if vectors.first().is_some_and(|own| (2..=MOST_VARIABLES).contains(&own.len())) {
            let vector = |(block, own): (&JordanBlock, &Vec<[f64; 2]>)| {
                let entries = Vec::from_iter(own.iter().copied().map(signed));
                Phrase::fill(
                    words.vector_for,
                    &[("vector", Phrase::tuple(&entries)), ("value", signed(block.eigenvalue))],
                )
            };
            sentences.push(Phrase::fill(
                words.eigenvectors_are,
                &[("values", Phrase::join(shown().map(vector), "; "))],
            ));
        }
        let repeats = |own: &JordanBlock| {
            own.size > 1
                || blocks.iter().filter(|other| other.eigenvalue == own.eigenvalue).count() > 1
        };
        if blocks.iter().any(repeats) {
            let listed = shown()
                .map(|own| own.0)
                .filter(|own| blocks.len() <= MOST_VARIABLES || repeats(own));
            let block = |own: &JordanBlock| {
                Phrase::fill(
                    words.block_of,
                    &[("size", count(own.size)), ("value", complex(own.eigenvalue))],
                )
            };
            sentences.push(Phrase::fill(
                words.blocks_are,
                &[("values", Phrase::join(listed.map(block), "; "))],
            ));
        }
        sentences
    }

    /// `leads` introduce the graph, and else the flow alone.
    fn series(
        &mut self,
        manifold: &CentreManifold,
        leads: [&'static str; 2],
        arguments: &[(&str, Phrase)],
    ) {
        let (context, is_map) = (self.context, self.context.model.kind == Kind::Map);
        let arguments = [arguments, &[("order", count(manifold.order))]].concat();
        let series = |text: &String| context.formula(&shortened(text), true);
        let which = |forms| numbered(forms, 1 + usize::from(is_map));
        if (1..MOST_VARIABLES).contains(&manifold.graph.len()) {
            self.say(leads[0], &arguments);
            self.display(
                manifold
                    .graph
                    .iter()
                    .map(|(name, own)| context.name(name).equals(series(own)))
                    .collect(),
                None,
            );
            self.say(which(context.geometry_words().flow_on_it), &[]);
        } else {
            self.say(which(leads[1]), &arguments);
        }
        let left = |name: &String| {
            Phrase::compose(
                if is_map { ["#(t+1)"; 2] } else { ["#'", "\\dot{#}"] },
                [&context.name(name)],
            )
        };
        self.display(
            manifold.flow.iter().map(|(name, own)| left(name).equals(series(own))).collect(),
            None,
        );
    }

    /// The centre manifold of an equilibrium that is not hyperbolic, and what follows from it.
    pub(super) fn centre_manifold(&mut self, point: &Equilibrium) {
        let words = self.context.geometry_words();
        let Some(manifold) = &point.centre_manifold else {
            return self.say(
                if point.verdict == Some(LocalStability::Undecided) { words.no_series } else { "" },
                &[],
            );
        };
        self.series(manifold, [words.manifold_is, words.flow_alone], &[]);
        let verdict = match (point.verdict, manifold.decided_at) {
            (Some(LocalStability::Stable), _) if manifold.by_bounds => words.stable_within,
            (Some(LocalStability::Stable), _) => words.stable_by,
            (Some(LocalStability::Unstable), Some(_)) => words.unstable_by,
            (Some(LocalStability::Unstable), None) => words.unstable_anyway,
            _ => words.no_order_decides,
        };
        self.say(verdict, &[("order", count(manifold.decided_at.unwrap_or(manifold.order)))]);
        self.add(
            if manifold.semistable && !manifold.by_bounds { words.repels_one_side } else { "" },
            &[],
        );
    }

    pub(super) fn unfoldings(&mut self, diagram: &Diagram, all: &[Unfolding]) {
        let (context, words) = (self.context, self.context.geometry_words());
        for (k, own) in all.iter().enumerate() {
            let Some(point) = diagram.bifurcations.get(own.bifurcation) else { continue };
            if k == 0 {
                self.heading(words.unfoldings_heading);
            }
            let arguments = [
                ("p", context.name(&diagram.parameter)),
                ("where", self.place(&diagram.parameter, point.parameter, None)),
            ];
            self.series(
                &own.centre_manifold,
                [words.unfolding_is, words.unfolding_alone],
                &arguments,
            );
        }
    }

    pub(super) fn linear(&mut self, linear: &Linear) {
        let (context, words) = (self.context, self.context.geometry_words());
        if linear.variables.len() > MOST_VARIABLES {
            return;
        }
        let a = context.own_letter(&["A", "M", "B"]);
        self.heading(words.linear_heading);
        self.say(words.is_linear, &[("names", self.names(&linear.variables))]);
        self.matrices(
            vec![(
                a.clone(),
                linear
                    .matrix
                    .iter()
                    .map(|row| row.iter().map(|&own| Phrase::number(own, 8)).collect())
                    .collect(),
            )],
            None,
        );
        for sentence in self.blocks_of(&linear.jordan_blocks, &linear.eigenvectors) {
            self.add("{sentence}", &[("sentence", sentence)]);
        }
        let verdict = match linear.verdict {
            LocalStability::Stable if linear.asymptotic => words.linear_attracts,
            LocalStability::Stable => words.linear_neutral,
            _ => words.linear_grows,
        };
        self.add(verdict, &[]);
        let formula = |text: &String| {
            context.formula(&if linear.exact { text.clone() } else { shortened(text) }, true)
        };
        if !linear.exponential.is_empty() {
            self.say(numbered(words.exponential_is, if linear.exact { 1 } else { 2 }), &[]);
            let (name, rows) = (
                Phrase::compose(["exp(#t)", "e^{# t}"], [&a]),
                linear.exponential.iter().map(|row| Vec::from_iter(row.iter().map(formula))),
            );
            let is_wide = linear.exponential.iter().any(|row| {
                row.iter().map(|own| formula(own).plain().len() + 3).sum::<usize>() > 84
            });
            if is_wide {
                let place = |i: usize, j: usize| {
                    Phrase::compose(
                        [&format!("#[{i},{j}]"), &format!("\\bigl(#\\bigr)_{{{i}{j}}}")],
                        [&name],
                    )
                };
                let entries = rows.zip(1..).flat_map(|(row, i)| {
                    Vec::from_iter(row.into_iter().zip(1..).map(|(own, j)| place(i, j).equals(own)))
                });
                self.display(entries.collect(), None);
            } else {
                self.matrices(vec![(name, rows.collect())], None);
            }
        }
        if !linear.general_solution.is_empty() {
            self.say(words.general_is, &[("names", self.names(&linear.constants))]);
            let row = |(name, own): (&String, &String)| {
                Phrase::compose(["#(t)"; 2], [&context.name(name)]).equals(formula(own))
            };
            self.display(
                linear.variables.iter().zip(&linear.general_solution).map(row).collect(),
                None,
            );
        }
    }
}
