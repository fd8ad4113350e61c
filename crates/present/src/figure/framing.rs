//! The part of an axis that a diagram should show.

/// A value on a branch, with the stretch of the parameter that it stands for.
pub(super) struct Sample {
    pub value: f64,
    pub weight: f64,
    /// Whether it is a stable solution or a bifurcation.
    pub matters: bool,
}

/// Of all the branches, by their length in the parameter. So much at each extreme may be cut off.
const TAIL: f64 = 0.15;
/// The axis is cut if what matters would fill less than this part of it.
const FLATTENED: f64 = 0.25;
/// Of what matters: how much of the rest is shown beside it.
const BESIDE: f64 = 0.35;

/// The extent of the samples, without what an unstable branch that runs off would add. The flag says whether
/// anything is left out.
pub(super) fn framed(mut samples: Vec<Sample>) -> Option<([f64; 2], bool)> {
    samples.retain(|own| own.value.is_finite());
    samples.sort_by(|a, b| a.value.total_cmp(&b.value));
    let (least, most, total) = (
        samples.first()?.value,
        samples.last()?.value,
        samples.iter().map(|own| own.weight).sum::<f64>(),
    );
    let mut passed = 0.0;
    let mut is_central = |own: &&Sample| {
        passed += own.weight;
        own.matters || (TAIL * total..=(1.0 - TAIL) * total).contains(&passed)
    };
    Some(match super::extent(samples.iter().filter(|own| is_central(own)).map(|own| own.value)) {
        Some([low, high]) if low < high && high - low < FLATTENED * (most - least) => {
            ([least.max(low - BESIDE * (high - low)), most.min(high + BESIDE * (high - low))], true)
        }
        _ => ([least, most], false),
    })
}
