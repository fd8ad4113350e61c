//! Which branch is followed next, and on which thread.
//!
//! Stints are taken up one at a time, in an order that depends only on the work counted so far.
//! Other threads compute the stints of the branches that are next in line, ahead of their turn. So
//! the result is the same on any number of threads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bifurca_base::Stage;
use rayon::prelude::*;

use super::Family;
use super::strand::{Lead, Origin, Place, Status, Strand, Tip};
use crate::compare::passes;
use crate::tolerance::branch::MOMENT_ERROR;
use crate::way::Stint;
use crate::{CycleEnd, CyclePoint};

/// A stable way gives up its turn each time that its work passes this part of the allowance, and
/// then four times as much, and so on.
const FIRST_TURN: f64 = 1.0 / 16.0;
/// The work of an unstable way counts this many times, on a primary branch and on any other.
const UNSTABLE_WEIGHTS: [usize; 2] = [2, 16];
/// Of the allowance. A branch that was sought is left once it has been unstable for so long.
const UNSTABLE_RUN: f64 = 1.0 / 40.0;
/// Once this part of the allowance is spent, what was sought is followed only while it is stable:
/// while other branches are unfinished, and afterwards.
const OPTIONAL_UNTIL: [f64; 2] = [0.6, 0.85];
/// No prospect is begun once this part of the allowance is spent, so that all can be finished.
const PROSPECTS_UNTIL: f64 = 0.5;
/// The intervals that are linearised before the threads meet again: some ten milliseconds.
const BATCH: usize = 5000;
/// Times the effort. A way of more stints would fill the saved file.
const MOST_STINTS: f64 = 1200.0;

impl<'a> Family<'a> {
    /// Follows every way for its first two turns, until this part of the allowance is spent.
    pub(super) fn follow_cheap(&mut self, part: f64) {
        self.follow(1, (part * self.allowance as f64) as usize);
    }

    pub(super) fn follow_all(&mut self) {
        self.follow(usize::MAX, self.allowance);
    }

    fn follow(&mut self, last_turn: usize, until: usize) {
        while self.spent < until && !self.system.work.is_cancelled() {
            let line = self.in_line(last_turn);
            let Some(&(index, side)) = line.first() else { return };
            if !self.begin(index) {
                continue;
            }
            if self.lead((index, side)).is_some_and(|lead| lead.ahead.is_empty()) {
                self.compute(&line);
            }
            if let Some(stint) = self.lead((index, side)).and_then(|lead| lead.ahead.pop_front()) {
                self.take_up((index, side), stint);
            }
        }
    }

    pub(super) fn has_work_for_prospects(&self) -> bool {
        (self.spent as f64) < PROSPECTS_UNTIL * self.allowance as f64
    }

