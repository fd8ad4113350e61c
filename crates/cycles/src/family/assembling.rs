//! From the strands to the finished branches, each once and with its own events.

use bifurca_bifurcation::System;
use bifurca_numerics::scaled_distance;

use super::strand::{Status, Strand, Tip};
use super::{Cycles, Family};
use crate::compare::coincide;
use crate::coordinates::Clock;
use crate::events::NewBranch;
use crate::tolerance::branch::BLIND;
use crate::tolerance::orbit::CLEAR_OF_CIRCLE;
use crate::{CycleBranch, CycleEnd, CyclePoint, Event, EventKind};

impl Family<'_> {
    pub(super) fn assembled(mut self) -> Cycles {
        self.drop_repeats();
        self.join_at_faces();
        for strand in self.strands.iter_mut().filter(|strand| strand.is_shown()) {
            mark_blind_stretches(&mut strand.points, &mut self.events, self.system.range().width());
            account_for_stability(&mut strand.points, &mut self.events);
            if self.clock == Clock::Steps {
                align_iterates(self.system, &mut strand.points);
            }
        }
        let mut cycles =
            Cycles { undrawn: self.undrawn(), left: self.left.clone(), ..Cycles::default() };
        for strand in self.strands.iter().filter(|strand| strand.status == Status::Birth) {
            let list = match strand.points.len() {
                _ if strand.is_sought => &mut cycles.left,
                1 => &mut cycles.unstarted,
                _ => &mut cycles.waiting,
            };
            list.push(strand.points[0].parameter);
        }
        // The events of the shown strands, in the order in which they are first met.
        let mut kept: Vec<usize> = Vec::new();
        for event in self.shown().flatten().filter_map(|point| point.event) {
            kept.extend((!kept.contains(&event)).then_some(event));
        }
        for &index in &kept {
            let event = &self.events[index];
            let leads_on = !matches!(event.new_branch, Some(NewBranch::OutOfBounds));
            // No one knows how many branches leave a multiple point.
            if event.kind == EventKind::Multiple
                || (event.kind.is_branch_point() && leads_on && !self.is_crossed(index))
            {
                let waits = self.strands.iter().any(|own| own.status == Status::Crossing(index));
                let is_lesser = |(own, strand): (usize, &Strand)| {
                    let has_it = strand.points.iter().any(|point| point.event == Some(index));
                    !has_it
                        || strand.is_sought
                        || self.is_in_minute_window(own, index) == Some(true)
                };
                let list = match self.strands.iter().enumerate().all(is_lesser) {
                    true => &mut cycles.left,
                    false if waits => &mut cycles.waiting,
                    false => &mut cycles.unstarted,
                };
                list.push(event.point.parameter);
            }
        }
        let unfinished =
            if self.system.work.is_cancelled() { CycleEnd::Cancelled } else { CycleEnd::TooLong };
        for mut strand in self.strands.into_iter().filter(Strand::is_shown) {
            // A branch that has a birth is drawn from there.
            let is_born =
                strand.tips.each_ref().map(|tip| matches!(tip, Tip::Joined(CycleEnd::Junction)));
            if is_born == [false, true] {
                strand.reverse();
            }
            for point in &mut strand.points {
                point.event = kept.iter().position(|&index| Some(index) == point.event);
            }
            let ends = [0, 1].map(|side| match strand.tips[side].end().unwrap_or(unfinished) {
                CycleEnd::Stalled | CycleEnd::TooLong
                    if strand.is_sought && !strand.is_stable_at(side) =>
                {
                    cycles.left.push(strand.inwards(side, 0).parameter);
                    CycleEnd::Left
                }
                end => end,
            });
            cycles.branches.push(CycleBranch {
                points: strand.points,
                ends,
                is_sought: strand.is_sought,
            });
        }
        cycles.events = kept.iter().map(|&index| self.events[index].clone()).collect();
        Cycles { searched: self.searched, ..cycles }
    }

    /// Of two strands on one branch, which passed each other unnoticed, the longer is kept.
    fn drop_repeats(&mut self) {
        let mut order =
            Vec::from_iter((0..self.strands.len()).filter(|&k| self.strands[k].is_shown()));
        order.sort_by_key(|&index| std::cmp::Reverse(self.strands[index].points.len()));
        for (rank, &index) in order.iter().enumerate() {
            if self.strands[index].points.len() < 2
                || self.is_repeat(index, |other| order[..rank].contains(&other))
            {
                self.strands[index].drop_tips();
            }
        }
    }

    /// In logarithms a branch only tends to the face, so it is given the branch point as its end.
    fn join_at_faces(&mut self) {
        let events = Vec::from_iter(self.shown().flatten().filter_map(|point| point.event));
        for strand in self.strands.iter_mut().filter(|strand| strand.is_shown()) {
            for side in 0..2 {
                let last = strand.inwards(side, 0);
                let meets = |&&index: &&usize| {
                    let event = &self.events[index];
                    event.kind.is_branch_point() && coincide(self.system, &event.point, last)
                };
                if matches!(strand.tips[side].end(), Some(CycleEnd::Bound(_)))
                    && last.event.is_none()
                    && let Some(&index) = events.iter().find(meets)
                {
                    strand.push(
                        side,
                        CyclePoint { event: Some(index), ..self.events[index].point.clone() },
                    );
                }
            }
        }
    }
}

