//! Reads the text files that a command is given.

use std::path::Path;

use smidge_compiler::source::{self, DOUBT, Text};

use crate::exit::note;

/// The text of the file at `path`, however it was saved.
pub fn read_text(path: &Path) -> anyhow::Result<String> {
    let Text { text, doubtful } = source::read_text(path).map_err(anyhow::Error::msg)?;
    if let Some(offset) = doubtful {
        let line = text[..offset].matches('\n').count() + 1;
        note(format_args!("{}:{line}: warning: {DOUBT}", path.display()));
    }
    Ok(text)
}
