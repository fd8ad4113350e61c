//! Whether the torus or the doubled cycle that is born from a cycle is stable.
//!
//! Let P be the map once round the orbit, with DP·q = λq and |λ| = 1. The circles
//! x(φ) = x₀ + ε·Re(q·exp(iφ)) + ε²(h₀ + Re(h₂·exp(2iφ)))/2 are carried onto themselves to second
//! order if (1 − DP)h₀ and (λ² − DP)h₂ are the two harmonics of ∂²P/∂ε². They then grow or shrink
//! by the part of ∂³P/∂ε³ along λq. These derivatives are carried along the orbit. Where the
//! period is free, it changes with ε² as well, by what keeps h₀ across the flow. At a doubling
//! λ = −1, the circles are pairs of points, and there is no h₂.
//!
//! Source of the coefficient: BifurcationKit manual, "Neimark-Sacker point", under "Normal form
//! based on Poincaré return map".

use std::f64::consts::PI;

use bifurca_base::Estimate;
use bifurca_bifurcation::Criticality;
use bifurca_model::{Expr, Function, Graph};
use bifurca_numerics::{Complex, Lu, Matrix, add_scaled, modulus};

use crate::coordinates::{Clock, Coordinates};
use crate::mesh::{DEGREE, GAUSS, Mesh, basis};
use crate::orbit::Orbit;
use crate::tolerance::bifurcations::{JET_ERROR, JET_MARGIN, RESONANT};

/// Three angles separate the harmonics 0 and ±2, and also 1, −1 and 3.
const ANGLES: [f64; 3] = [0.0, PI / 3.0, 2.0 * PI / 3.0];

/// Carries the first three derivatives in ε of a state once round an orbit, by collocation on its own mesh. Each has
/// one more entry, for the factor by which time is stretched.
struct Jets<'a> {
    coordinates: &'a Coordinates<'a>,
    orbit: &'a Orbit,
    /// The rates of a state and of its derivatives. Each of those is linear in itself, with the orbit's Jacobian.
    function: Function,
    /// The unit of each coordinate.
    sizes: Vec<f64>,
    intervals: Vec<Step>,
}

/// An interval of the mesh.
struct Step {
    span: f64,
    /// The time and the orbit's coordinates at each Gauss point, or for a map at its start.
    points: Vec<(f64, Vec<f64>)>,
    /// The equations of the changes from the first node to the others.
    factors: Lu,
}

impl Step {
    fn all(coordinates: &Coordinates, orbit: &Orbit, sizes: &[f64]) -> Vec<Self> {
        let (r, mesh, mut field) = (
            coordinates.dimension(),
            orbit.fitted_mesh(coordinates),
            coordinates.field.evaluator::<f64>(),
        );
        let (period, bases) =
            (orbit.period() * coordinates.unit(orbit.parameters()), GAUSS.map(basis));
        let step = |i: usize| {
            if coordinates.clock == Clock::Steps {
                return Self {
                    span: 1.0,
                    points: vec![(0.0, orbit.at_node(i).collect())],
                    factors: Lu::new(0),
                };
            }
            let at = |own: &Mesh, share: f64| own.ends[i] + share * own.width(i);
            let points = Vec::from(GAUSS.map(|share| {
                (period * at(&mesh, share), orbit.at_phase(coordinates, at(&orbit.mesh, share)))
            }));
            let (span, mut factors) = (period * mesh.width(i), Lu::new(DEGREE * r));
            let matrix = factors.cleared();
            for (point, ((time, u), [values, slopes])) in points.iter().zip(&bases).enumerate() {
                field.time = *time;
                let entries = field.first(&[u, orbit.parameters()].concat());
                for j in 0..DEGREE {
                    (0..r).for_each(|k| matrix[(point * r + k, j * r + k)] = slopes[j + 1]);
                    entries.entries().filter(|own| own.1 < r).for_each(|(k, l, entry)| {
                        matrix[(point * r + k, j * r + l)] -= span * values[j + 1] * entry
                    });
                }
            }
            factors.factor(&sizes[..r].repeat(DEGREE));
            Self { span, points, factors }
        };
        (0..mesh.intervals()).map(step).collect()
    }
}

