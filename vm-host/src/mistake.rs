//! Mistakes in what people write besides programs: listings, descriptions, stimuli and commands.

use std::ops::Range;
use std::path::Path;

use smidge_compiler::diagnostic::{self, Diagnostic, closest};
use smidge_compiler::source::{Sources, Span};

use crate::exit::Exit;

/// What is wrong with a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub range: Range<usize>,
}

impl Mistake {
    /// Shows it in its place in `text`, the contents of the file at `path`.
    pub(crate) fn report(self, path: &Path, text: &str) -> anyhow::Error {
        let mut sources = Sources::default();
        let file = sources.add_text(path.display().to_string(), text);
        let span = Span { file, start: self.range.start as u32, end: self.range.end as u32 };
        diagnostic::report(&[Diagnostic::error(span, self.message)], &sources);
        Exit::FAILURE.into()
    }
}

/// The end of a message about the unknown `word`, if one of the `known` is much like it.
pub fn suggestion(word: &str, known: impl IntoIterator<Item: AsRef<str>>) -> Option<String> {
    closest(word, known).map(|near| format!("; did you mean `{}`?", near.as_ref()))
}
