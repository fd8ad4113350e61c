//! The phase plane of a flow with two free variables.

mod nullclines;
mod plane;
mod streamlines;

pub use nullclines::Rates;
pub use plane::{Plane, lift};
pub use streamlines::{invariant_lines, onwards, separatrices, spread_trajectories};

/// A point in the plane of the two chosen variables.
pub type Xy = [f64; 2];

/// The least and the greatest value in view, for each of the two variables.
pub type Window = [[f64; 2]; 2];

/// Points on a grid, each followed by the two rates there.
pub fn direction_field(plane: &mut Plane) -> Vec<[f64; 4]> {
    const COUNT: u8 = 17;
    let share = |k: u8| (f64::from(k) + 0.5) / f64::from(COUNT);
    let arrow = |(i, j)| {
        let at = plane.at([share(i), share(j)]);
        let rates = plane.rates(at);
        (plane.allows(at) && (rates[0] + rates[1]).is_finite())
            .then_some([at[0], at[1], rates[0], rates[1]])
    };
    (0..COUNT).flat_map(|i| (0..COUNT).map(move |j| (i, j))).filter_map(arrow).collect()
}
