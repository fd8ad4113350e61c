//! A branch while it is being followed.

use std::collections::VecDeque;

use crate::coordinates::Coordinates;
use crate::way::{Stint, Terminus, Way};
use crate::{CycleEnd, CyclePoint};

/// Where a branch comes from, in the order in which such branches are followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    /// From an equilibrium or a forcing.
    Primary,
    /// From a search.
    Found,
    /// From the doubling of a cycle.
    Cascade,
    /// From a search, and likely to be reached by a doubling first.
    FoundInCascade,
    /// From an unstable orbit. It is shown only once part of it is stable.
    Prospect,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    /// Not yet begun, at the point where it is born. Another branch may arrive there first.
    Birth,
    /// The same, beyond the doublings that were asked for.
    Withheld,
    /// Not yet begun, at an orbit that may lie on a known branch.
    Seed,
    /// Not yet begun, beside the branch point with this index.
    Crossing(usize),
    Begun,
    /// It repeats another, or is not wanted.
    Dropped,
}

pub(super) enum Tip<'a> {
    Open(Box<Lead<'a>>),
    /// At a birth, or back at the start.
    Joined(CycleEnd),
    Ended(Box<Terminus<'a>>),
}

/// A way, with what has been computed of it and not yet taken up.
pub(super) struct Lead<'a> {
    pub way: Way<'a>,
    pub ahead: VecDeque<Stint<'a>>,
    /// How many stints have been taken up, and their cost, with unstable ones weighing more.
    pub stints: usize,
    pub spent: usize,
    /// The cost of those since it was last stable.
    pub spent_unstable: usize,
}

/// A strand's index, and 0 for the tip before its first point or 1 for that after its last.
pub(super) type Place = (usize, usize);

pub(super) struct Strand<'a> {
    pub coordinates: Coordinates<'a>,
    pub points: Vec<CyclePoint>,
    pub tips: [Tip<'a>; 2],
    pub origin: Origin,
    /// Whether it, or a branch that it comes from, was found by seeking. Its unstable parts are then
    /// followed only while that is cheap.
    pub is_sought: bool,
    pub status: Status,
    /// The branch point from which it crosses another. It may stay close to that one all along.
    pub crosses: Option<usize>,
}

impl<'a> Tip<'a> {
    pub fn open(way: Way<'a>) -> Self {
        Self::Open(Box::new(Lead {
            way,
            ahead: VecDeque::new(),
            stints: 0,
            spent: 0,
            spent_unstable: 0,
        }))
    }

    /// Why the branch ends here, if it does.
    pub fn end(&self) -> Option<CycleEnd> {
        match self {
            Self::Open(_) => None,
            Self::Joined(end) => Some(*end),
            Self::Ended(terminus) => Some(terminus.end),
        }
    }
}

impl Strand<'_> {
    pub fn is_shown(&self) -> bool {
        self.status == Status::Begun && self.origin != Origin::Prospect
    }

    pub fn is_stable_at(&self, side: usize) -> bool {
        (0..2).any(|k| self.inwards(side, k).stable)
    }

    /// The point so many in from a tip, or the farthest there is.
    pub fn inwards(&self, side: usize, count: usize) -> &CyclePoint {
        let (last, count) = (self.points.len() - 1, count.min(self.points.len() - 1));
        &self.points[if side == 0 { count } else { last - count }]
    }

    pub fn push(&mut self, side: usize, point: CyclePoint) {
        self.points.insert(side * self.points.len(), point);
    }

    pub fn reverse(&mut self) {
        self.points.reverse();
        self.tips.reverse();
    }

    /// Keeps its points, so that its orbits are not taken up again.
    pub fn drop_tips(&mut self) {
        self.status = Status::Dropped;
        self.tips = [Tip::Joined(CycleEnd::Closed), Tip::Joined(CycleEnd::Closed)];
    }
}
