//! Watches an analysis: shows its progress on a terminal, and cancels it on Ctrl-C.

use std::io::{IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Language, Progress, Work};

/// Whatever is over sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);
/// A second Ctrl-C ends the program at once. One that comes sooner than this is the first again, as
/// when it is sent both to the program and to its group.
const INSISTING: Duration = Duration::from_millis(500);
pub const INTERRUPTED: u8 = 130;

pub struct Watch {
    pub work: Work,
    language: Language,
    began: Instant,
    ctrl_c: Arc<AtomicBool>,
    cancelled_at: Option<Instant>,
}

impl Watch {
    pub fn new(language: Language) -> Self {
        let ctrl_c = Arc::default();
        Self { work: Work::new(), language, began: Instant::now(), ctrl_c, cancelled_at: None }
    }

    pub fn catching_ctrl_c(self) -> Self {
        // If it cannot be caught, Ctrl-C ends the program and leaves the earlier files.
        let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&self.ctrl_c));
        self
    }

    /// Runs the analysis, with its progress on one line that is cleared afterwards.
    pub fn analysing<T>(&mut self, analysis: impl FnOnce() -> T) -> T {
        let language = self.language;
        self.showing(|work| line(work.activity(language), work.progress()), analysis)
    }

    /// The same for the figures and files, which are finished even after a Ctrl-C.
    pub fn drawing<T>(&mut self, draw: impl FnOnce() -> T) -> T {
        let activity = if self.language == Language::Spanish { "dibujando" } else { "drawing" };
        self.showing(|_| activity.to_owned(), draw)
    }

    fn showing<T>(
        &mut self,
        describe: impl Fn(&Work) -> String + Sync,
        task: impl FnOnce() -> T,
    ) -> T {
        let (is_terminal, mut shown) = (std::io::stderr().is_terminal(), String::new());
        let look = |work: &Work| {
            if self.ctrl_c.swap(false, Ordering::Relaxed) {
                work.cancel();
                if self.cancelled_at.get_or_insert_with(Instant::now).elapsed() > INSISTING {
                    std::process::exit(INTERRUPTED.into());
                }
            }
            if is_terminal && self.began.elapsed() > QUIET {
                replace(
                    &mut shown,
                    format!("{} s  {}", self.began.elapsed().as_secs(), describe(work)),
                );
            }
        };
        let result = self.work.watch(look, task);
        replace(&mut shown, String::new());
        result
    }
}

fn line(activity: &str, Progress { done, total, .. }: Progress) -> String {
    const WIDTH: usize = 30;
    match total {
        Some(total @ 1..) => format!(
            "{activity} [{:WIDTH$}] {:3}%",
            "#".repeat(WIDTH * done / total),
            100 * done / total
        ),
        _ if done > 0 => format!("{activity}: {done}"),
        _ => activity.to_owned(),
    }
}

/// Writes a line over the one that is shown. One that cannot be shown is no reason to stop.
fn replace(shown: &mut String, line: String) {
    if line != *shown {
        let _ = write!(std::io::stderr(), "\r{:1$}\r{line}", "", shown.chars().count());
        *shown = line;
    }
}
