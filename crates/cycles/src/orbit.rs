//! A periodic orbit on its mesh: moving it to a better mesh, and reading its shape.

use bifurca_continuation::{Corrector, Curve, Mark, Point, normal_to};
use bifurca_numerics::scaled_max;

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::Multiplier;
use crate::mesh::Mesh;
use crate::test_functions::Multipliers;
use crate::tolerance::branch::{ALIKE_HALVES, FIRST_OFFSET, TOWARDS_BIRTH};
use crate::tolerance::orbit::STIFFEST;

/// A point of a branch with its tangent, and the mesh that they refer to.
#[derive(Debug, Clone)]
pub(crate) struct Orbit {
    pub mesh: Mesh,
    pub point: Point,
    /// How many times it goes round the simplest orbit of its family.
    pub turns: usize,
    /// For a flow, by how much each coordinate grows in a period: whole turns for an angle that
    /// rotates, and otherwise nothing. The point has only the periodic part, u(s) − drift·s.
    pub drift: Vec<f64>,
}

/// A burst of fifty spikes takes about this many.
pub(crate) const MOST_INTERVALS_PER_TURN: usize = 1200;

/// How far from its birth the first orbit of a branch is. The doublings of a cascade shrink by
/// Feigenbaum's 2.5 each time, and their smallest gaps by its square.
pub(crate) fn first_offset(turns: usize) -> f64 {
    FIRST_OFFSET / (turns as f64).powf(1.5)
}

impl Orbit {
    /// With no rotation and, as yet, no direction.
    pub fn new(mesh: Mesh, r: usize, y: Vec<f64>, turns: usize) -> Self {
        let drift = vec![0.0; r];
        Self { mesh, point: Point { y, tangent: Vec::new(), mark: Mark::Regular }, turns, drift }
    }

    /// Another point on the same mesh.
    pub fn moved(&self, point: Point) -> Self {
        Self { mesh: self.mesh.clone(), point, turns: self.turns, drift: self.drift.clone() }
    }

    /// The coordinates at a node.
    pub fn at_node(&self, node: usize) -> impl Iterator<Item = f64> {
        let (r, phase) = (self.drift.len(), self.mesh.phase(node));
        self.point.y[node * r..].iter().zip(&self.drift).map(move |(v, drift)| v + drift * phase)
    }

    /// The index in y of the period, which follows the nodes.
    pub fn count(&self) -> usize {
        self.mesh.nodes() * self.drift.len()
    }

    pub fn parameters(&self) -> &[f64] {
        &self.point.y[self.count() + 1..]
    }

    /// The first.
    pub fn parameter(&self) -> f64 {
        self.parameters()[0]
    }

    /// In the unit of its [`Clock`].
    pub fn period(&self) -> f64 {
        self.point.y[self.count()]
    }

    /// The coordinates at this part of the way round; for a map, at the nearest step.
    pub fn at_phase(&self, coordinates: &Coordinates, phase: f64) -> Vec<f64> {
        let (y, r, nodes) = (&self.point.y, coordinates.dimension(), self.mesh.nodes());
        match coordinates.clock {
            Clock::Steps => y[(phase * nodes as f64).round() as usize % nodes * r..][..r].to_vec(),
            _ => self
                .mesh
                .evaluate(y, r, phase)
                .zip(&self.drift)
                .map(|(v, drift)| v + drift * phase)
                .collect(),
        }
    }

    /// How many intervals each of its intervals should be. The curve is its own, just linearised.
    pub fn needs(&self, curve: &Collocation) -> Vec<f64> {
        let for_accuracy = self.mesh.needs(&self.point.y, &curve.sizes);
        // Stiffness may at most triple the mesh, since very fast decay needs no exact rate. But the
        // fate of an absent population hangs on the balance of its growth and its decay.
        let for_stiffness = match curve.absent.contains(&true) {
            true => 2.0 / STIFFEST,
            false => (2.0 * for_accuracy.iter().sum::<f64>() / curve.stiffness.iter().sum::<f64>())
                .min(1.0 / STIFFEST),
        };
        let need = |(need, stiffness): (&f64, &f64)| need.max(stiffness * for_stiffness);
        for_accuracy.iter().zip(&curve.stiffness).map(need).collect()
    }

    /// Its mesh, moved to where the forcing jumps at its own parameter.
    pub fn fitted_mesh(&self, coordinates: &Coordinates) -> Mesh {
        if !coordinates.jumps_move {
            return self.mesh.clone();
        }
        self.mesh.following(&coordinates.jumps(self.parameters(), self.turns))
    }

