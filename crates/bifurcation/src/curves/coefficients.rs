//! The normal forms at points of codimension two.
//!
//! With A the Jacobian, and B the second derivative, in the user's own variables:
//!
//! - Cusp: ξ′ = cξ³, or ξ ↦ ξ + cξ³, along an eigenvector q of length 1.
//! - Bogdanov–Takens: ξ″ = aξ² + bξξ′, with x = ξq₀ + ξ′q₁, Aq₀ = 0, Aq₁ = q₀, |q₀| = 1 and q₀·q₁ = 0. With the dual
//!   basis p₀, p₁: a = p₁·B(q₀, q₀)/2 and b = p₀·B(q₀, q₀) + p₁·B(q₀, q₁). Turning q₀ round changes both signs, and
//!   it is taken so that a > 0.
//! - Generalised Hopf: w′ = iωw + c₁w|w|² + c₂w|w|⁴, with x = wq + w̄q̄ + … and |q| = 1, and l₂ = Re c₂/ω.

use bifurca_model::{Function, Graph};
use bifurca_numerics::{Complex, Lu, Matrix, dot, modulus};

use super::SpecialKind;
use crate::point::{AtZero, Mode};
use crate::tolerance::curves::{COEFFICIENT_ON_CURVE, VANISHED};
use crate::{LinearPart, System};

/// The degree of the terms that give l₂.
const ORDER: usize = 5;

#[derive(Debug, Clone)]
pub enum NormalForm {
    Cusp { c: f64 },
    BogdanovTakens { a: f64, b: f64, vectors: [Vec<f64>; 2] },
    GeneralizedHopf { omega: f64, l2: f64 },
}

/// The frequency and the eigenvector of each pair on the imaginary axis at z.
pub fn oscillations(system: &System, z: &[f64]) -> Vec<(f64, Vec<Complex>)> {
    let mut workspace = system.workspace();
    let values = Vec::from_iter(workspace.spectrum(z).iter().flat_map(|own| own.values()));
    let critical = values.into_iter().filter(|own| own.re.abs() < VANISHED.sqrt() * own.im);
    critical.filter_map(|own| Some((own.im, Mode::near(&mut workspace, z, own)?.v))).collect()
}

impl NormalForm {
    pub fn at(system: &System, kind: SpecialKind, z: &[f64]) -> Option<Self> {
        let mut workspace = system.workspace();
        match kind {
            SpecialKind::Cusp => {
                let mode = Mode::near(&mut workspace, z, Complex::default())?;
                let cubic = AtZero::new(&mut workspace, &mode).cubic.estimate(COEFFICIENT_ON_CURVE);
                cubic
                    .value
                    .is_finite()
                    .then_some(Self::Cusp { c: cubic.value * cubic.sign().abs() })
            }
            SpecialKind::BogdanovTakens => at_double_zero(system, z, &workspace.linear_part(z)?),
            SpecialKind::GeneralizedHopf => {
                let (omega, _) = oscillations(system, z).pop()?;
                let mode = Mode::near(&mut workspace, z, Complex::new(0.0, omega))?;
                let l2 = second_lyapunov(system, &workspace.linear_part(z)?, &mode)?;
                l2.is_finite().then_some(Self::GeneralizedHopf { omega, l2 })
            }
            _ => None,
        }
    }
}

/// The chains come from A bordered by almost any row and column, whose solutions are exact where A is singular.
fn at_double_zero(system: &System, z: &[f64], linear: &LinearPart) -> Option<NormalForm> {
    let (r, scale) = (linear.independent.len(), system.coarse_scale(z));
    let size = |k: usize| scale[linear.independent[k]];
    let mut lu = Lu::of(Matrix::from_fn(r + 1, r + 1, |i, j| match (i < r, j < r) {
        (true, true) => linear.matrix[(i, j)],
        (true, false) => (1.0 + 2.0 * i as f64).sin() * size(i) / system.natural_time,
        (false, true) => (2.0 + 3.0 * j as f64).cos() / size(j),
        (false, false) => 0.0,
    }));
    lu.factor(&Vec::from_iter((0..r).map(size))).then_some(())?;
    let chain = |solve: &dyn Fn(&mut [f64])| {
        let mut first = Vec::from_iter((0..=r).map(|k| f64::from(k == r)));
        solve(&mut first);
        let mut second = [&first[..r], &[0.0]].concat();
        solve(&mut second);
        [first, second].map(|own| Matrix::from_column_slice(r, 1, &own[..r]))
    };
    let ([q0, q1], [p1, p0]) =
        (chain(&|own| lu.solve(own)), chain(&|own| lu.solve_transposed(own)));
    let lifted = |own: &Matrix| &linear.lift * own;
    let length = lifted(&q0).norm();
    let (q1, q0) = (
        (q1.clone() - &q0 * (lifted(&q0).dot(&lifted(&q1)) / length.powi(2))) / length,
        q0 / length,
    );
    let (p0, p1) = (&p0 / p1.dot(&q1), &p1 / p1.dot(&q1));
    let p0 = &p0 - &p1 * p0.dot(&q1);
    let [q0, q1] = [&q0, &q1].map(|own| lifted(own).as_slice().to_vec());
    let mut workspace = system.workspace();
    let mut form = |p: &Matrix, v: &[f64]| {
        let mut image = vec![0.0; system.function.outputs().len()];
        workspace
            .plain
            .second(z, &q0)
            .entries()
            .filter(|own| own.1 < system.n)
            .for_each(|(i, j, entry)| image[i] += entry * v[j]);
        dot(p.as_slice(), &Vec::from_iter(linear.independent.iter().map(|&i| image[i])))
    };
    let (a, b) = (0.5 * form(&p1, &q0), form(&p0, &q0) + form(&p1, &q1));
    let vectors = [q0, q1].map(|own| own.into_iter().map(|x| x * a.signum()).collect());
    (a + b).is_finite().then_some(NormalForm::BogdanovTakens {
        a: a.abs(),
        b: b * a.signum(),
        vectors,
    })
}

