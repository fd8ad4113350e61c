//! Linear conservation laws: the vectors c with c·f(x, μ) = 0 everywhere.
//!
//! The rates are sampled at points that span many decades, so that every term is the largest in
//! some sample. Columns are then eliminated with their rounding errors carried along, and one
//! that ends within its error in every sample is a law.

use bifurca_model::{Function, Interval, Rounded, Scalar};

use super::sizes::arbitrary_point;

/// A weighted sum of the variables that never changes.
#[derive(Debug, Clone, PartialEq)]
pub struct Law {
    pub weights: Vec<f64>,
}

impl Law {
    /// The variables that take part, with their weights.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.weights.iter().copied().enumerate().filter(|&(_, weight)| weight != 0.0)
    }
}

/// A combination of the rates, with its value in each sample.
#[derive(Clone)]
struct Column {
    weights: Vec<Rounded>,
    samples: Vec<Rounded>,
}

/// How many rounding errors a sum may keep and still be zero: after a long elimination, and in
/// the final check of a law on the samples themselves.
const LOOSE: f64 = 1e7;
const STRICT: f64 = 1e4;

pub(super) fn find(rates: &Function, natural: &[f64], domain: &[Interval]) -> Vec<Law> {
    let n = natural.len();
    let unit = |i: usize| (0..n).map(|j| Rounded::constant(f64::from(i == j))).collect();
    let mut columns: Vec<Column> =
        (0..n).map(|i| Column { weights: unit(i), samples: Vec::new() }).collect();
    let (mut evaluator, mut random) = (rates.evaluator::<Rounded>(), fastrand::Rng::with_seed(1));
    let wanted = n + n / 2 + 40;
    for attempt in 0..50 * wanted {
        let point = arbitrary_point(&mut random, natural, domain, [0.5, 2.0, 5.0][attempt % 3]);
        evaluator.time = Rounded::constant(100.0 * random.f64());
        let sample = evaluator.value(&point);
        if sample.values().all(|rate| rate.size.is_finite()) {
            columns
                .iter_mut()
                .zip(sample.values())
                .for_each(|(column, rate)| column.samples.push(rate));
        }
        if columns[0].samples.len() == wanted {
            return eliminate(columns.clone(), |candidate| confirmed(&columns, candidate));
        }
    }
    Vec::new()
}

/// The law that a candidate stands for, if it is one. Its weights are found again from its own
/// few rates, free of the error that the others added.
fn confirmed(rates: &[Column], candidate: Law) -> Option<Law> {
    let holds = |law: &Law| {
        let sum =
            |k: usize| law.terms().map(|(i, weight)| rates[i].samples[k] * weight).sum::<Rounded>();
        (0..rates[0].samples.len()).all(|k| sum(k).is_zero(STRICT))
    };
    let own = candidate.terms().map(|(i, _)| rates[i].clone()).collect();
    eliminate(own, Some).into_iter().chain([candidate]).find(holds)
}

fn eliminate(mut columns: Vec<Column>, confirm: impl Fn(Law) -> Option<Law>) -> Vec<Law> {
    let mut laws = Vec::new();
    columns.reverse();
    while let Some(column) = columns.pop() {
        let vanishes = column.samples.iter().all(|sample| sample.is_zero(LOOSE));
        if let Some(law) = vanishes.then(|| confirm(tidy(&column.weights))).flatten() {
            laws.push(law);
            continue;
        }
        // The pivot is the sample in which this column stands out most from its own error and
        // from the other columns, so that eliminating adds the least error to them.
        let others = |k: usize| {
            columns.iter().map(|other| exponent(other.samples[k].size)).sum::<f64>()
                / columns.len().max(1) as f64
        };
        let clarity = |sample: Rounded| sample.value.abs() / sample.size;
        let clearest = column.samples.iter().map(|&sample| clarity(sample)).fold(0.0, f64::max);
        let candidates = column
            .samples
            .iter()
            .enumerate()
            .filter(|&(_, &sample)| clarity(sample) > 0.1 * clearest);
        let scored = candidates.map(|(k, sample)| (k, exponent(sample.value) - others(k)));
        let Some((k, _)) = scored.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        for other in columns.iter_mut().filter(|other| !other.samples[k].is_zero(STRICT)) {
            let ratio = other.samples[k].value / column.samples[k].value;
            let targets = other.samples.iter_mut().chain(&mut other.weights);
            for (target, &source) in targets.zip(column.samples.iter().chain(&column.weights)) {
                *target = *target - source * ratio;
            }
        }
    }
    laws
}

/// Roughly log₂|x|.
fn exponent(x: f64) -> f64 {
    ((x.to_bits() >> 52) & 0x7ff) as f64
}

/// The law with its first weight 1, and weights that are simple fractions made exact.
fn tidy(weights: &[Rounded]) -> Law {
    let first =
        weights.iter().find(|weight| !weight.is_zero(LOOSE)).map_or(1.0, |weight| weight.value);
    let exact = |weight: &Rounded| {
        let (value, sixtieths) =
            (weight.value / first, (60.0 * weight.value / first).round() / 60.0);
        if weight.is_zero(LOOSE) {
            0.0
        } else if (value - sixtieths).abs() < 1e-11 * value.abs() {
            sixtieths
        } else {
            value
        }
    };
    Law { weights: weights.iter().map(exact).collect() }
}
