//! Why an analysis gives no result.

use bifurca_model::{InputError, Problem};

/// Why an analysis gives no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model, or what was asked of it, has a mistake.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The analysis has no meaning for this model. The text says why.
    #[error("{0}")]
    NotApplicable(String),
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Input(Problem::Invalid(message.into()).into())
    }
}