/// Where the multipliers are unknown, nothing that was read at the same parameter can be trusted.
/// Such a stretch becomes one point of no known kind, marked where it meets a stable one.
fn mark_blind_stretches(points: &mut [CyclePoint], events: &mut Vec<Event>, width: f64) {
    let mut from = 0;
    while let Some(at) =
        (from..points.len()).find(|&k| points[k].growth.is_nan() && points[k].event.is_none())
    {
        let is_level = |&k: &usize| {
            let is_loop = |index: usize| matches!(events[index].kind, EventKind::Loop { .. });
            (points[k].parameter - points[at].parameter).abs() < BLIND * width
                && !points[k].event.is_some_and(is_loop)
        };
        let is_in =
            |k: &usize| is_level(k) || points[*k].growth.is_nan() && points[*k].event.is_none();
        let first = (from..at).rev().take_while(is_level).last().unwrap_or(at);
        let last = (at..points.len()).take_while(is_in).last().unwrap_or(at);
        // A stable stretch that leads in keeps its points.
        let first = (first..at).find(|&k| !points[k].stable && k > 0).unwrap_or(at);
        let last = (at..=last).rev().find(|&k| !points[k].stable).unwrap_or(at);
        for point in &mut points[first..=last] {
            (point.stable, point.event, point.growth) = (false, None, f64::NAN);
        }
        let is_stable = |k: usize| points.get(k).is_some_and(|point| point.stable);
        let marked = match [is_stable(first.wrapping_sub(1)), is_stable(last + 1)] {
            [true, true] if first < last => vec![first, last],
            [false, true] => vec![last],
            _ => vec![first],
        };
        // Both ends are at one parameter, and are one point.
        events.push(Event::at(EventKind::Undetermined, &points[marked[0]]));
        marked.into_iter().for_each(|k| points[k].event = Some(events.len() - 1));
        from = last + 1;
    }
}

/// Makes stability change only at events. Where it clearly changes with none, the point nearest to
/// the unit circle becomes one, of no known kind. A point whose multiplier is within the error of
/// the mesh takes the stability of the rest of its stretch.
fn account_for_stability(points: &mut [CyclePoint], events: &mut Vec<Event>) {
    let is_clear = |point: &CyclePoint| point.growth.abs() > CLEAR_OF_CIRCLE;
    let mut last_clear: Option<usize> = None;
    for k in 0..points.len() {
        if points[k].event.is_some() {
            last_clear = None;
        } else if is_clear(&points[k])
            && let Some(before) =
                last_clear.replace(k).filter(|&j| points[j].stable != points[k].stable)
        {
            let gap = |&j: &usize| points[j].growth.abs().to_bits();
            let point = &mut points[(before..=k).min_by_key(gap).unwrap_or(k)];
            (point.stable, point.event) = (false, Some(events.len()));
            events.push(Event::at(EventKind::Undetermined, point));
            last_clear = last_clear.filter(|_| points[k].event.is_none());
        }
    }
    for stretch in points.split_mut(|point| point.event.is_some()) {
        let Some(stable) = stretch.iter().find(|point| is_clear(point)).map(|own| own.stable)
        else {
            continue;
        };
        stretch
            .iter_mut()
            .filter(|point| !point.marginal && !point.growth.is_nan())
            .for_each(|point| point.stable = stable);
    }
}

/// Begins each orbit of a map at the iterate that continues the first of the orbit before. Where two
/// ways have met, they may have begun at different ones.
fn align_iterates(system: &System, points: &mut [CyclePoint]) {
    for k in 1..points.len() {
        let (before, states) = (&points[k - 1].states, &points[k].states);
        let gap = |&shift: &usize| {
            let pairs = before.iter().zip(states.iter().cycle().skip(shift));
            let apart = |(a, b): (&Vec<f64>, &Vec<f64>)| {
                scaled_distance(a, &system.beside(b, a), &system.natural)
            };
            pairs.map(apart).sum::<f64>().to_bits()
        };
        let shift = (0..states.len()).min_by_key(gap).unwrap_or(0);
        points[k].states.rotate_left(shift);
    }
}
