//! From values to places along one axis, and its ticks.

use crate::{Axis, Error, Text};

/// The margin of a fitted axis, as a part of its length.
const MARGIN: f64 = 0.045;

/// An axis from `low` to `high`, in its own units: the values themselves, or their logarithms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
    /// A logarithmic axis that shows zero is linear below the first of these units, and has zero
    /// at the second.
    zero: Option<(f64, f64)>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Ticks {
    /// Each in the axis's units, with its label.
    pub major: Vec<(f64, Text)>,
    pub minor: Vec<f64>,
    /// The power of ten that multiplies the labels.
    pub power: i32,
    /// Whether the labels are names, which need no tick marks.
    pub named: bool,
}

/// What lies along an axis.
#[derive(Debug, Clone, Default)]
pub(crate) struct Contents {
    /// Each value, with how much of the other axis it spans.
    pub values: Vec<(f64, f64)>,
    /// The values at which a line runs along the other axis.
    pub levels: Vec<f64>,
}

impl Scale {
    pub fn fit(axis: &Axis, mut contents: Contents) -> Result<Self, Error> {
        if !axis.names.is_empty() {
            return Ok(Self {
                low: -0.6,
                high: axis.names.len() as f64 - 0.4,
                log: false,
                zero: None,
            });
        }
        let [from, to] = axis.focus.unwrap_or([f64::MIN, f64::MAX]);
        contents.values.retain(|&(value, _)| value.abs() < 1e300 && (from..=to).contains(&value));
        contents.values.extend(axis.focus.iter().flatten().map(|&end| (end, 0.0)));
        contents.values.retain(|&(value, _)| value > 0.0 || !axis.log);
        let shows_zero = axis.log
            && axis.limits.is_none_or(|[low, _]| low <= 0.0)
            && contents.levels.contains(&0.0);
        let values = contents.values.iter().map(|&(value, _)| value);
        let [mut low, high] = axis
            .limits
            .unwrap_or([values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]);
        if axis.log && (low <= 0.0 || axis.limits.is_none()) {
            low = lowest_that_matters(&mut contents.values, shows_zero || !axis.tight).min(high);
        }
        if axis.log && !(0.0 < low && low <= high) {
            return Err(Error::NotPositive(axis.label.to_tex()));
        }

        let mut scale = Self { low: 0.0, high: 1.0, log: axis.log, zero: None };
        if low <= high {
            (scale.low, scale.high) = (scale.units(low), scale.units(high));
        }
        let size = scale.low.abs().max(scale.high.abs());
        if scale.high - scale.low <= 1e-9 * size {
            let room = if size > 0.0 && !axis.log { 0.5 * size } else { 1.0 };
            (scale.low, scale.high) = (scale.low - room, scale.high + room);
        }
        if shows_zero {
            let knee = scale.low.floor();
            scale.low = knee - 0.12 * (scale.high - knee);
            scale.zero = Some((knee, scale.low));
        }
        // A line on the edge would hide under the frame, so that edge gives way.
        let span = scale.high - scale.low;
        let margin = |edge: f64| match axis.limits.is_some() || axis.tight {
            true if axis.flush
                || !contents
                    .levels
                    .iter()
                    .any(|&level| (scale.units(level) - edge).abs() < 1e-3 * span) =>
            {
                0.0
            }
            _ => MARGIN * span,
        };
        Ok(Self {
            low: scale.low - margin(scale.low),
            high: scale.high + margin(scale.high),
            ..scale
        })
    }

    pub fn units(self, value: f64) -> f64 {
        match self.zero {
            _ if !self.log => value,
            Some((knee, zero)) if value < 10f64.powf(knee) => {
                zero + (knee - zero) * value / 10f64.powf(knee)
            }
            _ if value <= 0.0 => f64::NEG_INFINITY,
            _ => value.log10(),
        }
    }

    /// The value at this share of the axis.
    pub fn value(self, share: f64) -> f64 {
        let units = self.low + share * (self.high - self.low);
        match self.zero {
            _ if !self.log => units,
            Some((knee, zero)) if units < knee => 10f64.powf(knee) * (units - zero) / (knee - zero),
            _ => 10f64.powf(units),
        }
    }

    /// How far along the axis these units lie, from 0 to 1. What is far outside stays finite.
    pub fn share(self, units: f64) -> f64 {
        ((units - self.low) / (self.high - self.low)).clamp(-1e9, 1e9)
    }

