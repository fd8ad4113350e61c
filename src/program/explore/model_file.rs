//! The one file that the page may read and write.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use bifurca_model::Source;
use serde::Serialize;

pub struct ModelFile {
    path: PathBuf,
    /// Held from the check of a version to the end of the write.
    saving: Mutex<()>,
}

#[derive(Serialize)]
pub struct Contents {
    name: String,
    text: String,
    /// It changes whenever the text does.
    version: String,
}

pub enum Refusal {
    /// The file is no longer what the page last saw.
    Changed,
    Failed(String),
}

impl ModelFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, saving: Mutex::default() }
    }

    /// A file that does not exist is empty.
    pub fn read(&self) -> Result<Contents, String> {
        let name = self.path.display().to_string();
        let text = match self.path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            _ => Some(Source::open(&self.path).map_err(|error| error.to_string())?.text),
        };
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        Ok(Contents {
            name,
            text: text.as_deref().unwrap_or_default().to_owned(),
            version: format!("{:x}", hasher.finish()),
        })
    }

    /// Replaces it whole, as UTF-8, if it still has the version that was `seen`.
    pub fn save(&self, text: &str, seen: &str) -> Result<Contents, Refusal> {
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let failed = |error: std::io::Error| {
            Refusal::Failed(format!("cannot write {}: {}", self.path.display(), error.kind()))
        };
        // A link stays one, and its target is what changes.
        let target = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let folder =
            target.parent().filter(|own| !own.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut staged = builder.prefix(".bifurca-").tempfile_in(folder).map_err(failed)?;
        staged.write_all(text.as_bytes()).map_err(failed)?;
        if let Ok(permissions) = target.metadata().map(|own| own.permissions()) {
            if permissions.readonly() {
                return Err(failed(ErrorKind::PermissionDenied.into()));
            }
            staged.as_file().set_permissions(permissions).map_err(failed)?;
        }
        if self.read().map_err(Refusal::Failed)?.version != seen {
            return Err(Refusal::Changed);
        }
        staged.persist(&target).map_err(|error| failed(error.error))?;
        self.read().map_err(Refusal::Failed)
    }
}
