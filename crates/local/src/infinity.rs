//! A polynomial field in the plane, at infinity.
//!
//! With z = 1/r and time scaled by rᵈ⁻¹, the terms of the highest degree give z′ = −z·R(θ) and θ′ = G(θ) there.
//! So the equilibria at infinity are their rays, with the eigenvalues −R and G′.

use bifurca_algebra::{Algebra, Fraction, Role, Sign};
use bifurca_base::Work;
use bifurca_bifurcation::System;
use bifurca_model::{Interval, Model, Rounded, Scalar, Source};

use crate::directions::Homogeneous;
use crate::series::{clear, product};
use crate::tolerance::ALONG_WALL;
use crate::{CentreManifold, Expansion};

/// No model has more, and the disc of one would take long to draw.
const HIGHEST_DEGREE: usize = 24;
/// The terms that clearing the denominators may handle: a fraction of a second.
const ALLOWANCE: usize = 500_000;

/// Two polynomials, as the coefficients of xⁱyʲ at [i][j], within some walls ax + by + c ≥ 0.
#[derive(Debug, Clone)]
pub struct PlaneField {
    coefficients: [Vec<Vec<f64>>; 2],
    pub degree: usize,
    pub walls: Vec<[f64; 3]>,
    /// What the rates were multiplied by, if they had denominators.
    pub multiplier: Option<String>,
    /// Whether that may vanish. The polynomial field can then have solutions where the model has none.
    has_poles: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PointAtInfinity {
    pub direction: [f64; 2],
    /// The eigenvalue towards the plane, and that along the circle.
    pub eigenvalues: [f64; 2],
    /// Whether some solution comes to it from the plane, if that is determined.
    pub attracts: Option<bool>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Boundedness {
    /// All of infinity repels.
    Repelled,
    /// One variable falls where it is large, and then so does a sum of both.
    Trapped,
    /// It is an oscillator with a restoring force, and with damping or none, far out.
    Lienard,
    Escapes,
    Undecided,
}

impl PlaneField {
    /// The rates of two variables, where the state is `frame[0] + x·frame[1] + y·frame[2]`. None unless they are
    /// rational.
    pub fn of(model: &Model, axes: [usize; 2], frame: &[Vec<f64>; 3], work: &Work) -> Option<Self> {
        let (algebra, n, mut graph) =
            (Algebra::new(work), model.variables.len(), model.graph.clone());
        let [x, y] = axes.map(|i| {
            algebra.free(
                &model.variables[i],
                Role::Variable,
                (model.bounds[i].low >= 0.0).then_some(Sign::NONNEGATIVE),
                1.0,
            )
        });
        let state = (0..n).map(|i| {
            Fraction::decimal(frame[0][i])
                + Fraction::decimal(frame[1][i]) * &x
                + Fraction::decimal(frame[2][i]) * &y
        });
        let values = model.values.iter().map(|&value| {
            let constant = graph.constant(value);
            algebra.constant(&graph, constant)
        });
        let (inputs, symbols) =
            (Vec::from_iter(state.chain(values)), [x.as_symbol()?, y.as_symbol()?]);
        let (multiplier, coefficients) = algebra.within(ALLOWANCE, || {
            let rates = axes.map(|i| {
                algebra
                    .expression(&model.graph, model.rates[i], &|k| inputs.get(k).cloned().into())
                    .unfolded()
            });
            let below = (&rates[1] * rates[0].denominator()).denominator() * rates[0].denominator();
            // A factor that may change sign is taken to an even power, which keeps the direction of time.
            let signed =
                below.factors().filter(|own| own.0.has_variable()).map(|(own, power)| match () {
                    _ if own.is_nonnegative(&[]) => own.power(power),
                    _ if (-&own).is_nonnegative(&[]) => (-own).power(power),
                    _ => own.power(power + power % 2),
                });
            let multiplier = signed.fold(Fraction::from(1), |all, own| all * own);
            let table = |rate: &Fraction| -> Option<Vec<Vec<f64>>> {
                let row = |own: Fraction| {
                    Some(own.coefficients(symbols[1])?.iter().map(Fraction::value).collect())
                };
                (rate * &multiplier).coefficients(symbols[0])?.into_iter().map(row).collect()
            };
            Some((multiplier.clone(), [table(&rates[0])?, table(&rates[1])?]))
        })?;
        let wall = |i: usize, (end, sense): (f64, f64)| {
            end.is_finite()
                .then(|| [frame[1][i], frame[2][i], frame[0][i] - end].map(|own| sense * own))
        };
        let walls = (0..n).flat_map(|i| {
            [(model.bounds[i].low, 1.0), (model.bounds[i].high, -1.0)].map(|end| wall(i, end))
        });
        let mut field = Self {
            coefficients,
            degree: 0,
            has_poles: !multiplier.is_positive(&[]),
            walls: walls.flatten().filter(|own| own[..2] != [0.0; 2]).collect(),
            multiplier: algebra
                .written(&multiplier)
                .filter(|_| !multiplier.is_number())
                .map(|own| own.to_string()),
        };
        field.degree = (0..2).flat_map(|k| field.terms(k)).map(|(i, j, _)| i + j).max()?;
        (field.degree <= HIGHEST_DEGREE).then_some(field)
    }

    fn terms(&self, k: usize) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let rows = self.coefficients[k].iter().enumerate();
        rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &own)| (i, j, own)))
            .filter(|own| own.2 != 0.0)
    }

    fn coefficient(&self, k: usize, i: usize, j: usize) -> f64 {
        self.coefficients[k].get(i).and_then(|row| row.get(j)).copied().unwrap_or(0.0)
    }

    fn highest(&self) -> Homogeneous {
        let form = |k: usize| {
            Vec::from_iter(
                (0..=self.degree)
                    .map(|j| Rounded::constant(self.coefficient(k, self.degree - j, j))),
            )
        };
        Homogeneous::new([&form(0), &form(1)])
    }

    /// The least rate at which a direction leaves a wall. It is within the bounds unless that is negative.
    fn clearance(&self, [x, y]: [f64; 2]) -> f64 {
        let rates = self.walls.iter().map(|[a, b, _]| (a * x + b * y) / a.hypot(*b));
        rates.map(|own| if own.abs() < ALONG_WALL { 0.0 } else { own }).fold(1.0, f64::min)
    }

    /// Whether the bounds leave any way to infinity.
    pub fn is_open(&self) -> bool {
        let mut along = self
            .walls
            .iter()
            .flat_map(|&[a, b, _]| [[-b, a], [b, -a]].map(|own| own.map(|x| x / a.hypot(b))));
        self.walls.is_empty() || along.any(|own| self.clearance(own) >= 0.0)
    }

    /// Whether the whole circle at infinity consists of equilibria.
    pub fn is_filled(&self) -> bool {
        self.highest().is_radial()
    }

    /// The model whose equations end with these, in which `p` and `q` are the two rates at (x, y)/w, times wᵈ, each
    /// in the given unit.
    fn chart(&self, units: [f64; 2], equations: &str) -> Option<Model> {
        let rate = |k: usize| {
            let term = |(i, j, own): (usize, usize, f64)| {
                let own = own * units[0].powi(i as i32) * units[1].powi(j as i32) / units[k];
                format!(" + ({own:e})*x^{i}*y^{j}*w^{}", self.degree - i - j)
            };
            String::from_iter(self.terms(k).map(term))
        };
        Model::read(Source::new(
            "chart",
            &format!("p = 0*x{}\nq = 0*x{}\n{equations}", rate(0), rate(1)),
        ))
        .ok()
    }

    /// The field on the unit disc, whose point (a, b) is 2(a, b)/(1 − a² − b²) in these units. This stereographic
    /// picture of Poincaré's hemisphere is smooth across its edge.
    pub fn on_disc(&self, units: [f64; 2]) -> Option<Model> {
        self.chart(units, "x = 2*a\ny = 2*b\nw = 1 - a^2 - b^2\ns = a*p + b*q\na' = (2 - w)*p - x*s\nb' = (2 - w)*q - y*s")
    }

    /// Where −R = 0 and G′ ≠ 0, whether the centre manifold leads out to the point.
    fn attracts_slowly(&self, [c, s]: [f64; 2], work: &Work) -> Option<bool> {
        let equations = format!(
            "x = ({c:e}) - ({s:e})*u\ny = ({s:e}) + ({c:e})*u\nr = ({c:e})*p + ({s:e})*q\nu' = ({c:e})*q - ({s:e})*p - u*r\nw' = -w*r"
        );
        let system = System::fixed(&self.chart([1.0; 2], &equations)?, work);
        let (z, whole) = ([0.0; 3], Interval { low: f64::NEG_INFINITY, high: f64::INFINITY });
        let spectrum = system.workspace().spectrum(&z).filter(|own| own.eigenvalues.len() == 2)?;
        let size = |k: usize| spectrum.eigenvalues[k].value.re.abs();
        let asked = Expansion {
            system: &system,
            z: &z,
            radius: &[],
            roundings: 1.0,
            with_parameter: false,
            order: 9,
            along: Some(1),
            preferred: &[],
        };
        let manifold = CentreManifold::of(asked, &spectrum, |k| size(k) < size(1 - k))?;
        Some(manifold.stability(&[whole, Interval { low: 0.0, ..whole }])?.stable)
    }

    /// Those within the bounds. If the circle is filled with them, there are some of each kind.
    pub fn points(&self, work: &Work) -> Vec<PointAtInfinity> {
        let field = self.highest();
        let point = |direction: [f64; 2]| {
            let eigenvalues = [0.0 - field.radial(direction), field.turning(direction)];
            let attracts = match eigenvalues {
                [0.0, 0.0] => None,
                [0.0, _] => self.attracts_slowly(direction, work),
                [inwards, _] => Some(inwards < 0.0),
            };
            PointAtInfinity { direction, eigenvalues, attracts }
        };
        field.rays().into_iter().filter(|&own| self.clearance(own) >= 0.0).map(point).collect()
    }

    /// Of the solutions that keep to the bounds, as time goes on.
    pub fn boundedness(&self, points: &[PointAtInfinity]) -> Boundedness {
        // Along a wall the solution that escapes may lie outside, unless the wall is an axis that solutions follow.
        let is_reached = |own: &PointAtInfinity| {
            let k = usize::from(own.direction[1] == 0.0);
            let on_axis = own.direction[k] == 0.0 && self.terms(k).all(|(i, j, _)| [i, j][k] > 0);
            let holds_axis = self.walls.iter().all(|wall| {
                wall[1 - k] * own.direction[1 - k] > 0.0 || wall[1 - k] == 0.0 && wall[2] >= 0.0
            });
            let is_clear = self.clearance(own.direction) > 0.0;
            if self.has_poles {
                is_clear && own.eigenvalues.iter().all(|&own| own < 0.0)
            } else {
                is_clear || on_axis && holds_axis
            }
        };
        let drift =
            if points.is_empty() && self.walls.is_empty() { self.highest().drift() } else { -1.0 };
        if drift > 0.0 || points.iter().any(|own| own.attracts == Some(true) && is_reached(own)) {
            Boundedness::Escapes
        } else if drift < 0.0 && points.iter().all(|own| own.attracts == Some(false)) {
            Boundedness::Repelled
        } else if self.is_trapped(0) || self.is_trapped(1) {
            Boundedness::Trapped
        } else if self.is_lienard(0) || self.is_lienard(1) {
            Boundedness::Lienard
        } else {
            Boundedness::Undecided
        }
    }

    /// With u the kth variable, u′ = av + p(u) and v′ = q(u) + r(u)·v are Liénard's equation u″ + fu′ + g = 0, for
    /// f = −p′ − r and g = rp − aq. Its solutions are bounded if u·g and f are positive for large |u|, or f = 0.
    fn is_lienard(&self, k: usize) -> bool {
        let part = |rate: usize, power: usize| {
            let entry = |i: usize| {
                Rounded::constant(if k == 0 {
                    self.coefficient(rate, i, power)
                } else {
                    self.coefficient(rate, power, i)
                })
            };
            Vec::from_iter((0..=2 * self.degree + 1).map(entry))
        };
        let ([p, q, r], a) = ([part(k, 0), part(1 - k, 0), part(1 - k, 1)], part(k, 1)[0]);
        let has_form = self.terms(k).all(|(i, j, _)| [j, i][k] == 0 || i + j == 1)
            && self.terms(1 - k).all(|(i, j, _)| [j, i][k] <= 1);
        let leading = |own: &dyn Fn(usize) -> Rounded| {
            (0..=2 * self.degree).map(|i| (i % 2, clear(own(i)))).rfind(|own| own.1 != 0.0)
        };
        let damping = leading(&|i| p[i + 1] * -((i + 1) as f64) - r[i]);
        let force = leading(&|i| {
            (0..=i).map(|j| product(r[j], p[i - j])).sum::<Rounded>() - product(a, q[i])
        });
        has_form
            && a.value != 0.0
            && damping.is_none_or(|own| own.0 == 0 && own.1 > 0.0)
            && force.is_some_and(|own| own.0 == 1 && own.1 > 0.0)
    }

    /// In the quadrant, call the kth variable u and the other v. If each power of v in u′ has a negative leading
    /// coefficient, u stays below some number. Then ε·v + u, or v itself, falls wherever v is large, if the
    /// highest power of v in its rate has only negative coefficients and a constant.
    fn is_trapped(&self, k: usize) -> bool {
        let is_nonnegative = |i: usize| {
            self.walls.iter().any(|own| own[i] > 0.0 && own[1 - i] == 0.0 && own[2] <= 0.0)
        };
        let row = |weights: [f64; 2], j: usize| {
            let entry = |i: usize| {
                let [x, y] = if k == 0 { [i, j] } else { [j, i] };
                weights[0] * self.coefficient(k, x, y) + weights[1] * self.coefficient(1 - k, x, y)
            };
            Vec::from_iter((0..=self.degree).map(entry))
        };
        let falls = |j: usize| {
            row([1.0, 0.0], j).into_iter().rfind(|&own| own != 0.0).is_none_or(|own| own < 0.0)
        };
        let sum_falls = |weights: [f64; 2]| {
            let top = (1..=self.degree)
                .rev()
                .map(|j| row(weights, j))
                .find(|own| own.iter().any(|&x| x != 0.0));
            top.is_some_and(|own| own[0] < 0.0 && own.iter().all(|&x| x <= 0.0))
        };
        let mut weights = (0..40).map(|half| [1.0, 0.5f64.powi(half)]).chain([[0.0, 1.0]]);
        (0..2).all(is_nonnegative) && (0..=self.degree).all(falls) && weights.any(sum_falls)
    }
}
