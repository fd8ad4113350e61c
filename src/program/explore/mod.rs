//! `bifurca explore`: a page with sliders, served on this computer alone.
//!
//! The page reaches the analyses through one call, [`Session::answer`], which knows nothing of HTTP or of files.

mod archive;
mod model_file;
mod question;
mod server;
mod session;
mod view;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use clap::Args;

use crate::program::{Failure, print};
use model_file::ModelFile;
use session::Session;

#[derive(Debug, Args)]
pub struct Flags {
    /// The model's file, which the page follows and can save; it need not exist yet [default: a model of the gallery]
    model: Option<PathBuf>,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Prints the address without opening a browser
    #[arg(long)]
    no_open: bool,
}

pub fn explore(flags: &Flags) -> Result<(), Failure> {
    let file = flags.model.clone().map(ModelFile::new);
    file.iter().try_for_each(|own| own.read().map(drop)).map_err(Failure::Usage)?;
    let (address, server) = server::start(flags.port.unwrap_or(0), Session::default(), file)
        .map_err(|error| {
            Failure::Usage(format!("cannot serve the page: {error}; try another --port"))
        })?;
    print(&format!("{address}\nOpen that address in a browser. Ctrl-C ends the program.\n"))?;
    if !flags.no_open {
        open_in_browser(&address);
    }
    server.join().map_err(|error| Failure::Usage(error.to_string()))
}

/// Where that fails, the address has been printed.
fn open_in_browser(address: &str) {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut command = Command::new(opener);
    command.arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    std::thread::spawn(move || command.status());
}