    fn lead(&mut self, (index, side): Place) -> Option<&mut Lead<'a>> {
        match &mut self.strands[index].tips[side] {
            Tip::Open(lead) => Some(lead),
            _ => None,
        }
    }

    /// The open tips, the most pressing first.
    fn in_line(&self, last_turn: usize) -> Vec<Place> {
        let is_open = |strand: &Strand| {
            !strand.is_sought && strand.tips.iter().any(|tip| tip.end().is_none())
        };
        let optional_until = OPTIONAL_UNTIL[usize::from(!self.strands.iter().any(is_open))];
        let turn = |(index, side): Place| {
            let strand = &self.strands[index];
            let Tip::Open(lead) = &strand.tips[side] else { return None };
            let share = lead.spent as f64 / self.allowance as f64 / FIRST_TURN;
            let turn = (share.log(4.0) + 1.0) as usize;
            // What was sought stops short of the allowance, so that its stable parts can be finished.
            let is_optional =
                strand.is_sought && !(strand.status == Status::Begun && strand.is_stable_at(side));
            let is_left = lead.spent_unstable as f64 > UNSTABLE_RUN * self.allowance as f64
                || self.spent as f64 > optional_until * self.allowance as f64;
            let turn = turn + usize::from(strand.is_sought && !strand.is_stable_at(side));
            match strand.origin {
                _ if is_optional && is_left => None,
                Origin::Primary | Origin::Found => Some(turn),
                Origin::Cascade | Origin::FoundInCascade => Some(turn + 1),
                Origin::Prospect => self.has_work_for_prospects().then_some(3),
            }
        };
        let places = (0..self.strands.len()).flat_map(|index| [(index, 1), (index, 0)]);
        let mut line = Vec::from_iter(places.filter_map(|place| Some((turn(place)?, place))));
        line.retain(|own| own.0 <= last_turn);
        line.sort_by_key(|&(turn, (index, _))| (turn, self.strands[index].origin));
        line.into_iter().map(|own| own.1).collect()
    }

    /// Whether the strand is to be followed. One that was waiting may have been reached meanwhile.
    fn begin(&mut self, index: usize) -> bool {
        let strand = &self.strands[index];
        let first = strand.inwards(1, 0);
        let is_needless = match strand.status {
            Status::Begun => return true,
            Status::Crossing(event) => self.is_crossed(event),
            Status::Seed if strand.origin == Origin::Prospect => {
                self.strands.iter().any(|other| passes(self.system, &other.points, first))
            }
            Status::Seed if strand.origin != Origin::Primary && first.stable => {
                let is_over = |status| matches!(status, Status::Begun | Status::Dropped);
                let mut known = self.strands.iter().filter(|other| is_over(other.status));
                known.any(|other| self.attracts_on(&other.points, first, MOMENT_ERROR))
            }
            _ => self.is_known(first),
        };
        match is_needless {
            true => self.strands[index].drop_tips(),
            false => self.strands[index].status = Status::Begun,
        }
        !is_needless
    }

    /// Computes a batch of stints for the first in line, and meanwhile some for the next.
    fn compute(&mut self, line: &[Place]) {
        let (equilibria, done) = (&self.equilibria.bifurcations, AtomicBool::new(false));
        let is_over = |lead: &Lead| lead.ahead.back().is_some_and(|stint| stint.terminus.is_some());
        let tips = self.strands.iter_mut().enumerate().flat_map(|(index, strand)| {
            strand.tips.iter_mut().enumerate().map(move |(side, tip)| ((index, side), tip))
        });
        let mut leads = Vec::from_iter(tips.filter_map(|(place, tip)| match tip {
            Tip::Open(lead) if !is_over(lead) => {
                Some((line.iter().position(|&own| own == place)?, lead))
            }
            _ => None,
        }));
        leads.sort_by_key(|own| own.0);
        leads.truncate(rayon::current_num_threads());
        leads.par_iter_mut().for_each(|(rank, lead)| {
            let mut cost = 0;
            while !is_over(lead) && !done.load(Relaxed) && (*rank > 0 || cost < BATCH) {
                let stint = lead.way.stint(equilibria);
                cost += stint.cost;
                lead.ahead.push_back(stint);
                // This thread may be the one that has to compute the first, afterwards.
                if cost > 4 * BATCH {
                    break;
                }
            }
            done.fetch_or(*rank == 0, Relaxed);
        });
    }

    fn take_up(&mut self, (index, side): Place, Stint { record, terminus, cost }: Stint<'a>) {
        let most = (MOST_STINTS * self.scope.effort) as usize;
        self.spent += cost;
        let strand = &self.strands[index];
        let is_stable = strand.is_stable_at(side);
        let weight = if is_stable {
            1
        } else {
            UNSTABLE_WEIGHTS[usize::from(strand.origin != Origin::Primary)]
        };
        let Some(lead) = self.lead((index, side)) else { return };
        (lead.spent, lead.stints) = (lead.spent + weight * cost, lead.stints + 1);
        lead.spent_unstable = if is_stable { 0 } else { lead.spent_unstable + cost };
        let (stints, cut) =
            (lead.stints, (lead.stints > most).then(|| Tip::Joined(CycleEnd::TooLong)));
        let mut end = terminus.map(|terminus| Tip::Ended(Box::new(terminus))).or(cut);
        for (point, event) in record.0 {
            if let Some(other) = self.tip_met((index, side), &point) {
                self.splice((index, side), other);
                end = None;
                break;
            }
            if event.as_ref().is_some_and(|event| self.close_at((index, side), event)) {
                end = None;
                break;
            }
            self.add_point((index, side), point, event);
        }
        let has_ended = end.is_some();
        if let Some(end) = end {
            self.strands[index].tips[side] = end;
            self.system.work.advance(Stage::Cycles, 1);
        }
        let strand = &mut self.strands[index];
        if strand.origin == Origin::Prospect
            && strand.points.iter().any(CyclePoint::is_clearly_stable)
        {
            strand.origin = Origin::Found;
        }
        // A branch that retraces a known one shows it soon.
        if (stints == 3 || has_ended) && self.is_repeat(index, |other| other != index) {
            return self.strands[index].drop_tips();
        }
        if self.strands[index].is_shown() {
            self.branch_out(index);
        }
    }
}
