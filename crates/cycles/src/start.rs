//! The first orbit of a branch, a small step from the point where the branch is born.

use std::f64::consts::TAU;

use bifurca_bifurcation::Bifurcation;
use bifurca_continuation::{Corrector, Curve, Mark, Point, normal_to};
use bifurca_numerics::{Complex, add_scaled, modulus};

use crate::collocation::Collocation;
use crate::coordinates::Coordinates;
use crate::mesh::{DEGREE, Mesh};
use crate::orbit::Orbit;
use crate::tolerance::branch::SHORTER_STARTS;
use crate::tolerance::orbit::{NEW_MESH_REACH, ROUNDED_ZERO, SECOND_CORRECTION};

impl Orbit {
    /// An equilibrium or a fixed point as an orbit that does not move.
    pub fn at_rest(coordinates: &Coordinates, z: &[f64], mesh: Mesh, period: f64) -> Self {
        let y =
            [&coordinates.of(z).repeat(mesh.nodes()), &[period][..], &z[coordinates.system.n..]]
                .concat();
        Self::new(mesh, coordinates.dimension(), y, 1).holding(coordinates, &[])
    }

    /// With the sizes of these variables as its direction, so that correcting it moves the
    /// parameter and not them. With none, the parameter is held.
    pub fn holding(mut self, coordinates: &Coordinates, variables: &[usize]) -> Self {
        let held = coordinates.kept.iter().map(|(i, _)| f64::from(variables.contains(i)));
        let ends = [0.0, f64::from(variables.is_empty())];
        self.point.tangent = held.cycle().take(self.count()).chain(ends).collect();
        self
    }

    /// The Hopf point, with the direction in which cycles leave it.
    pub fn at_hopf(coordinates: &Coordinates, hopf: &Bifurcation) -> Self {
        Self::at_oscillation(
            coordinates,
            &hopf.z,
            TAU / hopf.conditions.eigenvalue.im.abs(),
            &hopf.conditions.v,
        )
    }

    /// The equilibrium z, with the direction Re(v·exp(2πis)).
    pub fn at_oscillation(
        coordinates: &Coordinates,
        z: &[f64],
        period: f64,
        v: &[Complex],
    ) -> Self {
        let mut orbit = Self::at_rest(coordinates, z, Mesh::uniform(20, DEGREE), period);
        let size = |i: usize| modulus(v[i]) / coordinates.system.natural[i];
        let largest = (0..coordinates.system.n).map(size).fold(0.0, f64::max);
        let wave = |node: usize| {
            let (sin, cos) = (TAU * orbit.mesh.phase(node)).sin_cos();
            let part = move |(k, &(i, _)): (usize, &(usize, bool))| {
                let stays_absent = z[i] == 0.0 && size(i) < ROUNDED_ZERO * largest;
                f64::from(!stays_absent)
                    * (v[i] * Complex::new(cos, sin)).re
                    * coordinates.slope(k, z[i])
            };
            coordinates.kept.iter().enumerate().map(part)
        };
        orbit.point.tangent = (0..orbit.mesh.nodes())
            .flat_map(wave)
            .chain(vec![0.0; 1 + coordinates.parameters()])
            .collect();
        orbit
    }

    /// At a period doubling: the orbit taken twice, with the direction in which its halves part.
    pub fn doubled(&self, coordinates: &Coordinates) -> Self {
        let twice = |values: &[f64]| {
            let (nodes, ends) = values.split_at(self.count());
            [nodes, nodes, &[2.0 * ends[0]], &ends[1..]].concat()
        };
        let point = Point {
            y: twice(&self.point.y),
            tangent: twice(&self.point.tangent),
            mark: Mark::Regular,
        };
        let drift = self.drift.iter().map(|drift| 2.0 * drift).collect();
        let mut orbit = Self { mesh: self.mesh.doubled(), point, turns: 2 * self.turns, drift }
            .turned_aside(coordinates);
        let (tangent, half) = (&mut orbit.point.tangent, self.count());
        for j in 0..half {
            (tangent[j], tangent[half + j]) =
                (tangent[j] - tangent[half + j], tangent[half + j] - tangent[j]);
        }
        tangent[2 * half..].fill(0.0);
        orbit
    }

    /// At a branch point: the orbit with the other null vector as its direction. The bordered
    /// Jacobian is singular there, so any solve with it gives that vector.
    pub fn turned_aside(mut self, coordinates: &Coordinates) -> Self {
        let mut curve = Collocation::new(coordinates, &self);
        let (scale, count) = (curve.scale(&self.point.y), self.count());
        let normal = normal_to(&self.point.tangent, &scale);
        curve.linearise(&self.point.y, &normal, &scale, &mut self.point.tangent);
        for (j, entry) in self.point.tangent.iter_mut().enumerate() {
            *entry = if j < count && !curve.absent[j / self.mesh.degree % coordinates.dimension()] {
                (1.0 + (j * j) as f64).sin()
            } else {
                0.0
            };
        }
        curve.solve(&mut self.point.tangent);
        self
    }

    /// The orbit of the new branch that lies about `distance` away in this orbit's direction.
    pub fn stepped(&self, coordinates: &Coordinates, distance: f64) -> Option<Self> {
        let (r, count) = (coordinates.dimension(), self.point.y.len() - 2);
        let size = (0..count)
            .map(|j| self.point.tangent[j].abs() / coordinates.size(j % r, self.point.y[j]))
            .fold(0.0, f64::max);
        SHORTER_STARTS.into_iter().find_map(|share| {
            let mut guess = self.clone();
            guess.point.tangent.iter_mut().for_each(|t| *t *= distance.signum() / size);
            add_scaled(&mut guess.point.y, share * distance.abs(), &guess.point.tangent);
            // Beside a branch point the first correction leaves too much.
            let (rough, _) = guess.corrected(coordinates, Corrector::lenient(NEW_MESH_REACH))?;
            let again = Self { point: Point { y: rough.point.y.clone(), ..guess.point }, ..guess };
            Some(
                again
                    .corrected(coordinates, Corrector::lenient(SECOND_CORRECTION))
                    .map_or(rough, |(orbit, _)| orbit),
            )
        })
    }
}
