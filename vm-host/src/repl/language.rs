//! What differs between a session in Scheme and one in BASIC.

use std::ops::Range;
use std::path::Path;

use smidge_compiler::basic::{Entry, classify};
use smidge_compiler::scheme::complete_forms;

/// The language of a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Each form is an input.
    Scheme,
    /// Each line is an input, or each block of lines.
    Basic,
}

impl Language {
    /// The language that a file's name promises.
    pub fn of(path: &Path) -> Self {
        if smidge_compiler::source::is_basic(path) { Self::Basic } else { Self::Scheme }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Scheme => "Scheme",
            Self::Basic => "BASIC",
        }
    }

    /// A name that the compiler takes for a file in this language.
    pub(super) fn file_name(self, stem: &str) -> String {
        match self {
            Self::Scheme => stem.into(),
            Self::Basic => format!("{stem}.bas"),
        }
    }

    /// The prompts for an input's first line and for its others.
    pub(super) fn prompts(self) -> [&'static str; 2] {
        match self {
            Self::Scheme => ["smidge> ", "   ...> "],
            Self::Basic => ["basic> ", "  ...> "],
        }
    }

    /// Where each input in `text` is, and whether an unfinished one follows.
    pub(super) fn entries(self, text: &str) -> (Vec<Range<usize>>, bool) {
        match self {
            Self::Scheme => complete_forms(text),
            Self::Basic if classify(text) == Entry::Unfinished => (Vec::new(), true),
            Self::Basic => {
                (Vec::from_iter((!text.trim().is_empty()).then_some(0..text.len())), false)
            }
        }
    }
}
