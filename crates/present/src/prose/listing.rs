//! Which bifurcations a summary has room for.

use bifurca_analysis::result::{Diagram, Solution};

use crate::figure::{Stability, stretches};

/// A diagram with more bifurcations of cycles than the first number lists only the second.
const MOST_OF_CYCLES: [usize; 2] = [16, 12];

/// Of the range. In so long a list, loops of one kind that are this close get one entry.
const ONE_LOOP: f64 = 1e-4;

/// The bifurcations that get an entry, in order. Of very many on cycles, those are the ends of
/// branches and of the widest stable stretches.
pub(super) fn listed(diagram: &Diagram) -> Vec<usize> {
    let mut widths = vec![0.0; diagram.bifurcations.len()];
    for (_, points) in
        diagram.branches.iter().flat_map(stretches).filter(|own| own.0 == Stability::Stable)
    {
        let ends = [&points[0], &points[points.len() - 1]];
        for index in ends.iter().filter_map(|end| end.bifurcation) {
            let width = (ends[1].parameter - ends[0].parameter).abs();
            widths.get_mut(index).into_iter().for_each(|own: &mut f64| *own = own.max(width));
        }
    }
    let (mut all, mut of_cycles): (Vec<usize>, Vec<usize>) =
        (0..widths.len()).partition(|&index| diagram.bifurcations[index].on != Solution::Cycle);
    if of_cycles.len() > MOST_OF_CYCLES[0] {
        let repeats = |index: usize| {
            let near = |other: usize| {
                let gap =
                    diagram.bifurcations[other].parameter - diagram.bifurcations[index].parameter;
                gap.abs() < ONE_LOOP * (diagram.range[1] - diagram.range[0])
            };
            (0..index).any(|other| near(other) && diagram.loop_at(other) == diagram.loop_at(index))
        };
        let weight = |index: usize| match diagram.loop_at(index) {
            Some(_) if repeats(index) => -1.0,
            Some(_) => f64::MAX,
            None => widths[index],
        };
        of_cycles.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        of_cycles.truncate(MOST_OF_CYCLES[1]);
    }
    all.extend(of_cycles);
    all.sort_unstable();
    all
}
