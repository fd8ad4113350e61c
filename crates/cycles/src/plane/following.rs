//! A whole curve, followed a few steps at a time on a mesh that is then renewed.

use std::marker::PhantomData;

use bifurca_base::Estimate;
use bifurca_bifurcation::SpecialKind;
use bifurca_continuation::{
    End, Finish, Limit, Point, Sample, Segment, TestFunctions, Zero, scan, trace,
};
use bifurca_model::Interval;

use super::Beginning;
use super::locus::{Locus, Reading, Station, distance};
use crate::CycleEnd;
use crate::coordinates::Coordinates;
use crate::normal_form::criticality;
use crate::tolerance::branch::{LONGEST_PERIOD, OFF_CHORD, SHORTEST_FIRST_STEP};
use crate::tolerance::plane::{
    AT_LOOP, COEFFICIENT_LOCATED, CRAWLING, FIRST_STEP, LAST_STRETCH, LOCATED, LONGEST_STEP, SAG,
    SAME_END, STEPS_ACROSS, VANISHES,
};

const STEPS_ON_A_MESH: usize = 12;
/// Noise in a test would ask for readings without end.
const READINGS_ON_A_MESH: usize = 80;
/// The coefficient of the normal form is dear, and is computed at one point in so many.
const BETWEEN_COEFFICIENTS: usize = 4;

impl Finish for CycleEnd {
    fn is_closed(&self) -> bool {
        *self == Self::Closed
    }
}

/// What is found on the way.
#[derive(Default)]
pub(super) struct Findings {
    pub special: Vec<(SpecialKind, Station)>,
    pub born: Vec<Beginning>,
}

/// One way along a curve.
pub(super) struct Half {
    pub stations: Vec<Station>,
    pub end: CycleEnd,
    pub findings: Findings,
}

/// The curve from a point on, as far as this much work takes it.
pub(super) fn follow<'a, L: Locus<'a>>(
    coordinates: &'a Coordinates,
    start: L::Shape,
    allowance: usize,
    known: &[[f64; 2]],
) -> Half {
    let (stations, findings) = Default::default();
    let mut way = Way::<L> {
        coordinates,
        known,
        findings,
        stations,
        step: FIRST_STEP,
        growth: None,
        locus: PhantomData,
    };
    let end = way.run(start, coordinates.work.spent() + allowance);
    Half { stations: way.stations, end, findings: way.findings }
}

struct Way<'a, 'f, L> {
    coordinates: &'a Coordinates<'a>,
    /// The points of codimension two that are known.
    known: &'f [[f64; 2]],
    findings: Findings,
    stations: Vec<Station>,
    step: f64,
    /// The coefficient at the newest point.
    growth: Option<Estimate>,
    locus: PhantomData<L>,
}

struct Scanner<'a> {
    ranges: &'a [Interval],
    first: usize,
    readings: usize,
}

impl<'a, L: Locus<'a>> TestFunctions<L> for Scanner<'_> {
    type Reading = Reading;
    const TOLERANCE: f64 = LOCATED;

    fn read(&mut self, curve: &mut L, point: &Point) -> Reading {
        self.readings += 1;
        curve.read(point)
    }

    fn is_spent(&self) -> bool {
        self.readings > READINGS_ON_A_MESH
    }

    fn too_coarse(&self, segment: &Segment) -> bool {
        segment.sag([0, 1].map(|k| (self.first + k, self.ranges[k].width()))) > SAG
    }
}

/// Where the curve ends just beyond this step, if something is about to vanish. That is believed sooner at a `known` point.
fn heading(
    ranges: &[Interval],
    known: &[[f64; 2]],
    before: &Station,
    here: &Station,
) -> Option<[f64; 2]> {
    before.vanishing.iter().zip(&here.vanishing).find_map(|(&[was, _], &[is, small])| {
        let end = [0, 1].map(|k| {
            here.parameters[k] + (here.parameters[k] - before.parameters[k]) * is / (was - is)
        });
        let is_known = known.iter().any(|&own| distance(ranges, own, end) < LAST_STRETCH);
        (is < was.min(if is_known { small.sqrt() } else { small })
            && distance(ranges, here.parameters, end) < LAST_STRETCH)
            .then_some(end)
    })
}

