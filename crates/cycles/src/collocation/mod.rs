//! The equations of a periodic orbit on one mesh.
//!
//! The unknowns y are the coordinates at every node, the period T and the parameters μ. For a flow,
//! u′(s) = T·g(u(s), μ) at the Gauss points of each interval; for a map, uᵢ₊₁ = g(uᵢ, μ). One
//! more equation fixes the phase, by making the orbit as near as it can be to a reference one, or
//! else fixes T. An angle that rotates is u = v + drift·s, and its unknowns are the periodic v. The
//! angles of a map need only agree up to whole turns. With two parameters the orbits make a surface, and one
//! more row, `across`, picks a curve on it.
//!
//! Sources: BifurcationKit manual, "Periodic orbits based on orthogonal collocation", with its
//! "Phase condition"; AUTO manual, "Discretization".

mod assembly;

use bifurca_continuation::{Curve, Equations, Point};
use bifurca_dynamics::{LANES, Row};
use bifurca_model::{Evaluator, Scalar};
use bifurca_numerics::{Determinant, dot, scaled_max};

use crate::condensation::Condensation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::{Multiplier, multipliers};
use crate::mesh::{DEGREE, GAUSS, Mesh, basis};
use crate::orbit::Orbit;
use crate::tolerance::orbit::{
    CORRECTED, FASTER_FALL, LARGEST_LN_MULTIPLIER, LEAST_LN_SWING, LEAST_PARAMETER, LEAST_SWING,
    SCARCE,
};

/// The intervals that take as long as the fixed part of a linearisation.
const OVERHEAD: usize = 4;
/// In a mesh of so many, each takes twice as long, since the panels no longer fit in the cache.
const BEYOND_CACHE: usize = 1200;

#[derive(Debug)]
pub(crate) struct Collocation<'a> {
    pub coordinates: &'a Coordinates<'a>,
    pub mesh: Mesh,
    drift: Vec<f64>,
    /// The size of each coordinate: its swing over the reference orbit, unless that is tiny.
    pub sizes: Vec<f64>,
    /// For each interval, how fast disturbances grow or decay there, per period.
    pub stiffness: Vec<f64>,
    /// The integral of the trace of the Jacobian over the period.
    divergence: f64,
    rates: Evaluator<'a, Row>,
    /// The size of each unknown. The condensation is solved in these units.
    units: Vec<f64>,
    /// The last equation is anchor·y = level.
    anchor: Vec<f64>,
    level: f64,
    /// With two parameters, the row that comes after the anchor's.
    pub across: Vec<f64>,
    /// The index of the period.
    pub count: usize,
    condensation: Condensation,
    linearised_at: Vec<f64>,
    /// For each coordinate, whether it is a population that is zero all round that orbit. The
    /// others are then cut off from it, so that rounding never gives it anything to grow from.
    pub absent: Vec<bool>,
    /// That of Newton's method. It can be loose where no multiplier is near 1.
    pub tolerance: f64,
}

