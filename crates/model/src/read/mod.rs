//! Readers: text in, a [`Draft`] out.

mod expression;
mod ron_file;
mod ron_slips;
mod tokens;

pub(crate) use expression::{Dialect, parse};
pub(crate) use tokens::{canonical_name, is_name};

use crate::source::check_size;
use crate::{Draft, InputError, Source};

/// Reads a model file. Places in the draft refer to the source that is returned with it, in
/// which look-alike characters have been replaced one for one.
pub(crate) fn read(source: Source) -> Result<(Draft, Source), InputError> {
    check_size(source.text.len())?;
    let source = Source { text: ron_slips::straighten(&source.text), ..source };
    match ron_file::read(&source) {
        Ok(draft) => Ok((draft, source)),
        Err(fault) => Err(source.error(fault)),
    }
}
