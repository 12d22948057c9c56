//! Mistakes in what people write besides programs: listings, descriptions, stimuli and commands.

use std::ops::Range;

use smidge_compiler::diagnostic::{Diagnostic, closest};
use smidge_compiler::source::{Sources, Span};

/// What is wrong with a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub range: Range<usize>,
}

impl Mistake {
    /// Shows it in its place in `text`, the contents of the file called `name`.
    pub fn render(self, name: &str, text: &str, colour: bool) -> String {
        let mut sources = Sources::default();
        let file = sources.add_text(name, text);
        let span = Span { file, start: self.range.start as u32, end: self.range.end as u32 };
        Diagnostic::error(span, self.message).render(&sources, colour)
    }
}

/// The end of a message about the unknown `word`, if one of the `known` is much like it.
pub fn suggestion(word: &str, known: impl IntoIterator<Item: AsRef<str>>) -> Option<String> {
    closest(word, known).map(|near| format!("; did you mean `{}`?", near.as_ref()))
}