/// The derivatives in ε of G(x₀ + εx₁ + ε²x₂/2 + …), from the first to the last of [`ORDER`]. The arguments are
/// each xₖ, with the parameters in its place.
fn jets(system: &System) -> Function {
    let (function, mut graph, width) =
        (&system.function, Graph::default(), system.function.arity());
    let (count, mut all) = ((ORDER + 1) * width, Vec::new());
    let mut outputs = function.graph().copy_into(&mut graph, function.outputs(), |graph, input| {
        graph.input(if input < width { input } else { count })
    });
    for _ in 0..ORDER {
        outputs = graph.along(&outputs, |graph, input| {
            (input < ORDER * width && input % width < system.n).then(|| graph.input(input + width))
        });
        all.extend(&outputs);
    }
    Function::new(graph, all, count)
}

/// The centre manifold is x = Σ hⱼₖwʲw̄ᵏ, on which x′ = G(x). Its terms are found degree by degree, and those of G
/// by sampling w round a circle. A resonant term goes into the normal form, and its hⱼₖ has no part along q.
fn second_lyapunov(system: &System, linear: &LinearPart, mode: &Mode) -> Option<f64> {
    const SAMPLES: usize = 2 * ORDER + 1;
    let (r, omega, jets) = (linear.independent.len(), mode.lambda.value.im, jets(system));
    let (width, outputs, mut evaluator) =
        (mode.z.len(), system.function.outputs().len(), jets.evaluator::<f64>());
    let turn = |angle: f64| Complex::new(angle.cos(), angle.sin());
    let shifted = |harmonic: f64, i: usize, j: usize| {
        Complex::new(-linear.matrix[(i, j)], f64::from(i == j) * harmonic * omega)
    };
    let q = Vec::from_iter(linear.independent.iter().map(|&i| mode.v[i]));
    let sizes = Vec::from_iter(linear.independent.iter().map(|&i| mode.scale[i]));
    let mut p = Vec::from_iter(q.iter().map(Complex::conj));
    let mut critical = Lu::of(Matrix::from_fn(r, r, |i, j| shifted(1.0, i, j)));
    critical.factor(&sizes);
    for _ in 0..2 {
        critical.solve_transposed(&mut p);
        let largest = p.iter().copied().map(modulus).fold(0.0, f64::max);
        p.iter_mut().for_each(|own| *own /= largest);
    }
    // Those with j ≥ k, as (j, k, hⱼₖ). The rest are their conjugates.
    let (mut terms, mut resonant) = (vec![(1, 0, q.clone())], Vec::<Complex>::new());
    for degree in 2..=ORDER {
        let factorial = |k: usize| (1..=k).product::<usize>() as f64;
        let mut sample = |m: usize| {
            let (angle, mut arguments) =
                (std::f64::consts::TAU * m as f64 / SAMPLES as f64, mode.z.clone());
            arguments.resize(jets.arity(), 0.0);
            for (j, k, h) in &terms {
                let weight = turn((j - k) as f64 * angle)
                    * factorial(j + k)
                    * if j == k { 1.0 } else { 2.0 };
                let state = &linear.lift * Matrix::from_fn(r, 1, |i, _| (weight * h[i]).re);
                bifurca_numerics::add_scaled(
                    &mut arguments[(j + k) * width..],
                    1.0,
                    state.as_slice(),
                );
            }
            let all = evaluator.value(&arguments);
            (
                angle,
                Vec::from_iter(
                    linear
                        .independent
                        .iter()
                        .map(|i| all.get((degree - 1) * outputs + i) / factorial(degree)),
                ),
            )
        };
        let samples = Vec::from_iter((0..SAMPLES).map(&mut sample));
        for (j, k) in (0..=degree / 2).map(|k| (degree - k, k)) {
            let harmonic = (j - k) as f64;
            let part = |i: usize| {
                samples.iter().map(|(angle, own)| turn(-harmonic * angle) * own[i]).sum::<Complex>()
                    / SAMPLES as f64
            };
            let mut right = Vec::from_iter((0..r).map(part));
            if let (Some(c1), Some(lower)) =
                (resonant.first(), terms.iter().find(|own| (own.0 + 1, own.1 + 1) == (j, k)))
            {
                let rate = c1 * lower.0 as f64 + c1.conj() * lower.1 as f64;
                right.iter_mut().zip(&lower.2).for_each(|(own, h)| *own -= rate * h);
            }
            let size = r + usize::from(j == k + 1);
            let mut lu = Lu::of(Matrix::from_fn(size, size, |i, j| match (i < r, j < r) {
                (true, true) => shifted(harmonic, i, j),
                (true, false) => q[i],
                (false, true) => p[j],
                (false, false) => Complex::default(),
            }));
            right.resize(size, Complex::default());
            lu.factor(&sizes).then(|| lu.solve(&mut right))?;
            resonant.extend(right.drain(r..));
            terms.push((j, k, right));
        }
    }
    let [c1, c2] = resonant[..] else { return None };
    let noise = COEFFICIENT_ON_CURVE * f64::EPSILON * (modulus(c2) + modulus(c1).powi(2) / omega);
    Some(if c2.re.abs() <= noise { 0.0 } else { c2.re / omega })
}
