//! The Dormand–Prince pair of orders 5 and 4, with its interpolant of order 4.

use super::Ode;
use crate::add_scaled;

const NODES: [f64; 6] = [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0];
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];
const DENSE: [f64; 7] = [
    -12715105075.0 / 11282082432.0,
    0.0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0,
];

#[derive(Debug, Clone)]
pub(super) struct Stages {
    /// The rates at the start of the next step.
    pub last: Vec<f64>,
    rates: [Vec<f64>; 7],
    /// The argument of the sixth stage.
    sixth: Vec<f64>,
}

/// `out = base + h Σ weights·rates`.
#[inline(always)]
fn combine<const K: usize>(
    out: &mut [f64],
    base: Option<&[f64]>,
    h: f64,
    weights: [f64; K],
    rates: &[Vec<f64>],
) {
    match base {
        Some(base) => out.copy_from_slice(base),
        None => out.fill(0.0),
    }
    for (weight, rates) in weights.into_iter().zip(rates).filter(|(weight, _)| *weight != 0.0) {
        add_scaled(out, h * weight, rates);
    }
}

impl Stages {
    pub fn new(n: usize) -> Self {
        Self {
            last: vec![0.0; n],
            rates: std::array::from_fn(|_| vec![0.0; n]),
            sixth: vec![0.0; n],
        }
    }

    /// Writes the next state and its error, and returns an estimate of |hλ|.
    #[inline]
    pub fn step(
        &mut self,
        ode: &mut impl Ode,
        [t, to]: [f64; 2],
        y: &[f64],
        [next, error]: [&mut [f64]; 2],
    ) -> f64 {
        let (h, k, base) = (to - t, &mut self.rates, Some(y));
        let time = |stage: usize| if NODES[stage] == 1.0 { to } else { t + NODES[stage] * h };
        k[0].copy_from_slice(&self.last);
        combine(next, base, h, [0.2], k);
        ode.rates(time(0), next, &mut k[1]);
        combine(next, base, h, [3.0 / 40.0, 9.0 / 40.0], k);
        ode.rates(time(1), next, &mut k[2]);
        combine(next, base, h, [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0], k);
        ode.rates(time(2), next, &mut k[3]);
        combine(
            next,
            base,
            h,
            [19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
            k,
        );
        ode.rates(time(3), next, &mut k[4]);
        combine(
            &mut self.sixth,
            base,
            h,
            [9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
            k,
        );
        ode.rates(time(4), &self.sixth, &mut k[5]);
        combine(
            next,
            base,
            h,
            [35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
            k,
        );
        ode.rates(time(5), next, &mut k[6]);
        combine(error, None, h, ERROR, k);

        // The last two stages are at one time, so their difference shows the fastest mode.
        let (mut rate, mut state) = (0.0, 0.0);
        for (((next, sixth), last), before) in next.iter().zip(&self.sixth).zip(&k[6]).zip(&k[5]) {
            let weight = 1.0 / (next.abs() + sixth.abs() + 1e-290);
            (rate, state) =
                (rate + (last - before).abs() * weight, state + (next - sixth).abs() * weight);
        }
        if state > 0.0 { h.abs() * rate / state } else { 0.0 }
    }

    pub fn accept(&mut self) {
        self.last.copy_from_slice(&self.rates[6]);
    }

    pub fn interpolate(&self, theta: f64, h: f64, [from, to]: [&[f64]; 2], state: &mut [f64]) {
        combine(state, None, h, DENSE, &self.rates);
        for (i, state) in state.iter_mut().enumerate() {
            let change = to[i] - from[i];
            let start = h * self.rates[0][i] - change;
            let end = change - h * self.rates[6][i] - start;
            *state = from[i]
                + theta
                    * (change + (1.0 - theta) * (start + theta * (end + (1.0 - theta) * *state)));
        }
    }
}