impl<'a> Jets<'a> {
    fn new(coordinates: &'a Coordinates<'a>, orbit: &'a Orbit) -> Self {
        let (r, field, mut graph) = (coordinates.dimension(), &coordinates.field, Graph::default());
        let width = r + 1;
        let mut outputs = field.graph().copy_into(&mut graph, field.outputs(), |graph, input| {
            match input.checked_sub(r) {
                None => graph.input(input),
                Some(0) => graph.input(4 * width),
                Some(k) if let Some(&value) = orbit.parameters().get(k) => graph.constant(value),
                Some(_) => graph.input(4 * width + 1),
            }
        });
        let stretch = graph.input(r);
        outputs.iter_mut().for_each(|rate| *rate = graph.multiply(stretch, *rate));
        outputs.push(if coordinates.clock == Clock::Steps { Expr::ONE } else { Expr::ZERO });
        for order in 0..3 {
            let next = |graph: &mut Graph, input: usize| {
                (input < 3 * width).then(|| graph.input(input + width))
            };
            let higher = graph.along(&outputs[order * width..], next);
            outputs.extend(higher);
        }
        let sizes =
            Vec::from_iter((0..r).map(|k| coordinates.size(k, orbit.point.y[k])).chain([1.0]));
        let intervals = Step::all(coordinates, orbit, &sizes);
        Self {
            coordinates,
            orbit,
            function: Function::new(graph, outputs, 4 * width + 1),
            sizes,
            intervals,
        }
    }

    /// The first so many derivatives of P(x₀ + εu + ε²h/2), all in the units of `sizes`.
    fn carried(&self, u: &[f64], h: &[f64], orders: usize) -> Option<[Vec<f64>; 3]> {
        let Self { coordinates, orbit, sizes, .. } = self;
        let (r, width, mut rates) =
            (coordinates.dimension(), sizes.len(), self.function.evaluator::<f64>());
        let mut y = vec![0.0; 4 * width + 1];
        (y[r], y[4 * width]) = (1.0, orbit.parameter());
        for (order, given) in [(1, u), (2, h)] {
            given.iter().enumerate().for_each(|(k, x)| y[order * width + k] = x * sizes[k]);
        }
        let (mut stages, mut changes, bases) =
            (vec![y.clone(); DEGREE], vec![0.0; DEGREE * r], GAUSS.map(basis));
        coordinates.work.spend(orders * self.intervals.len() / 2);
        for Step { span, points, factors } in &self.intervals {
            for (stage, (_, u)) in stages.iter_mut().zip(points) {
                stage.copy_from_slice(&y);
                stage[..r].copy_from_slice(u);
            }
            if coordinates.clock == Clock::Steps {
                rates.value(&stages[0]).write(&mut y);
                continue;
            }
            for first in (1..=orders).map(|order| order * width) {
                for ((stage, (time, _)), change) in
                    stages.iter().zip(points).zip(changes.chunks_mut(r))
                {
                    rates.time = *time;
                    let all = rates.value(stage);
                    change.iter_mut().zip(first..).for_each(|(own, k)| *own = span * all.get(k));
                }
                factors.solve(&mut changes);
                for (stage, [values, _]) in stages.iter_mut().zip(&bases) {
                    changes.chunks(r).zip(&values[1..]).for_each(|(change, &weight)| {
                        add_scaled(&mut stage[first..], weight, change)
                    });
                }
                add_scaled(&mut y[first..], 1.0, &changes[(DEGREE - 1) * r..]);
            }
        }
        (y.iter().all(|own| own.is_finite()) && !coordinates.work.is_cancelled()).then(|| {
            [1, 2, 3].map(|order| (0..r).map(|k| y[order * width + k] / sizes[k]).collect())
        })
    }
}

/// The complex amplitude of one harmonic of real vectors given at the [`ANGLES`].
fn harmonic(samples: &[&Vec<f64>], order: u8) -> Vec<Complex> {
    let weight = if order == 0 { 1.0 } else { 2.0 } / samples.len() as f64;
    let entry = |k: usize| {
        let terms = samples.iter().zip(ANGLES);
        terms.map(|(sample, angle)| turn(-f64::from(order) * angle) * weight * sample[k]).sum()
    };
    (0..samples[0].len()).map(entry).collect()
}

