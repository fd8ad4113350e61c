//! Finds the zeros of test functions along a traced curve.
//!
//! Two zeros within one step leave no change of sign. So before anything is located, each step
//! into which a test function descends, or over which it bends while crossing, is halved until the
//! function is seen to stay clear of zero, to cross once, or to touch.

use bifurca_base::Estimate;

use crate::tolerance::{
    CLEAR_OF_ZERO, DIP, DOUBLE_ZERO, FINEST_DRAWN, LOCATED, NEARLY_HALF, NEARLY_STRAIGHT,
    NEIGHBOURHOOD, RESOLUTION, TOUCH, TOUCH_AT_END, TRIPLE_ZERO,
};
use crate::{Curve, Equations, Mark, Point, Segment};

/// A test function that is all noise could ask for points without end.
const MOST_ADDED: usize = 4000;

/// What is measured along a curve.
pub trait TestFunctions<C> {
    /// The test functions, each continuous along the curve, and whatever else is worth keeping.
    type Reading: AsRef<[Estimate]>;

    /// The length to which zeros are located.
    const TOLERANCE: f64 = LOCATED;

    fn read(&mut self, curve: &mut C, point: &Point) -> Self::Reading;

    /// Whether to look no further between the points. The zeros that show are still located.
    fn is_spent(&self) -> bool {
        false
    }

    /// Whether a straight line would draw this segment badly.
    fn too_coarse(&self, segment: &Segment) -> bool;
}

/// How a test function, given by its index, vanishes at a sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Zero {
    Crosses(usize),
    /// It reaches zero and turns back, or the curve ends there.
    Touches(usize),
}

#[derive(Debug, Clone)]
pub struct Sample<R> {
    pub point: Point,
    pub reading: R,
    pub zeros: Vec<Zero>,
    /// The length of the segment that starts here.
    length: f64,
    /// Whether that segment can be halved.
    divisible: bool,
    /// Whether that segment is too coarse to draw.
    coarse: bool,
}

impl<R: AsRef<[Estimate]>> Sample<R> {
    fn new(point: Point, reading: R) -> Self {
        Self { point, reading, zeros: Vec::new(), length: 0.0, divisible: false, coarse: false }
    }

    fn test(&self, k: usize) -> Estimate {
        if self.point.mark == Mark::BranchPoint {
            Estimate::UNKNOWN
        } else {
            self.reading.as_ref()[k]
        }
    }
}

/// The points with their readings, subdivided, and with a sample at every zero. Where the curve
/// can be corrected between two zeros, a sample lies there. The zeros of a cancelled scan mean nothing.
pub fn scan<C: Curve, P: TestFunctions<C>>(
    curve: &mut C,
    functions: &mut P,
    points: impl IntoIterator<Item = (Point, P::Reading)>,
) -> Vec<Sample<P::Reading>> {
    let samples: Vec<_> =
        points.into_iter().map(|(point, reading)| Sample::new(point, reading)).collect();
    let tests = samples.first().map_or(0, |sample| sample.reading.as_ref().len());
    let mut scan = Scan { curve, functions, samples, tests };
    (0..scan.samples.len().saturating_sub(1)).for_each(|i| scan.measure(i));
    scan.subdivide();
    for k in 0..tests {
        if scan.curve.equations().is_cancelled() {
            return scan.samples;
        }
        scan.locate_crossings(k);
    }
    for k in 0..tests {
        scan.mark_touches(k);
    }
    scan.separate_zeros();
    scan.samples
}

struct Scan<'a, C, P: TestFunctions<C>> {
    curve: &'a mut C,
    functions: &'a mut P,
    samples: Vec<Sample<P::Reading>>,
    /// How many test functions there are.
    tests: usize,
}