    /// At most `most` round ticks.
    pub fn ticks(self, axis: &Axis, most: usize) -> Ticks {
        let inside = |units: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.share(*units));
        if !axis.names.is_empty() {
            return Ticks {
                major: (0..).map(f64::from).zip(axis.names.iter().cloned()).collect(),
                named: true,
                ..Ticks::default()
            };
        }
        if !self.log {
            return round_ticks(self.low, self.high, most, axis.whole);
        }
        let start = self.zero.map_or(self.low, |(knee, _)| knee);
        let (first, last) = ((start - 1e-9).ceil() as i32, (self.high + 1e-9).floor() as i32);
        let multiples = |factors: &'static [f64]| {
            let all = (first - 1..=last).flat_map(move |decade| {
                factors.iter().map(move |factor| f64::from(decade) + factor.log10())
            });
            all.filter(move |units| inside(units) && *units >= start - 1e-9)
        };
        let mut ticks = Ticks::default();
        if self.high - start < 0.8 {
            ticks = round_ticks(10f64.powf(start), 10f64.powf(self.high), most, false);
            ticks.major.iter_mut().for_each(|tick| tick.0 = tick.0.log10());
        } else if last - first < 2 {
            let marked = if most >= multiples(&[1.0, 2.0, 5.0]).count() {
                multiples(&[1.0, 2.0, 5.0])
            } else {
                multiples(&[1.0, 3.0])
            };
            ticks.major = marked.map(|units| (units, one_digit(units))).collect();
        } else {
            let every = (last - first) / most.max(2) as i32 + 1;
            let decades = (first..=last).filter(|decade| decade % every == 0);
            ticks.major = decades
                .map(|decade| (f64::from(decade), Text::math(format!("10^{{{decade}}}"))))
                .collect();
        }
        if self.high - start >= 0.8 {
            let factors: &[f64] = if last - first <= 8 {
                &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0]
            } else {
                &[1.0]
            };
            let unmarked =
                |units: &f64| ticks.major.iter().all(|tick| (tick.0 - units).abs() > 1e-9);
            ticks.minor = multiples(factors).filter(unmarked).take(100).collect();
        }
        ticks.major.splice(0..0, self.zero.map(|(_, zero)| (zero, Text::math("0"))));
        ticks
    }
}

/// The least of these values. A curve that plunges to zero passes through any number of decades
/// in no width at all, so with `trim` the lowest hundredth by width is passed over.
fn lowest_that_matters(values: &mut [(f64, f64)], trim: bool) -> f64 {
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut spare = if trim { 0.01 * values.iter().map(|value| value.1).sum::<f64>() } else { 0.0 };
    let reached = values.iter().find(|&&(_, width)| {
        spare -= width;
        spare <= 0.0
    });
    let [least, lowest] =
        [values.first(), reached].map(|found| found.map_or(f64::NAN, |found| found.0));
    if least > 0.03 * lowest { least } else { lowest }
}

/// 0.02, or 2 × 10⁻⁶.
fn one_digit(logarithm: f64) -> Text {
    let decade = (logarithm + 1e-9).floor() as i32;
    let digit = 10f64.powf(logarithm - f64::from(decade)).round();
    Text::math(match decade {
        -3..=3 => format!("{:.*}", (-decade).max(0) as usize, digit * 10f64.powi(decade)),
        _ if digit == 1.0 => format!("10^{{{decade}}}"),
        _ => format!("{digit}{{\\times}}10^{{{decade}}}"),
    })
}

/// At most so many round values in an interval, each with its label, and the power of ten that multiplies those.
pub fn round_values([low, high]: [f64; 2], most: usize) -> (Vec<(f64, Text)>, i32) {
    let ticks = round_ticks(low, high, most, false);
    (ticks.major, ticks.power)
}

/// The multiples of 1, 2 or 5 times a power of ten, as many as allowed.
fn round_ticks(low: f64, high: f64, most: usize, whole: bool) -> Ticks {
    let indices =
        |step: f64| (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
    let finest = ((high - low) / 30.0).log10().floor().max(if whole { 0.0 } else { -300.0 }) as i32;
    let steps = (finest..finest + 4).flat_map(|decade| [1, 2, 5].map(|digit| (digit, decade)));
    let size = |(digit, decade): (i32, i32)| f64::from(digit) * 10f64.powi(decade);
    let enough = steps.take_while(|&step| indices(size(step)).count() >= 2);
    let fitting = enough.clone().find(|&step| indices(size(step)).count() <= most);
    let (digit, decade) = fitting.or(enough.last()).unwrap_or((1, finest));
    let step = size((digit, decade));
    let largest =
        (indices(step).start().abs().max(indices(step).end().abs()) as f64 * step * (1.0 + 1e-12))
            .log10()
            .floor() as i32;
    let power = if (-2..=4).contains(&largest) { 0 } else { largest };
    let label = |index: i64| match index {
        0 => "0".to_owned(),
        _ => format!(
            "{:.*}",
            (power - decade).max(0) as usize,
            index as f64 * size((digit, decade - power))
        ),
    };
    Ticks {
        major: indices(step).map(|index| (index as f64 * step, Text::math(label(index)))).collect(),
        power,
        ..Ticks::default()
    }
}
