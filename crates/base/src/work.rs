//! The handle on a long computation.
//!
//! Once it is cancelled, each elementary step fails at once: a correction, a spectrum, a step in
//! time. What is concluded from such failures means nothing, so a caller keeps a piece of its
//! result only if that was finished first. [`Work::attempt`] and [`Work::amend`] do this.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What an analysis is doing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Compiling the equations.
    #[default]
    Preparing,
    /// Finding equilibria, and following their branches.
    Equilibria,
    /// Following branches of periodic orbits.
    Cycles,
    /// Following bifurcation curves in two parameters.
    Curves,
    /// Computing R0, and what follows from it.
    R0,
    /// Following solutions in time.
    Solutions,
    /// Deriving formulas and theorems.
    Theorems,
}

/// How far an analysis has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// How many parts of that are done.
    pub done: usize,
    /// How many parts there are, if that is known beforehand.
    pub total: Option<usize>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
}

/// The cancellation, the progress and the allowance of a computation. Its clones are the same handle.
#[derive(Debug, Clone, Default)]
pub struct Work {
    shared: Arc<Shared>,
    /// In a unit that the computation chooses. Unlike a time limit, it gives the same result on
    /// every machine.
    allowance: Option<usize>,
    spent: Arc<AtomicUsize>,
}

impl Work {
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    /// What `compute` gives, if it finishes before any cancellation.
    pub fn attempt<T>(&self, compute: impl FnOnce() -> T) -> Option<T> {
        (!self.is_cancelled()).then(compute).filter(|_| !self.is_cancelled())
    }

    /// Changes `result` wholly, or not at all if that is cancelled.
    pub fn amend<T: Clone>(&self, result: &mut T, change: impl FnOnce(&mut T)) {
        let before = result.clone();
        if self.attempt(|| change(result)).is_none() {
            *result = before;
        }
    }

    /// The same computation, for a part that has an allowance of its own.
    pub fn allowing(&self, allowance: usize) -> Self {
        Self { shared: self.shared.clone(), allowance: Some(allowance), spent: Arc::default() }
    }

    pub fn spend(&self, amount: usize) {
        self.spent.fetch_add(amount, Relaxed);
    }

    pub fn spent(&self) -> usize {
        self.spent.load(Relaxed)
    }

    /// Gives the whole allowance again.
    pub fn renew(&self) {
        self.spent.store(0, Relaxed);
    }

    /// Whether it must stop: the allowance is overspent, or it is cancelled.
    pub fn is_exhausted(&self) -> bool {
        self.is_cancelled() || self.allowance.is_some_and(|most| self.spent.load(Relaxed) > most)
    }

    pub fn progress(&self) -> Progress {
        *self.locked_progress()
    }

    /// Begins a stage, of this many parts if that is known.
    pub fn begin(&self, stage: Stage, total: Option<usize>) {
        *self.locked_progress() = Progress { stage, done: 0, total };
    }

    /// Counts parts of this stage as done. Within another stage, such as the cuts of a diagram in
    /// two parameters, they do not count.
    pub fn advance(&self, stage: Stage, parts: usize) {
        let mut progress = self.locked_progress();
        progress.done += if progress.stage == stage { parts } else { 0 };
    }

    fn locked_progress(&self) -> MutexGuard<'_, Progress> {
        self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_that_is_cancelled_midway_is_undone() {
        let (work, mut list) = (Work::default(), vec![1]);
        work.amend(&mut list, |list| list.push(2));
        work.amend(&mut list, |list| {
            list.push(3);
            work.cancel();
        });
        assert_eq!(list, [1, 2]);
        assert_eq!(work.attempt(|| unreachable!()), None::<()>);
    }

    #[test]
    fn a_part_has_its_own_allowance_and_the_cancellation_of_the_whole() {
        let whole = Work::default();
        let [spender, other] = [0, 1].map(|_| whole.allowing(10));
        spender.spend(10);
        assert!(!spender.is_exhausted());
        spender.spend(1);
        assert!(spender.is_exhausted() && !other.is_exhausted() && !whole.is_exhausted());
        whole.cancel();
        assert!(other.is_exhausted());
    }
}
