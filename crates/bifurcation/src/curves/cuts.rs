//! The diagrams along lines through the rectangle.
//!
//! In a large model the search for equilibria takes nearly all the time. The cuts then share one: each makes a part
//! of the starts, and is given the equilibria of those that it crosses.

use bifurca_model::{Model, Variation};
use rayon::prelude::*;

use crate::diagram::searched;
use crate::search::effort;
use crate::tolerance::curves::BETWEEN_POINTS;
use crate::{Diagram, EquilibriumPoint, System};

/// With fewer variables than this, a whole search along each cut takes no time that is noticed.
const LARGE: usize = 6;
/// So many cuts of a large model make the starts of one diagram.
const SHARING: usize = 5;

#[derive(Debug, Clone)]
pub struct Cut {
    /// Which parameter is held, and its value.
    pub held: usize,
    pub value: f64,
    pub(super) diagram: Diagram,
}

/// Whether the search for equilibria is dear enough to be spared.
pub fn is_large(system: &System) -> bool {
    system.n >= LARGE
}

impl Cut {
    /// A point of each stable branch, beside this value of its parameter. None if a branch may be missing.
    pub fn stable_at(&self, value: f64) -> Option<Vec<Vec<f64>>> {
        let Diagram { branches, gaps, .. } = &self.diagram;
        let is_below = |own: &EquilibriumPoint| own.point.y[own.point.y.len() - 1] < value;
        let steps = branches
            .iter()
            .flat_map(|own| own.points.windows(2))
            .filter(|pair| is_below(&pair[0]) != is_below(&pair[1]));
        let stable =
            steps.filter_map(|pair| Some(pair.iter().find(|own| own.stable)?.point.y.clone()));
        (gaps.is_empty() && !branches.iter().flat_map(|own| own.ends).any(|own| own.is_premature()))
            .then(|| stable.collect())
    }

    /// Along each of these lines, in order, after some cuts were `made`.
    pub(super) fn all(
        model: &Model,
        vary: [Variation; 2],
        system: &System,
        lines: &[(usize, f64)],
        made: &[Self],
    ) -> Vec<Self> {
        let along = |&(held, value): &(usize, f64), crossed: &[&Self]| {
            let mut cut = model.clone();
            cut.values[vary[held].parameter] = value;
            let own = System::new(&cut, &[vary[1 - held]], &system.work);
            let is_shared = is_large(system);
            let given = crossed
                .iter()
                .filter(|other| is_shared && other.held != held)
                .flat_map(|other| other.equilibria_at(&own, value));
            let effort = if is_shared { effort(&own).div_ceil(SHARING) } else { effort(&own) };
            Self {
                held,
                value,
                diagram: system
                    .work
                    .attempt(|| searched(&own, given.collect(), effort))
                    .unwrap_or_default(),
            }
        };
        let mut all: Vec<Option<Self>> = vec![None; lines.len()];
        // Some of each direction come first, so that both have others to cross.
        for wave in 0..3 {
            let crossed = Vec::from_iter(made.iter().chain(all.iter().flatten()));
            let new: Vec<_> = lines
                .par_iter()
                .enumerate()
                .with_max_len(1)
                .filter(|own| own.0 % 3 == wave)
                .map(|(k, line)| (k, along(line, &crossed)))
                .collect();
            new.into_iter().for_each(|(k, cut)| all[k] = Some(cut));
        }
        all.into_iter().flatten().collect()
    }

    /// Its equilibria where its own parameter has this value, as solutions of the cut that crosses it there.
    fn equilibria_at(&self, crossing: &System, value: f64) -> Vec<Vec<f64>> {
        let (n, mut workspace) = (crossing.n, crossing.workspace());
        let exact = |mut guess: Vec<f64>| {
            guess[n] = self.value;
            workspace.enter_face_of(&guess);
            let (mut z, _) = workspace.equilibrium_near(&guess, BETWEEN_POINTS)?;
            (workspace.snap(&mut z) && crossing.pull_inside(&mut z)).then_some(z)
        };
        let branches = self.diagram.branches.iter();
        branches
            .flat_map(|own| EquilibriumPoint::chords_at(&own.points, value))
            .filter_map(exact)
            .collect()
    }
}