impl<'a> Collocation<'a> {
    /// On the mesh of this orbit, which is the reference.
    pub fn new(coordinates: &'a Coordinates, orbit: &Orbit) -> Self {
        let (mesh, reference, drift) = (orbit.mesh.clone(), &orbit.point.y, orbit.drift.clone());
        let (r, count) = (coordinates.dimension(), orbit.count());
        let size = |k: usize| {
            let values = reference[k..count].iter().step_by(r).copied();
            let (low, high) =
                (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
            // A population that is dying out may fall the faster, the less of it is left.
            let floor = match coordinates.kept[k] {
                (i, true) => {
                    LEAST_LN_SWING
                        + FASTER_FALL
                            * ((SCARCE * coordinates.system.natural[i]).ln() - high)
                                .max(low - (coordinates.ceilings[k] / SCARCE).ln())
                                .max(0.0)
                }
                _ if drift[k] != 0.0 => 1.0,
                _ => LEAST_SWING * coordinates.size(k, 0.5 * (low + high)),
            };
            let widest = if coordinates.angles.contains(&k) { 1.0 } else { f64::MAX };
            (high - low).max(floor).min(widest)
        };
        let sizes: Vec<f64> = (0..r).map(size).collect();
        let ends = [reference[count]]
            .into_iter()
            .chain(coordinates.ranges().iter().map(|own| own.width()));
        let units: Vec<f64> = sizes.iter().copied().cycle().take(count).chain(ends).collect();
        let mut anchor = vec![0.0; reference.len()];
        match coordinates.clock {
            Clock::Free => (0..count).for_each(|j| {
                let [before, after] = [count - r, r].map(|shift| (j + shift) % count);
                let mut change = reference[after] - reference[before];
                if drift[j % r] != 0.0 {
                    let span = mesh.phase(after / r) - mesh.phase(before / r);
                    change += drift[j % r] * span.rem_euclid(1.0);
                }
                anchor[j] = change / units[j].powi(2)
            }),
            _ => anchor[count] = 1.0,
        }
        let condensation =
            Condensation::closed(r, mesh.degree, mesh.intervals(), reference.len() - count);
        let (rates, stiffness) = (coordinates.rates.evaluator(), vec![0.0; mesh.intervals()]);
        Self {
            coordinates,
            sizes,
            stiffness,
            divergence: 0.0,
            rates,
            units,
            level: dot(&anchor, reference),
            anchor,
            across: if coordinates.parameters() > 1 {
                (0..reference.len()).map(|j| f64::from(j == count + 1)).collect()
            } else {
                Vec::new()
            },
            count,
            condensation,
            linearised_at: Vec::new(),
            absent: vec![false; r],
            tolerance: CORRECTED[0],
            mesh,
            drift,
        }
    }

    /// The largest change of any unknown in this direction, in its own size.
    pub fn reach(&self, direction: &[f64]) -> f64 {
        scaled_max(direction, &self.units)
    }

    /// The arguments of the rates, with the parameters of y in place.
    fn arguments(&self, y: &[f64]) -> Vec<Row> {
        let coordinates = std::iter::repeat_n(0.0, self.sizes.len());
        coordinates.chain(y[self.count + 1..].iter().copied()).map(Row::constant).collect()
    }

    /// How far y is from where the curve was last linearised.
    pub fn staleness(&self, y: &[f64]) -> f64 {
        let moves = y.iter().zip(&self.linearised_at).zip(&self.units);
        moves.map(|((y, at), unit)| (y - at).abs() / unit).reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    /// Linearises at the point, unless that has just been done to within `slack`.
    pub fn visit(&mut self, Point { y, tangent, .. }: &Point, slack: f64) -> bool {
        let stale = self.staleness(y) > slack;
        if stale {
            self.linearise(y, tangent, &[], &mut y.clone());
        }
        stale
    }

    /// The multipliers of the orbit y, at which the curve must have just been linearised.
    pub fn multipliers(&mut self, y: &[f64]) -> Option<Vec<Multiplier>> {
        let r = self.sizes.len();
        (!self.is_cancelled()).then_some(())?;
        // In the plane Liouville's formula gives the one multiplier, however stiff the orbit. On a
        // circle there is no direction in which to leave it.
        if r <= 2 && self.coordinates.clock == Clock::Free {
            let ln_size = if r == 2 { self.divergence } else { -LARGEST_LN_MULTIPLIER };
            return Some(vec![Multiplier { ln_size, direction: 1.0.into(), of_absent: false }]);
        }
        // The direction of the flow at the start of each interval.
        let (mut directions, mut z) = (Vec::new(), self.arguments(y));
        let groups = y[..self.count].chunks(LANES * DEGREE * r);
        for (index, group) in groups.enumerate().filter(|_| self.coordinates.clock == Clock::Free) {
            let starts = || group.chunks(DEGREE * r);
            let phases = starts().zip(&self.mesh.ends[index * LANES..]);
            for (lane, (start, phase)) in phases.cycle().take(LANES).enumerate() {
                (0..r).for_each(|k| z[k].0[lane] = start[k] + self.drift[k] * phase);
            }
            let rates = self.rates.value_of(&z);
            for lane in 0..starts().len() {
                directions.extend(
                    rates
                        .borrowed_values()
                        .zip(&self.sizes)
                        .map(|(rate, size)| rate.0[lane] / size),
                );
            }
        }
        let transfers = self.condensation.transfers();
        if !self.absent.contains(&true) {
            return multipliers(r, &transfers, &directions);
        }
        let mut all = Vec::new();
        for absent in [false, true].into_iter().filter(|absent| self.absent.contains(absent)) {
            let (members, block) = self.block(&transfers, absent);
            let of_members =
                |direction: &[f64]| Vec::from_iter(members.iter().map(|&k| direction[k]));
            let directions: Vec<f64> =
                directions.chunks(r).filter(|_| !absent).flat_map(of_members).collect();
            let found = multipliers(members.len(), &block, &directions)?;
            all.extend(
                found.into_iter().map(|multiplier| Multiplier { of_absent: absent, ..multiplier }),
            );
        }
        all.sort_by(|a, b| b.ln_size.total_cmp(&a.ln_size));
        Some(all)
    }

    /// The coordinates that are absent, or those that are not, and their part of each transfer.
    fn block(&self, transfers: &[f64], absent: bool) -> (Vec<usize>, Vec<f64>) {
        let r = self.sizes.len();
        let members: Vec<usize> = (0..r).filter(|&k| self.absent[k] == absent).collect();
        let columns = transfers
            .chunks_exact(r * r)
            .flat_map(|all| members.iter().map(move |&l| &all[l * r..]));
        let entries = columns.flat_map(|column| members.iter().map(|&k| column[k])).collect();
        (members, entries)
    }

    pub fn transfers_of_absent(&self) -> (Vec<usize>, Vec<f64>) {
        self.block(&self.condensation.transfers(), true)
    }
}

impl Equations for Collocation<'_> {
    const ORIENTED: bool = false;

    /// The nodes together weigh as much as one unknown, however many they are.
    fn scale(&self, y: &[f64], scale: &mut [f64]) {
        let (count, weight) = (self.count, (self.mesh.nodes() as f64).sqrt());
        scale.iter_mut().zip(&self.units).for_each(|(scale, unit)| *scale = weight * unit);
        if self.coordinates.parameters() > 1 {
            scale[count..].copy_from_slice(&self.units[count..]);
            return;
        }
        let system = self.coordinates.system;
        let (z, mut own) =
            ([system.natural.as_slice(), &y[count + 1..]].concat(), vec![0.0; system.n + 1]);
        system.scale(&z, &mut own);
        (scale[count], scale[count + 1]) =
            (y[count].abs(), own[system.n].max(LEAST_PARAMETER * system.range().width()));
    }

    fn is_cancelled(&self) -> bool {
        self.coordinates.work.is_cancelled()
    }

    fn residual(&mut self, y: &[f64], residual: &mut [f64]) {
        self.linearise(y, &self.anchor.clone(), &[], residual);
    }
}

impl Curve for Collocation<'_> {
    type Equations = Self;

    fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn equations(&mut self) -> &mut Self {
        self
    }

    fn linearise(&mut self, y: &[f64], normal: &[f64], _: &[f64], residual: &mut [f64]) -> bool {
        let intervals = self.mesh.intervals();
        self.coordinates
            .work
            .spend(OVERHEAD + intervals + intervals * intervals.min(BEYOND_CACHE) / BEYOND_CACHE);
        self.linearised_at.clear();
        self.linearised_at.extend(y);
        residual[self.count..].fill(0.0);
        residual[self.count] = dot(&self.anchor, y) - self.level;
        let (r, system) = (self.sizes.len(), self.coordinates.system);
        // In one parameter a map keeps its whole Jacobian, by which it switches branches at a face.
        let may_be_absent =
            self.coordinates.clock != Clock::Steps || self.coordinates.parameters() > 1;
        for (k, &(i, logarithmic)) in
            self.coordinates.kept.iter().enumerate().filter(|_| may_be_absent)
        {
            let mut values = y[k..self.count].iter().step_by(r);
            self.absent[k] =
                !logarithmic && system.domain[i].low == 0.0 && values.all(|&u| u == 0.0);
        }
        if self.coordinates.clock == Clock::Steps {
            return self.assemble(y, normal, residual, [&[[1.0], [0.0]], &[[0.0], [1.0]]]);
        }
        let at_points = GAUSS.map(basis);
        let [values, slopes] = [0, 1].map(|order| -> [[f64; DEGREE]; DEGREE + 1] {
            std::array::from_fn(|node| at_points.map(|both| both[order][node]))
        });
        self.assemble(y, normal, residual, [&values, &slopes])
    }

    fn solve(&mut self, right: &mut [f64]) {
        self.condensation.solve(right);
        right.iter_mut().zip(&self.units).for_each(|(x, unit)| *x *= unit);
    }

    fn determinant(&self) -> Determinant {
        Determinant::default()
    }
}
