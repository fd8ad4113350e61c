//! Evaluates the model at the Gauss points, and fills the panels of the condensation.

use bifurca_dynamics::{LANES, Row};
use bifurca_model::{Angle, Interval, Scalar};
use bifurca_numerics::{add_scaled, dot};

use super::Collocation;
use crate::mesh::{GAUSS, Mesh, WEIGHTS};
use crate::tolerance::orbit::NUDGE;

impl Collocation<'_> {
    /// Writes the residuals and factors the condensation, for D points in each interval. For each node,
    /// `values` and `slopes` have its weights in u and in u′ at those points. An interval's
    /// equations are in order of the coordinate, then of the point.
    pub(super) fn assemble<const D: usize>(
        &mut self,
        y: &[f64],
        normal: &[f64],
        residual: &mut [f64],
        [values, slopes]: [&[[f64; D]]; 2],
    ) -> bool {
        // Where a parameter moves the jumps of the forcing, the mesh moves with them. The
        // derivative in that parameter is then taken between two such meshes.
        let (coordinates, count, mut z) = (self.coordinates, self.count, self.arguments(y));
        let mesh_at = |parameters: &[f64]| {
            self.mesh.following(&coordinates.jumps(parameters, y[count].round() as usize))
        };
        let moved = coordinates.jumps_move.then(|| mesh_at(&y[count + 1..]));
        let nudged = |(p, range): (usize, &Interval)| {
            let mut parameters = y[count + 1..].to_vec();
            let nudge = NUDGE * range.width().copysign(range.at(0.5) - parameters[p]);
            parameters[p] += nudge;
            (nudge, mesh_at(&parameters), Vec::from_iter(parameters.into_iter().map(Row::constant)))
        };
        let nudges = Vec::from_iter(
            coordinates.ranges().iter().enumerate().filter(|_| coordinates.jumps_move).map(nudged),
        );
        let (work, angles) = (&self.coordinates.work, &self.coordinates.angles);
        let Self {
            mesh,
            sizes,
            rates,
            units,
            stiffness,
            divergence,
            condensation,
            anchor,
            across,
            absent,
            drift,
            ..
        } = self;
        let mesh = moved.as_ref().unwrap_or(mesh);
        let (r, height) = (sizes.len(), condensation.height);
        let of_period = condensation.width() - (y.len() - count);
        let (period, intervals) = (y[count], mesh.intervals());
        let columns: Vec<usize> = (0..=D).map(|node| condensation.column(node)).collect();
        let inverses: Vec<f64> = sizes.iter().map(|size| 1.0 / size).collect();
        // On a curve of invasions the absent block is singular, and must have no part in the long rows.
        let is_cut_off = |j: usize| j < count && absent[j % r] && !across.is_empty();
        let rows = [anchor.as_slice(), across, normal].into_iter().filter(|row| !row.is_empty());
        let long = rows
            .map(|row| {
                (0..row.len())
                    .map(|j| if is_cut_off(j) { 0.0 } else { row[j] * units[j] })
                    .collect()
            })
            .collect();
        let combined = |weights: &[[f64; D]], i: usize, k: usize| {
            let mut sum = [0.0; D];
            for (j, weights) in weights[..D + 1].iter().enumerate() {
                let at = (i * D + j) * r;
                add_scaled(&mut sum, y[if at < count { at + k } else { k }], weights);
            }
            sum
        };
        let mut sizes_of_entries = vec![0.0; r * r];
        let mut factoring = condensation.factoring(long);
        *divergence = 0.0;
        // The model is evaluated for a group of intervals at once, with a lane for each point.
        for group in (0..intervals).step_by(LANES / D) {
            for place in 0..LANES / D {
                let i = (group + place).min(intervals - 1);
                (0..r).for_each(|k| z[k].0.as_chunks_mut().0[place] = combined(values, i, k));
                for &k in angles {
                    let phases = GAUSS.map(|point| mesh.ends[i] + point * mesh.width(i));
                    add_scaled(&mut z[k].0.as_chunks_mut::<D>().0[place], drift[k], &phases[..D]);
                }
            }
            let times = |mesh: &Mesh| {
                Row(std::array::from_fn(|lane| {
                    let i = (group + lane / D).min(intervals - 1);
                    (mesh.ends[i] + GAUSS[lane % D] * mesh.width(i)) * period
                }))
            };
            let nudged = Vec::from_iter(nudges.iter().map(|(_, mesh, parameters)| {
                rates.time = times(mesh);
                Vec::from_iter(rates.value_of(&[&z[..r], parameters].concat()).values())
            }));
            rates.time = times(mesh);
            let first = rates.first_of(&z);
            for (place, i) in (group..intervals).take(LANES / D).enumerate() {
                if work.is_cancelled() {
                    return false;
                }
                let span = if D == 1 { 1.0 } else { mesh.width(i) * period };
                let scaled =
                    |row: &Row, factor: f64| row.0.as_chunks::<D>().0[place].map(|x| x * factor);
                let panel = factoring.cleared_panel();
                let mut add = |column: usize, k: usize, entries: [f64; D]| {
                    add_scaled(&mut panel[column * height + k * D..][..D], 1.0, &entries);
                };
                for (k, rate) in first.borrowed_values().enumerate() {
                    let (rate, mut slope) =
                        (scaled(rate, -span * inverses[k]), combined(slopes, i, k));
                    if angles.contains(&k) {
                        slope = slope.map(|slope| match D {
                            1 => Angle::nearest(slope, -rate[0] * sizes[k]),
                            _ => slope + drift[k] * mesh.width(i),
                        });
                    }
                    (0..D).for_each(|c| {
                        residual[(i * r + k) * D + c] = slope[c] * inverses[k] + rate[c]
                    });
                    (0..D + 1).for_each(|j| add(columns[j] + k, k, slopes[j]));
                    add(of_period, k, rate.map(|rate| rate * (units[count] / period)));
                    for (p, ((nudge, mesh, _), rates)) in nudges.iter().zip(&nudged).enumerate() {
                        let other = scaled(&rates[k], -mesh.width(i) * period * inverses[k]);
                        add(
                            of_period + 1 + p,
                            k,
                            std::array::from_fn(|c| {
                                (other[c] - rate[c]) * (units[count + 1 + p] / nudge)
                            }),
                        );
                    }
                }
                for (k, l, entry) in first.borrowed_entries() {
                    if l >= r && nudges.is_empty() {
                        add(
                            of_period + 1 + l - r,
                            k,
                            scaled(entry, -span * units[count + 1 + l - r] * inverses[k]),
                        );
                    }
                    if l >= r || (absent[l] && !absent[k]) {
                        continue;
                    }
                    let entry = scaled(entry, -span * sizes[l] * inverses[k]);
                    (0..D + 1).for_each(|j| {
                        add(columns[j] + l, k, std::array::from_fn(|c| values[j][c] * entry[c]))
                    });
                    sizes_of_entries[k * r + l] =
                        entry.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
                    *divergence -= if k == l { dot(&WEIGHTS, &entry) } else { 0.0 };
                }
                factoring.eliminate();
                stiffness[i] = fastest_rate(&sizes_of_entries, r);
            }
        }
        factoring.finish()
    }
}

/// The products aₖₗaₗₖ of these sizes have no units, and bound how fast any pair of coordinates moves.
#[inline(always)]
fn fastest_rate(sizes_of_entries: &[f64], r: usize) -> f64 {
    let pairs = (0..r).flat_map(|k| (0..k + 1).map(move |l| (k * r + l, l * r + k)));
    pairs.map(|(a, b)| sizes_of_entries[a] * sizes_of_entries[b]).fold(0.0, f64::max).sqrt()
}
