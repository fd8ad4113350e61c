//! The orbit diagram of systems/seasonal-seir.ron in plain scalar Rust, as a baseline.
//!
//! The method, tolerance and step control are those of `bifurca orbits`. Each line of the file that
//! it writes has a value of β₁, its Lyapunov exponent, and S, E and I after each kept year.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::fs::File;
use std::io::{self, BufWriter, Write};

const BETA0: f64 = 1250.0;
const MU: f64 = 0.02;
const SIGMA: f64 = 365.0 / 8.0;
const GAMMA: f64 = 365.0 / 5.0;
/// The initial state, which also serves as each variable's typical size.
const START: [f64; 3] = [0.06, 0.001, 0.001];

const VALUES: u32 = 1000;
const LAST_BETA1: f64 = 0.3;
const TRANSIENT: u32 = 200;
const KEPT: u32 = 100;
/// The disturbance joins for the end of the transient, to turn into its fastest direction.
const UNDISTURBED: u32 = TRANSIENT - 25;

const TOLERANCE: f64 = 1e-8;
const LONGEST_STEP: f64 = 1.0 / 20.0;

fn transmission(beta1: f64, t: f64) -> f64 {
    BETA0 * (1.0 - beta1 * (TAU * t).cos())
}

fn seir(beta: f64, [s, e, i]: [f64; 3]) -> [f64; 3] {
    let infection = beta * s * i;
    [MU - infection - MU * s, infection - (MU + SIGMA) * e, SIGMA * e - (MU + GAMMA) * i]
}

/// The equations together with their linearisation.
fn disturbed_seir(beta: f64, [s, e, i, ds, de, di]: [f64; 6]) -> [f64; 6] {
    let infection = beta * (ds * i + s * di);
    let linear =
        [-infection - MU * ds, infection - (MU + SIGMA) * de, SIGMA * de - (MU + GAMMA) * di];
    join(seir(beta, [s, e, i]), linear)
}

fn join([a, b, c]: [f64; 3], [d, e, f]: [f64; 3]) -> [f64; 6] {
    [a, b, c, d, e, f]
}

/// `y + h Σ weight·rates`.
#[inline(always)]
fn combine<const N: usize, const K: usize>(
    y: [f64; N],
    h: f64,
    weights: [f64; K],
    rates: [[f64; N]; K],
) -> [f64; N] {
    from_fn(|i| (0..K).fold(y[i], |sum, k| sum + h * weights[k] * rates[k][i]))
}

/// The Dormand–Prince pair of orders 5 and 4.
struct Integrator<const N: usize, F> {
    equations: F,
    beta1: f64,
    t: f64,
    h: f64,
    y: [f64; N],
    rates: [f64; N],
    /// For each component, a size below which its relative accuracy is not kept.
    floors: [f64; N],
}

impl<const N: usize, F: Fn(f64, [f64; N]) -> [f64; N]> Integrator<N, F> {
    fn new(equations: F, beta1: f64, t: f64, y: [f64; N], floors: [f64; N]) -> Self {
        let rates = equations(transmission(beta1, t), y);
        Self { equations, beta1, t, h: 1e-4, y, rates, floors }
    }

