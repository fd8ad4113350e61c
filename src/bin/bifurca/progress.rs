//! A progress bar on standard error, when that is a terminal.

use std::io::{IsTerminal, Write};

const WIDTH: usize = 30;

/// Shows that `done` of `total` parts are done, and clears the line when all are.
pub fn show(done: usize, total: usize) {
    let mut terminal = std::io::stderr().lock();
    if terminal.is_terminal() {
        let line =
            format!("[{:WIDTH$}] {:3}%", "#".repeat(WIDTH * done / total), 100 * done / total);
        // A bar that cannot be shown is no reason to stop.
        let _ = if done < total {
            write!(terminal, "\r{line}")
        } else {
            write!(terminal, "\r{}\r", " ".repeat(line.len()))
        };
    }
}