impl<C: Curve, P: TestFunctions<C>> Scan<'_, C, P> {
    fn measure(&mut self, i: usize) {
        let (from, to) = (&self.samples[i].point, &self.samples[i + 1].point);
        let segment = Segment::new(self.curve, from, to);
        let (length, divisible) =
            (segment.length, from.leads_smoothly_to(to) && segment.length > RESOLUTION);
        let coarse = divisible && length > FINEST_DRAWN && self.functions.too_coarse(&segment);
        let sample = &mut self.samples[i];
        (sample.length, sample.divisible, sample.coarse) = (length, divisible, coarse);
    }

    fn segment(&mut self, i: usize) -> (Segment<'_>, &mut C, &mut P) {
        (
            Segment::new(self.curve, &self.samples[i].point, &self.samples[i + 1].point),
            self.curve,
            self.functions,
        )
    }

    /// Inserts a point into segment i.
    fn insert(&mut self, i: usize, point: Point) {
        let reading = self.functions.read(self.curve, &point);
        self.samples.insert(i + 1, Sample::new(point, reading));
        self.measure(i);
        self.measure(i + 1);
    }

    fn halve(&mut self, i: usize) -> bool {
        let (segment, curve, _) = self.segment(i);
        let middle = segment.at(curve, NEARLY_HALF);
        let found = middle.is_some();
        match middle {
            Some(point) => self.insert(i, point),
            None => self.samples[i].divisible = false,
        }
        found
    }

    fn subdivide(&mut self) {
        let most = self.samples.len() + MOST_ADDED;
        let mut i = 0;
        while i + 1 < self.samples.len() && self.samples.len() < most && !self.functions.is_spent()
        {
            let sample = &self.samples[i];
            let wanted = sample.divisible
                && (sample.coarse || (0..self.tests).any(|k| self.may_hide_zeros(i, k)));
            i = if wanted && self.halve(i) { i.saturating_sub(1) } else { i + 1 };
        }
    }

    /// The slope of test function k over segment i, if that is an ordinary one.
    fn slope(&self, i: usize, k: usize) -> Option<f64> {
        let (from, to) = (self.samples.get(i)?, self.samples.get(i + 1)?);
        let (a, b) = (from.test(k), to.test(k));
        let ordinary =
            from.point.leads_smoothly_to(&to.point) && (a.uncertainty + b.uncertainty).is_finite();
        Some((b.value - a.value) / from.length).filter(|slope| ordinary && slope.is_finite())
    }

    fn may_hide_zeros(&self, i: usize, k: usize) -> bool {
        let (a, b, length) =
            (self.samples[i].test(k), self.samples[i + 1].test(k), self.samples[i].length);
        let (before, after) = (self.slope(i.wrapping_sub(1), k), self.slope(i + 1, k));
        let sign = a.sign();
        if sign * b.sign() < 0.0 {
            // One zero may be three, unless the function is seen to be nearly straight.
            let own = (b.value - a.value) / length;
            let bends = |other: Option<f64>| {
                other.is_some_and(|other| {
                    !(1.0 / NEARLY_STRAIGHT..NEARLY_STRAIGHT).contains(&(other / own))
                })
            };
            return length > TRIPLE_ZERO && (bends(before) || bends(after));
        }
        if sign * b.sign() == 0.0 {
            // A sample may have landed on one zero of two.
            return sign != b.sign()
                && length > DOUBLE_ZERO
                && (a.uncertainty + b.uncertainty).is_finite();
        }
        // A convex function lies above the chords of the neighbouring segments, extended.
        let (a, b) = (a.value.abs(), b.value.abs());
        let lowest = match (before.map(|slope| -sign * slope), after.map(|slope| sign * slope)) {
            (Some(left), Some(right)) if left > 0.0 && right > 0.0 => {
                let meeting = ((a - b + right * length) / (left + right)).clamp(0.0, length);
                (a - left * meeting).max(b - right * (length - meeting))
            }
            (Some(left), None) => a - left * length,
            (None, Some(right)) => b - right * length,
            _ => return false,
        };
        lowest < DIP * a.min(b)
    }

    /// The next stretch after sample `from` over which test function k goes from one sign to another
    /// or the same, with only noise between.
    fn next_stretch(&self, from: usize, k: usize) -> Option<(usize, usize)> {
        let mut signed =
            (from..self.samples.len()).filter(|&i| self.samples[i].test(k).sign() != 0.0);
        Some((signed.next()?, signed.next()?))
    }

    /// A sample in the stretch that is a corner, a branch point or a known zero.
    fn marked_within(&self, first: usize, last: usize) -> Option<usize> {
        (first..last).find(|&i| {
            self.samples[i].point.mark != Mark::Regular
                || (i > first && !self.samples[i].zeros.is_empty())
        })
    }

    fn locate_crossings(&mut self, k: usize) {
        let mut from = 0;
        while let Some((first, last)) = self.next_stretch(from, k) {
            from = last;
            let test = |i: usize| self.samples[i].test(k);
            let sign = test(first).sign();
            if sign == test(last).sign() {
                continue;
            }
            let is_unknown = |i: usize| {
                self.samples[i].point.mark == Mark::Regular && test(i).uncertainty.is_infinite()
            };
            if (first..last).any(is_unknown) {
                continue;
            }
            let at = self.marked_within(first, last).unwrap_or_else(|| {
                let i = (first..last)
                    .find(|&i| self.samples[i + 1].test(k).value * sign <= 0.0)
                    .unwrap_or(first);
                let count = self.samples.len();
                let at = self.locate(i, k);
                from += self.samples.len() - count;
                at
            });
            self.samples[at].zeros.push(Zero::Crosses(k));
        }
    }

    /// Locates the zero of test function k in segment i, and gives the index of its sample.
    fn locate(&mut self, i: usize, k: usize) -> usize {
        let ends = [i, i + 1].map(|i| self.samples[i].test(k).value);
        let distance =
            |end: usize| self.samples[i].length * (ends[end] / (ends[0] - ends[1])).abs();
        if let Some(end) = (0..2)
            .find(|&end| !self.samples[i + end].zeros.is_empty() && distance(end) < RESOLUTION)
        {
            return i + end;
        }
        let (segment, curve, functions) = self.segment(i);
        let test =
            |curve: &mut C, point: &Point| Some(functions.read(curve, point).as_ref()[k].value);
        let theta = segment
            .locate(curve, ends, P::TOLERANCE, test)
            .unwrap_or_else(|singular_at| singular_at);
        if theta == 0.0 || theta == 1.0 {
            return i + theta as usize;
        }
        let point = segment.at(curve, theta).unwrap_or_else(|| segment.interpolate(theta));
        self.insert(i, point);
        i + 1
    }

    /// The largest size of test function k near sample i.
    fn size_near(&self, i: usize, k: usize) -> f64 {
        let size = |j: usize| {
            Some(self.samples[j].test(k).value.abs()).filter(|size| size.is_finite()).unwrap_or(0.0)
        };
        let within = |reach: &mut f64, (j, length): (usize, f64)| {
            (std::mem::replace(reach, *reach - length) > 0.0).then(|| size(j))
        };
        let before = (0..i).rev().map(|j| (j, self.samples[j].length)).scan(NEIGHBOURHOOD, within);
        let after = (i + 1..self.samples.len())
            .map(|j| (j, self.samples[j - 1].length))
            .scan(NEIGHBOURHOOD, within);
        before.chain(after).fold(0.0, f64::max)
    }

    fn mark_touches(&mut self, k: usize) {
        let count = self.samples.len();
        let mut touches = Vec::new();
        let mut from = 0;
        while let Some((first, last)) = self.next_stretch(from, k) {
            from = last;
            let size = |i: usize| self.samples[i].test(k).value.abs();
            let same_sign = self.samples[first].test(k).sign() == self.samples[last].test(k).sign();
            let is_known = (first..last).all(|i| self.samples[i].test(k).uncertainty.is_finite());
            let span: f64 = self.samples[first + 1..last.max(first + 2) - 1]
                .iter()
                .map(|sample| sample.length)
                .sum();
            let through_noise = last > first + 1 && span < NEIGHBOURHOOD;
            let unresolved = last == first + 1
                && self.samples[first].length <= RESOLUTION
                && self.may_hide_zeros(first, k);
            if same_sign
                && is_known
                && (through_noise || unresolved)
                && self.marked_within(first, last).is_none()
            {
                let lowest =
                    (first..=last).min_by(|&i, &j| size(i).total_cmp(&size(j))).unwrap_or(first);
                touches
                    .extend((size(lowest) < TOUCH * self.size_near(lowest, k)).then_some(lowest));
            }
        }
        for end in [0, count.saturating_sub(1)] {
            let estimate = self.samples[end].test(k);
            let near = self.size_near(end, k);
            if near > CLEAR_OF_ZERO * estimate.uncertainty
                && (estimate.may_be_zero() || estimate.value.abs() <= TOUCH_AT_END * near)
            {
                touches.push(end);
            }
        }
        for at in touches {
            // Beside a zero that is already known, a touch is that same zero.
            let distance = |j: usize| {
                self.samples[at.min(j)..at.max(j)].iter().map(|sample| sample.length).sum::<f64>()
            };
            let known = |j: &usize| {
                !self.samples[*j].zeros.is_empty() || self.samples[*j].point.mark != Mark::Regular
            };
            let at = (0..count).filter(known).find(|&j| distance(j) < DOUBLE_ZERO).unwrap_or(at);
            self.samples[at].zeros.push(Zero::Touches(k));
        }
    }

    fn separate_zeros(&mut self) {
        for i in (0..self.samples.len().saturating_sub(1)).rev() {
            let (from, to) = (&self.samples[i], &self.samples[i + 1]);
            if !from.zeros.is_empty()
                && !to.zeros.is_empty()
                && from.point.leads_smoothly_to(&to.point)
            {
                self.halve(i);
            }
        }
    }
}
