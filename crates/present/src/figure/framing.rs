//! The part of an axis that a diagram should show.

/// A value on a branch, with the stretch of the parameter that it stands for.
pub(super) struct Sample {
    pub value: f64,
    pub weight: f64,
    /// Whether it is a stable solution or a bifurcation.
    pub matters: bool,
    /// Whether it must be in view, however the rest runs off.
    pub is_landmark: bool,
}

/// Of all the branches, by their length in the parameter. So much at each extreme may be cut off.
const TAIL: f64 = 0.15;
/// The axis is cut if what matters would fill less than this part of it.
const FLATTENED: f64 = 0.25;
/// The last part of the branches, and the part of the greatest height that all the rest then keeps below.
const RUNNING_OFF: [f64; 2] = [0.1, 2e-3];
/// Of what matters: how much of the rest is shown beside it.
const BESIDE: f64 = 0.35;

/// The extent of the samples, without what a branch that runs off would add. The flag says whether
/// anything is left out.
pub(super) fn framed(mut samples: Vec<Sample>) -> Option<([f64; 2], bool)> {
    samples.retain(|own| own.value.is_finite());
    samples.sort_by(|a, b| a.value.total_cmp(&b.value));
    let (least, most, total) = (
        samples.first()?.value,
        samples.last()?.value,
        samples.iter().map(|own| own.weight).sum::<f64>(),
    );
    // A stable branch runs off if nearly all of its height is in its last stretch.
    let mut by_size = Vec::from_iter(samples.iter().map(|own| (own.value.abs(), own.weight)));
    by_size.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut passed = 0.0;
    let usual = by_size.iter().find(|own| {
        passed += own.1;
        passed >= RUNNING_OFF[0] * total
    });
    let landmark =
        samples.iter().filter(|own| own.is_landmark).map(|own| own.value.abs()).fold(0.0, f64::max);
    if let Some(usual) = usual
        .map(|own| own.0.max(landmark))
        .filter(|&own| own > 0.0 && own < RUNNING_OFF[1] * by_size[0].0)
    {
        let reach = if landmark > 0.0 && usual > landmark / RUNNING_OFF[1] {
            10.0 * landmark
        } else {
            (1.0 + BESIDE) * usual
        };
        return Some(([least.max(-reach), most.min(reach)], true));
    }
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