impl<'a, L: Locus<'a>> Way<'a, '_, L> {
    fn run(&mut self, mut shape: L::Shape, until: usize) -> CycleEnd {
        let (work, mut failures) = (&self.coordinates.work, 0);
        let end = loop {
            let Some((mut curve, start)) = L::through(self.coordinates, &shape) else {
                break CycleEnd::Stalled;
            };
            let (points, end) = self.steps(&mut curve, start);
            let stretch = [points[0].0.clone(), points[points.len() - 1].0.clone()];
            failures = if points.len() == 1 { failures + 1 } else { 0 };
            let Some(stopped) = work.attempt(|| self.record(&mut curve, points)) else {
                break CycleEnd::Cancelled;
            };
            if let Some(end) = stopped.or(end) {
                break end;
            }
            // Near a loop rounding shortens the steps, and a curve that crawls there ends sooner.
            let crawls = self.step < CRAWLING;
            if let Some(end) = curve.end(stretch.each_ref(), AT_LOOP[usize::from(crawls)]) {
                self.findings.born.extend(curve.born(&stretch[1], None));
                break end;
            }
            let periods =
                self.stations[0].period.zip(self.stations[self.stations.len() - 1].period);
            match curve.remeshed(&stretch[1]).filter(|_| failures < 2) {
                _ if work.spent() > until => break CycleEnd::TooLong,
                _ if periods.is_some_and(|(first, last)| last > LONGEST_PERIOD * first) => {
                    break CycleEnd::LongPeriod;
                }
                Some(next) => shape = next,
                None => break CycleEnd::Stalled,
            }
        };
        self.concluded(end)
    }

    /// A problem is often singular on the frame, as where a forcing has no amplitude.
    fn concluded(&mut self, end: CycleEnd) -> CycleEnd {
        let ranges = self.coordinates.ranges();
        let at_edge = |own: &Station| {
            ranges
                .iter()
                .zip(own.parameters)
                .any(|(range, p)| (p - range.low).min(range.high - p) < SAME_END * range.width())
        };
        match (end, &self.stations[..]) {
            _ if self.coordinates.work.is_cancelled() => CycleEnd::Cancelled,
            (CycleEnd::Stalled | CycleEnd::TooLong | CycleEnd::LongPeriod, [.., last])
                if at_edge(last) =>
            {
                CycleEnd::Range
            }
            _ => end,
        }
    }

    /// The points for as long as the mesh will do, and why the curve ends with them, if it does.
    fn steps(&mut self, curve: &mut L, start: Point) -> (Vec<(Point, Reading)>, Option<CycleEnd>) {
        let (ranges, first) = (self.coordinates.ranges(), curve.first_parameter());
        let limits = [0, 1].map(|k| {
            let Interval { low, high } = ranges[k];
            Limit { index: first + k, low, high, stride: (high - low) / STEPS_ACROSS }
        });
        let mut readings = vec![curve.read(&start)];
        let first_step = self.step.clamp(SHORTEST_FIRST_STEP, LONGEST_STEP).min(curve.room(&start));
        let (points, stop) = trace(curve, start, &limits, Some(first_step), |tracer, points| {
            let (point, count) = (points.last()?, readings.len());
            readings.push(tracer.curve.read(point));
            let [before, here] = [count - 1, count].map(|k| &readings[k].station);
            self.step = tracer.step;
            if here.is_spurious
                || heading(ranges, self.known, before, here).is_some()
                || count >= STEPS_ON_A_MESH
                || tracer.curve.is_outgrown(point)
            {
                return Some(
                    matches!(tracer.end(), Some(End::Limit(_))).then_some(CycleEnd::Range),
                );
            }
            tracer.step = self.step.min(LONGEST_STEP).min(tracer.curve.room(point));
            None
        });
        let end =
            stop.unwrap_or_else(|end| matches!(end, End::Limit(_)).then_some(CycleEnd::Range));
        (points.into_iter().zip(readings).collect(), end)
    }