fn turn(angle: f64) -> Complex {
    Complex::new(angle.cos(), angle.sin())
}

/// None where the coefficient is zero to within its error.
pub(crate) fn criticality(growth: Estimate) -> Option<Criticality> {
    (growth.sign() != 0.0).then_some(if growth.is_negative() {
        Criticality::Supercritical
    } else {
        Criticality::Subcritical
    })
}

/// The cubic growth along the multiplier λ, whose eigenvector has the largest entry 1. None at a strong resonance.
pub(crate) fn cubic_growth(
    coordinates: &Coordinates,
    orbit: &Orbit,
    lambda: Complex,
) -> Option<Estimate> {
    let flips = lambda.im == 0.0;
    (flips || (2..=4).all(|power| modulus(lambda.powi(power) - 1.0) > RESONANT)).then_some(())?;
    let angles = if flips { &ANGLES[..1] } else { &ANGLES };
    let (jets, r) = (Jets::new(coordinates, orbit), coordinates.dimension());
    let free = coordinates.clock == Clock::Free;
    // The columns of DP, and the change of P as time is stretched.
    let column =
        |j: usize| jets.carried(&Vec::from_iter((0..=r).map(|k| f64::from(k == j))), &[], 1);
    let columns: Vec<_> = (0..r + usize::from(free)).map(column).collect::<Option<_>>()?;
    let shifted = |shift: Complex, size: usize| {
        let mut lu = Lu::of(Matrix::from_fn(size, size, |i, j| match (i < r, j < r) {
            (true, _) => shift * f64::from(i == j) - columns[j][0][i],
            (false, true) => columns[r][0][j].into(),
            (false, false) => Complex::default(),
        }));
        lu.factor(&[]);
        lu
    };

    let critical = shifted(lambda, r);
    let mut q: Vec<Complex> = (1..=r)
        .map(|k| turn(k.pow(2) as f64))
        .map(|own| if flips { own.re.into() } else { own })
        .collect();
    let mut p = q.clone();
    for _ in 0..3 {
        critical.solve(&mut q);
        critical.solve_transposed(&mut p);
        for vector in [&mut q, &mut p] {
            let largest = vector.iter().map(|&x| modulus(x)).fold(0.0, f64::max);
            vector.iter_mut().for_each(|x| *x /= largest);
        }
    }
    let wave = |vector: &[Complex], angle: f64| {
        Vec::from_iter(vector.iter().map(|x| (x * turn(angle)).re))
    };
    let circle = |steady: &[Complex], double: &[Complex]| {
        let at = |&angle: &f64| {
            let mut h = wave(steady, 0.0);
            h.iter_mut().zip(wave(double, 2.0 * angle)).for_each(|(h, double)| *h += double);
            jets.carried(&wave(&q, angle), &h, 3)
        };
        angles.iter().map(at).collect::<Option<Vec<_>>>()
    };

    let flat = circle(&[], &[])?;
    let second: Vec<_> = flat.iter().map(|jet| &jet[1]).collect();
    let (mut steady, mut double) = (harmonic(&second, 0), harmonic(&second, 2));
    steady.resize(columns.len(), Complex::default());
    shifted(1.0.into(), columns.len()).solve(&mut steady);
    if flips {
        double.clear();
    } else {
        shifted(lambda * lambda, r).solve(&mut double);
    }
    let bent = circle(&steady, &double)?;
    let third = harmonic(&Vec::from_iter(bent.iter().map(|jet| &jet[2])), 1);

    let overlap = lambda * p.iter().zip(&q).map(|(p, q)| p * q).sum::<Complex>();
    let growth: f64 = p.iter().zip(&third).map(|(p, third)| (p * third / overlap).re).sum();
    let terms = flat.iter().chain(&bent).flat_map(|jet| jet[2].iter().zip(&p));
    let size: f64 = terms.map(|(third, p)| modulus(p * third / overlap)).sum();
    Some(Estimate::new(growth, JET_ERROR * (JET_MARGIN * size + 1.0)))
}
