//! Writes files whole or not at all.
//!
//! Every file is first written under a temporary name. Only when all are complete are they renamed
//! over the earlier ones, so a full disk or an interrupt leaves those as they were.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Saved;
use crate::result::Outcome;
use signal_hook::consts::{SIGINT, SIGTERM};

#[derive(Debug, thiserror::Error)]
#[error("cannot write {path}: {cause}; earlier results are untouched", path = .path.display())]
pub struct SaveError {
    path: PathBuf,
    cause: io::Error,
}

impl SaveError {
    pub fn is_interrupt(&self) -> bool {
        self.cause.kind() == io::ErrorKind::Interrupted
    }
}

/// What the files of a result are called. An interrupted one replaces only another like it.
pub fn name_for(outcome: &Outcome, folder: &Path) -> String {
    let name = outcome.command();
    let may_replace = || match std::fs::read_to_string(folder.join(format!("{name}.json"))) {
        Ok(json) => Saved::from_json(name, &json)
            .is_ok_and(|earlier| earlier.outcome.header().is_cancelled()),
        Err(error) => error.kind() == io::ErrorKind::NotFound,
    };
    if !outcome.header().is_cancelled() || may_replace() {
        name.to_owned()
    } else {
        format!("{name}-interrupted")
    }
}

/// Saves the named files in `folder`, and gives their paths.
pub fn save(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<Vec<PathBuf>, SaveError> {
    let failed = |path: &Path| {
        let path = path.to_owned();
        move |cause| SaveError { path, cause }
    };
    std::fs::create_dir_all(folder).map_err(failed(folder))?;
    // From here on Ctrl-C lets the save finish. A request to terminate is only noted, so that the
    // temporary files can be removed. A file-size limit fails the write like a full disk.
    let interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(SIGTERM, Arc::clone(&interrupted)).map_err(failed(folder))?;
    signal_hook::flag::register(SIGINT, Arc::default()).map_err(failed(folder))?;
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())
        .map_err(failed(folder))?;

    let mut staged = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let stage = || {
            if path.is_dir() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            let mut file = builder
                .prefix(".bifurca-")
                .tempfile_in(folder)
                .map_err(|error| io::Error::from(error.kind()))?;
            file.as_file_mut().write_all(bytes)?;
            if interrupted.load(Ordering::Relaxed) {
                Err(io::ErrorKind::Interrupted.into())
            } else {
                Ok(file)
            }
        };
        staged.push(({ stage }().map_err(failed(&path))?, path));
    }
    staged
        .into_iter()
        .map(|(file, path)| {
            file.persist(&path).map(|_| path.clone()).map_err(|error| failed(&path)(error.error))
        })
        .collect()
}
