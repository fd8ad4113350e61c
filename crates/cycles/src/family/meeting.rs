//! Where strands meet each other or themselves, and which orbits are known already.

use super::Family;
use super::strand::{Place, Status, Tip};
use crate::compare::{are_one, between, coincide, passes, runs_into, straddle};
use crate::{CycleEnd, CyclePoint, Event};

impl Family<'_> {
    pub(super) fn add_point(
        &mut self,
        (index, side): Place,
        mut point: CyclePoint,
        event: Option<Event>,
    ) {
        point.event = event.map(|event| self.register(event));
        // In the noise around a branch point, several samples may lead to it.
        let strand = &mut self.strands[index];
        let earlier = (0..strand.points.len()).map(|k| strand.inwards(side, k));
        let mut beside = earlier.take_while(|other| coincide(self.system, other, &point));
        if point.event.is_none() || !beside.any(|other| other.event == point.event) {
            strand.push(side, point);
        }
    }

    /// A branch point is met on both of its branches. A pitchfork is known best from the branch
    /// that passes straight through it.
    fn register(&mut self, event: Event) -> usize {
        let same = |known: &Event| {
            known.kind.is_branch_point()
                && event.kind.is_branch_point()
                && coincide(self.system, &known.point, &event.point)
        };
        let Some(index) = self.events.iter().position(same) else {
            self.events.push(event);
            return self.events.len() - 1;
        };
        let known = &mut self.events[index];
        if known.criticality.is_none() && event.criticality.is_some() {
            *known = Event { new_branch: known.new_branch.take(), ..event };
        }
        index
    }

    /// The unfinished tip, of any strand, that a step from here to this point runs into.
    pub(super) fn tip_met(&self, (index, side): Place, next: &CyclePoint) -> Option<Place> {
        let own = &self.strands[index];
        let is_met = |&(other, end): &Place| {
            let strand = &self.strands[other];
            strand.status == Status::Begun
                && matches!(
                    strand.tips[end].end(),
                    None | Some(CycleEnd::Stalled | CycleEnd::TooLong)
                )
                && (other, end) != (index, side)
                && strand.points.len() > if other == index { 6 } else { 1 }
                && strand.coordinates.kept == own.coordinates.kept
                && runs_into(
                    self.system,
                    [own.inwards(side, 0), next],
                    [0, 2].map(|k| strand.inwards(end, k)),
                )
        };
        (0..self.strands.len()).flat_map(|other| [(other, 0), (other, 1)]).find(is_met)
    }

    /// Closes a strand that has come round to one of its own bifurcations, from the same side. Where
    /// its steps are long beside its bends, it may have passed its start unnoticed.
    pub(super) fn close_at(&mut self, (index, side): Place, event: &Event) -> bool {
        let strand = &mut self.strands[index];
        let is_start = |&back: &usize| {
            let point = strand.inwards(side, back);
            point.event.is_some_and(|known| are_one(self.system, &self.events[known], event))
                && straddle(self.system, point, [0, back - 1].map(|k| strand.inwards(side, k)))
        };
        let Some(back) = (4..strand.points.len()).find(is_start) else { return false };
        strand.points = (0..=back).chain([0]).map(|k| strand.inwards(side, k).clone()).collect();
        strand.tips = [Tip::Joined(CycleEnd::Closed), Tip::Joined(CycleEnd::Closed)];
        true
    }

    /// Makes one branch of two whose tips have met, or closes one whose own have.
    pub(super) fn splice(&mut self, (index, side): Place, (other, end): Place) {
        let closed = || [Tip::Joined(CycleEnd::Closed), Tip::Joined(CycleEnd::Closed)];
        if other == index {
            let strand = &mut self.strands[index];
            strand.push(side, strand.inwards(end, 0).clone());
            strand.tips = closed();
            return;
        }
        let Ok([own, theirs]) = self.strands.get_disjoint_mut([index, other]) else { return };
        if end == side {
            theirs.reverse();
        }
        let at = side * own.points.len();
        own.points.splice(at..at, theirs.points.drain(..));
        std::mem::swap(&mut own.tips[side], &mut theirs.tips[side]);
        own.origin = own.origin.min(theirs.origin);
        own.is_sought &= theirs.is_sought;
        theirs.drop_tips();
    }

    pub(super) fn is_known(&self, point: &CyclePoint) -> bool {
        self.shown().any(|points| passes(self.system, points, point))
    }

    /// Whether the point, whose moments have this error, lies on a stable part of these.
    pub(super) fn attracts_on(
        &self,
        points: &[CyclePoint],
        point: &CyclePoint,
        error: f64,
    ) -> bool {
        let mut stable = points.windows(2).filter(|pair| pair[0].stable || pair[1].stable);
        stable.any(|pair| between(self.system, [&pair[0], &pair[1]], point, error))
    }

    pub(super) fn shown(&self) -> impl Iterator<Item = &[CyclePoint]> + Clone {
        self.strands.iter().filter(|strand| strand.is_shown()).map(|strand| &strand.points[..])
    }

    /// Whether nearly all of a strand lies on the shown ones `among` these, or one has all its
    /// bifurcations.
    pub(super) fn is_repeat(&self, index: usize, among: impl Fn(usize) -> bool) -> bool {
        let points = &self.strands[index].points;
        let others =
            (0..self.strands.len()).filter(|&other| among(other) && self.strands[other].is_shown());
        let is_crossed_by = |[a, b]: [usize; 2]| {
            let (own, theirs) = (&self.strands[a], &self.strands[b]);
            own.crosses.is_some()
                && own.crosses != theirs.crosses
                && theirs.points.iter().any(|point| point.event == own.crosses)
        };
        let others = others
            .filter(|&other| !is_crossed_by([index, other]) && !is_crossed_by([other, index]));
        let others = Vec::from_iter(others.map(|other| &self.strands[other].points));
        let is_new = |k: &usize| {
            let point = &points[(2 * k + 1) * points.len() / 20];
            !others.iter().any(|other| passes(self.system, other, point))
        };
        let events = |points: &[CyclePoint]| {
            let all = points.iter().filter_map(|point| Some(&self.events[point.event?]));
            Vec::from_iter(all.filter(|event| !event.kind.is_branch_point()))
        };
        let (own, is_whole) =
            (events(points), self.strands[index].tips.iter().all(|tip| tip.end().is_some()));
        let has_them_all = |other: &&Vec<CyclePoint>| {
            let theirs = events(other);
            own.iter().all(|event| theirs.iter().any(|known| are_one(self.system, known, event)))
        };
        (is_whole && !own.is_empty() && others.iter().any(has_them_all))
            || (points.len() > 4 && (0..10).filter(is_new).nth(1).is_none())
    }

    /// Whether two branches pass through this event, or one does so twice.
    pub(super) fn is_crossed(&self, event: usize) -> bool {
        let visits = |points: &[CyclePoint]| {
            let marked = points.iter().filter(|point| point.event == Some(event)).count();
            marked.max(usize::from(passes(self.system, points, &self.events[event].point)))
        };
        self.shown().map(visits).sum::<usize>() > 1
    }
}