    /// Adds the points of one mesh with what lies between them, unless the curve ends among them.
    fn record(&mut self, curve: &mut L, points: Vec<(Point, Reading)>) -> Option<CycleEnd> {
        let ranges = self.coordinates.ranges();
        let last = match &points[..] {
            [.., (_, before), (_, here)] => {
                heading(ranges, self.known, &before.station, &here.station)
            }
            _ => None,
        };
        let mut samples = scan(
            curve,
            &mut Scanner { ranges, first: curve.first_parameter(), readings: 0 },
            points,
        );
        let spurious = samples.iter().skip(1).position(|own| own.reading.station.is_spurious);
        samples.truncate(spurious.map_or(usize::MAX, |k| k + 1));
        self.add_criticality(curve, &mut samples);
        for Sample { point, reading, zeros, .. } in
            samples.into_iter().skip(self.stations.len().min(1))
        {
            for zero in zeros {
                if let Zero::Crosses(k) = zero
                    && let Some(kind) =
                        reading.kinds[k].filter(|_| reading.tests[k].value.abs() < VANISHES)
                {
                    self.findings.special.push((kind, reading.station.clone()));
                    self.findings.born.extend(curve.born(&point, Some(kind)));
                }
            }
            if self.comes_round(&reading.station) {
                self.stations.push(self.stations[0].clone());
                return Some(CycleEnd::Closed);
            }
            self.stations.push(reading.station);
        }
        if let Some(parameters) = last.filter(|_| spurious.is_none()) {
            let parameters = [0, 1].map(|k| parameters[k].clamp(ranges[k].low, ranges[k].high));
            self.stations
                .push(Station { parameters, ..self.stations[self.stations.len() - 1].clone() });
        }
        (spurious.is_some() || last.is_some()).then_some(CycleEnd::Junction)
    }

    /// Whether the step to this point passes the start again.
    fn comes_round(&self, next: &Station) -> bool {
        let (ranges, [start, second, _, _, _, .., last]) =
            (self.coordinates.ranges(), &self.stations[..])
        else {
            return false;
        };
        let onwards = |[from, to]: [&Station; 2], k: usize| {
            (to.parameters[k] - from.parameters[k]) / ranges[k].width()
        };
        let (share, miss) = start.beside(ranges, [last, next], 1.0);
        let length = next.beside(ranges, [last, last], 1.0).1;
        (0.0..=1.0).contains(&share)
            && miss[0].hypot(miss[1]) < OFF_CHORD * length[0].hypot(length[1]) + VANISHES
            && miss[0] < OFF_CHORD * length[0]
            && (0..2).map(|k| onwards([start, second], k) * onwards([last, next], k)).sum::<f64>()
                > 0.0
    }

    /// Gives the points the sign of the coefficient, and finds where that is zero. Points between two that agree
    /// take their sign.
    fn add_criticality(&mut self, curve: &mut L, samples: &mut [Sample<Reading>]) {
        let at = |curve: &mut L, sample: &Sample<Reading>| {
            (!sample.reading.station.is_unstable)
                .then(|| curve.coefficient(&sample.point))?
                .map(|own| own.0)
        };
        let (count, mut growths) = (samples.len(), vec![None; samples.len()]);
        growths[0] = self.growth.or_else(|| at(curve, &samples[0]));
        let stride = (count - 1).div_ceil((count - 1).div_ceil(BETWEEN_COEFFICIENTS).max(1)).max(1);
        for first in (0..count - 1).step_by(stride) {
            let last = (first + stride).min(count - 1);
            growths[last] = at(curve, &samples[last]);
            let agree = growths[first].map(Estimate::sign) == growths[last].map(Estimate::sign);
            for k in first + 1..last {
                growths[k] = if agree { growths[first] } else { at(curve, &samples[k]) };
            }
        }
        self.growth = growths[count - 1];
        for (sample, growth) in samples.iter_mut().zip(&growths) {
            let station = &mut sample.reading.station;
            station.criticality = station
                .criticality
                .or(growth.filter(|_| !station.is_unstable).and_then(criticality));
        }
        for (pair, growths) in samples.windows(2).zip(growths.windows(2)) {
            let &[Some(a), Some(b)] = growths else { continue };
            if a.value * b.value < 0.0 && (a.sign() != 0.0 || b.sign() != 0.0) {
                self.add_degenerate(curve, [&pair[0].point, &pair[1].point], [a.value, b.value]);
            }
        }
    }

    /// A coefficient also changes sign through a pole, where another multiplier is critical.
    fn add_degenerate(
        &mut self,
        curve: &mut L,
        [from, to]: [&Point; 2],
        ends: [f64; 2],
    ) -> Option<()> {
        let segment = Segment::new(curve, from, to);
        let value = |curve: &mut L, point: &Point| Some(curve.coefficient(point)?.0.value);
        let theta = segment.locate(curve, ends, COEFFICIENT_LOCATED, value).ok()?;
        let point = segment.at(curve, theta)?;
        let (growth, kind) = curve.coefficient(&point)?;
        (growth.value.abs() < VANISHES.sqrt() * ends[0].abs().max(ends[1].abs())).then(|| {
            self.findings.special.push((kind, curve.read(&point).station));
            self.findings.born.extend(curve.born(&point, Some(kind)));
        })
    }
}