    /// The orbit on a mesh that meets these needs, not yet corrected.
    pub fn remeshed(&self, coordinates: &Coordinates, needs: &[f64]) -> Self {
        let fixed = coordinates.jumps(self.parameters(), self.turns);
        let current = Self { mesh: self.mesh.following(&fixed), ..self.clone() };
        current.moved_to(
            coordinates,
            current.mesh.adapted(needs, MOST_INTERVALS_PER_TURN * self.turns, &fixed),
        )
    }

    pub fn moved_to(&self, coordinates: &Coordinates, mesh: Mesh) -> Self {
        let moved = |values: &[f64]| {
            let nodes = (0..mesh.nodes()).flat_map(|node| {
                self.mesh.evaluate(values, coordinates.dimension(), mesh.phase(node))
            });
            nodes.chain(values[self.count()..].iter().copied()).collect()
        };
        Self {
            point: Point {
                y: moved(&self.point.y),
                tangent: moved(&self.point.tangent),
                ..self.point
            },
            mesh,
            turns: self.turns,
            drift: self.drift.clone(),
        }
    }

    /// The exact orbit nearest this one across its tangent, with its curve.
    pub fn corrected<'a>(
        &self,
        coordinates: &'a Coordinates,
        corrector: Corrector,
    ) -> Option<(Self, Collocation<'a>)> {
        let mut curve = Collocation::new(coordinates, self);
        let scale = curve.scale(&self.point.y);
        let normal = normal_to(&self.point.tangent, &scale);
        let point = corrector.correct(&mut curve, self.point.y.clone(), &normal, &scale)?;
        Some((self.moved(point), curve))
    }

    /// The largest first, or none if they cannot be computed.
    pub fn multipliers(&self, coordinates: &Coordinates) -> Vec<Multiplier> {
        let mut curve = Collocation::new(coordinates, self);
        Multipliers::at(&mut curve, &self.point, 0.0).multipliers
    }

    /// The size of each coordinate, where it is largest.
    pub fn sizes(&self, coordinates: &Coordinates) -> Vec<f64> {
        let (r, y) = (coordinates.dimension(), &self.point.y[..self.count()]);
        let peak = |k: usize| y[k..].iter().step_by(r).fold(0.0, |peak: f64, u| peak.max(u.abs()));
        (0..r).map(|k| coordinates.size(k, peak(k))).collect()
    }

    /// Half the largest gap between its states and those this part of the way further round,
    /// relative to the coordinates' sizes.
    pub fn lag(&self, coordinates: &Coordinates, part: f64) -> f64 {
        let sizes = self.sizes(coordinates);
        let gap = |node: usize| {
            let mut later = self.at_phase(coordinates, (self.mesh.phase(node) + part).fract());
            for (k, now) in self.at_node(node).enumerate() {
                later[k] = coordinates.change(k, now, later[k]);
            }
            0.5 * scaled_max(&later, &sizes)
        };
        (0..self.mesh.nodes()).step_by(self.mesh.degree).map(gap).fold(0.0, f64::max)
    }

    /// How far it is from the orbit that it was born from: from a point if it has one turn, and
    /// otherwise from an orbit whose two halves are alike.
    pub fn offset(&self, coordinates: &Coordinates) -> f64 {
        self.lag(coordinates, 0.5)
    }

    /// Whether it may shrink to an equilibrium, or to an orbit of half its period.
    pub fn may_shrink(&self, coordinates: &Coordinates) -> bool {
        coordinates.clock == Clock::Free || self.turns.is_multiple_of(2)
    }

    /// The longest step on its curve that cannot pass through such a point, onto a shifted copy
    /// of its own branch.
    pub fn room(&self, curve: &Collocation) -> f64 {
        let swing = scaled_max(&curve.sizes, &self.sizes(curve.coordinates));
        if self.may_shrink(curve.coordinates) {
            TOWARDS_BIRTH * self.offset(curve.coordinates) / swing
        } else {
            1.0
        }
    }

    /// Whether its halves are far more alike than opposite points of a small cycle are.
    pub fn is_doubled(&self, coordinates: &Coordinates) -> bool {
        self.may_shrink(coordinates)
            && self.lag(coordinates, 0.25) > ALIKE_HALVES * self.offset(coordinates)
    }

    /// Every variable at each node.
    pub fn states(&self, coordinates: &Coordinates) -> Vec<Vec<f64>> {
        let (mut state, mut z) = (coordinates.state.evaluator::<f64>(), Vec::new());
        let at_node = |node: usize| {
            z.clear();
            z.extend(self.at_node(node).chain(self.parameters().iter().copied()));
            state.value(&z).values().collect()
        };
        (0..self.mesh.nodes()).map(at_node).collect()
    }
}
