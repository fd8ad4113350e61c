//! What the follower of curves needs of a defining system, and what it keeps of each point.

use bifurca_base::Estimate;
use bifurca_bifurcation::{Criticality, SpecialKind};
use bifurca_continuation::{Curve, Point, Start, Station as Listed};
use bifurca_model::Interval;
use bifurca_numerics::dot;

use super::Beginning;
use crate::CycleEnd;
use crate::coordinates::Coordinates;

/// A point of a curve.
#[derive(Debug, Clone, Default)]
pub struct Station {
    pub parameters: [f64; 2],
    /// A state of the cycle, or the saddle that a connection leaves.
    pub state: Vec<f64>,
    pub period: Option<f64>,
    /// Whether a cycle here has another multiplier outside the circle.
    pub is_unstable: bool,
    pub criticality: Option<Criticality>,
    /// Numbers of order one that tell its orbit from another, whatever the mesh and the phase.
    pub(super) traits: [f64; 3],
    /// Quantities that fall in proportion to the distance from a point where the curve ends, each with the size below
    /// which that is believed.
    pub(super) vanishing: Vec<[f64; 2]>,
    /// Whether its test is zero for another reason than a bifurcation, as for real multipliers whose product is 1.
    pub(super) is_spurious: bool,
}

impl Listed for Station {}

/// The distance between two places in the rectangle.
pub(super) fn distance(ranges: &[Interval], a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]) / ranges[0].width()).hypot((a[1] - b[1]) / ranges[1].width())
}

impl Station {
    /// Where it comes nearest to the chord between two others: the share of the way, and by how much it misses in
    /// the parameters and in the traits. `weight` is that of the traits.
    pub(super) fn beside(
        &self,
        ranges: &[Interval],
        [from, to]: [&Self; 2],
        weight: f64,
    ) -> (f64, [f64; 2]) {
        let offset = |own: &Self| -> [f64; 5] {
            std::array::from_fn(|k| match k.checked_sub(2) {
                None => (own.parameters[k] - from.parameters[k]) / ranges[k].width(),
                Some(k) => weight * (own.traits[k] - from.traits[k]),
            })
        };
        let (chord, own) = (offset(to), offset(self));
        let share = dot(&chord, &own) / dot(&chord, &chord).max(f64::MIN_POSITIVE);
        let miss: [f64; 5] = std::array::from_fn(|k| own[k] - share.clamp(0.0, 1.0) * chord[k]);
        (share, [miss[0].hypot(miss[1]), dot(&miss[2..], &miss[2..]).sqrt() / weight])
    }
}

pub(super) struct Reading {
    pub station: Station,
    /// The tests for points of codimension two, each with the point that its zero would be here.
    pub tests: Vec<Estimate>,
    pub kinds: Vec<Option<SpecialKind>>,
}

impl AsRef<[Estimate]> for Reading {
    fn as_ref(&self) -> &[Estimate] {
        &self.tests
    }
}

/// The equations of a curve, on a mesh that suits them for a few steps.
pub(super) trait Locus<'a>: Curve + Sized {
    /// A point with its direction and its mesh.
    type Shape: Start + Send;

    /// The exact point nearest this one.
    fn through(coordinates: &'a Coordinates, shape: &Self::Shape) -> Option<(Self, Point)>;

    /// The point on the mesh that it should have next.
    fn remeshed(&mut self, point: &Point) -> Option<Self::Shape>;

    /// The index of the first parameter among the unknowns.
    fn first_parameter(&self) -> usize;

    fn read(&mut self, point: &Point) -> Reading;

    /// Whether the point, which has just been read, needs a new mesh.
    fn is_outgrown(&mut self, point: &Point) -> bool;

    /// The longest step from here.
    fn room(&mut self, _point: &Point) -> f64 {
        f64::INFINITY
    }

    /// The coefficient of the normal form, negative where what is born is stable, and the point at its zero.
    fn coefficient(&mut self, _point: &Point) -> Option<(Estimate, SpecialKind)> {
        None
    }

    /// Why the curve cannot go on after this stretch, if it cannot. An orbit within `reach` of a saddle is at it.
    fn end(&mut self, stretch: [&Point; 2], reach: f64) -> Option<CycleEnd>;

    /// The other curves that begin at a point of this kind, or else at this end.
    fn born(&mut self, _point: &Point, _kind: Option<SpecialKind>) -> Vec<Beginning> {
        Vec::new()
    }
}