    /// The state and the rates at `to`, and the error relative to the tolerance.
    fn try_step(&self, to: f64) -> ([f64; N], [f64; N], f64) {
        let (f, y, h, k1) = (&self.equations, self.y, to - self.t, self.rates);
        // The last two stages are at one time, and share a cosine.
        let beta =
            [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0].map(|node| transmission(self.beta1, self.t + node * h));
        let k2 = f(beta[0], combine(y, h, [0.2], [k1]));
        let k3 = f(beta[1], combine(y, h, [3.0 / 40.0, 9.0 / 40.0], [k1, k2]));
        let k4 = f(beta[2], combine(y, h, [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0], [k1, k2, k3]));
        let weights = [19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0];
        let k5 = f(beta[3], combine(y, h, weights, [k1, k2, k3, k4]));
        let weights =
            [9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0];
        let k6 = f(beta[4], combine(y, h, weights, [k1, k2, k3, k4, k5]));
        let weights = [35.0 / 384.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0];
        let next = combine(y, h, weights, [k1, k3, k4, k5, k6]);
        let k7 = f(beta[4], next);
        let weights = [
            71.0 / 57600.0,
            -71.0 / 16695.0,
            71.0 / 1920.0,
            -17253.0 / 339200.0,
            22.0 / 525.0,
            -1.0 / 40.0,
        ];
        let error = combine([0.0; N], h, weights, [k1, k3, k4, k5, k6, k7]);
        let allowed = |i: usize| TOLERANCE * y[i].abs().max(next[i].abs()).max(self.floors[i]);
        (next, k7, (0..N).map(|i| error[i].abs() / allowed(i)).fold(0.0, f64::max))
    }

    /// Takes one step, not beyond `end`.
    fn step(&mut self, end: f64) {
        let mut most_growth = 4.0;
        loop {
            let wanted = self.h.min(LONGEST_STEP);
            let to = if end - self.t <= 1.01 * wanted { end } else { self.t + wanted };
            let (h, (next, rates, error)) = (to - self.t, self.try_step(to));
            let factor = (0.85 * error.powf(-0.2)).clamp(0.2, most_growth);
            if error <= 1.0 {
                // A step that was cut short says little about the next.
                self.h = if h < 0.9 * wanted && factor >= 1.0 { wanted } else { h * factor };
                (self.t, self.y, self.rates) = (to, next, rates);
                return;
            }
            (self.h, most_growth) = (h * factor, 1.0);
        }
    }
}

impl<F> Integrator<6, F> {
    /// Gives the disturbance unit size, and returns the logarithm of the size that it had.
    fn rescale(&mut self) -> f64 {
        let size = (0..3).map(|i| (self.y[3 + i] / START[i]).powi(2)).sum::<f64>().sqrt();
        // The disturbance's equations are linear, so its rates need no new evaluation.
        for value in self.y[3..].iter_mut().chain(&mut self.rates[3..]) {
            *value /= size;
        }
        size.ln()
    }
}

/// The largest Lyapunov exponent, and the state at the end of each kept year.
fn attractor(beta1: f64) -> (f64, Vec<[f64; 3]>) {
    let mut plain = Integrator::new(seir, beta1, 0.0, START, [0.0; 3]);
    for end in (1..=UNDISTURBED).map(f64::from) {
        while plain.t < end {
            plain.step(end);
        }
    }
    // The exponent needs fewer digits than the orbit.
    let floors = join([0.0; 3], START.map(|size| 100.0 * size));
    let mut both = Integrator::new(disturbed_seir, beta1, plain.t, join(plain.y, START), floors);
    let (mut growth, mut states, mut steps) = (0.0, Vec::with_capacity(KEPT as usize), 0u32);
    for year in UNDISTURBED + 1..=TRANSIENT + KEPT {
        let (end, mut grown) = (f64::from(year), 0.0);
        while both.t < end {
            both.step(end);
            steps += 1;
            if steps.is_multiple_of(16) || both.t >= end {
                grown += both.rescale();
            }
        }
        if year > TRANSIENT {
            growth += grown;
            states.push(from_fn(|i| both.y[i]));
        }
    }
    (growth / f64::from(KEPT), states)
}

fn main() -> io::Result<()> {
    let path = std::env::args_os().nth(1).ok_or(io::Error::other("name the file to write"))?;
    let mut out = BufWriter::new(File::create(path)?);
    for k in 0..VALUES {
        let beta1 = LAST_BETA1 * f64::from(k) / f64::from(VALUES - 1);
        let (exponent, states) = attractor(beta1);
        write!(out, "{beta1:e} {exponent:e}")?;
        for value in states.as_flattened() {
            write!(out, " {value:e}")?;
        }
        writeln!(out)?;
    }
    out.flush()
}
