//! What an editor asks about a Scheme or BASIC program, answered by the compiler itself.
//!
//! `smidge lsp` and the page both translate to and from this. It keeps nothing between two
//! questions: a compilation is quick enough to repeat. This crate is no promised interface, and
//! may change in any release.

mod basic;
mod check;
mod names;
mod position;
mod scheme;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use check::{Built, Problem, Report, Size};
pub use names::{Completions, Help, Kind};
pub use position::{Place, Position, Range};
use smidge_compiler::source::{Sources, Span, identity};
use smidge_compiler::{Context, Options};

/// One file as an editor has it, and what it takes to compile it.
#[derive(Clone, Debug)]
pub struct Document {
    /// The file.
    pub path: PathBuf,
    /// The main file of the program that it is part of, which is often itself.
    pub program: PathBuf,
    /// How to compile.
    pub options: Options,
    /// The texts that count in place of what is on the disk. The file's own is among them.
    pub unsaved: BTreeMap<PathBuf, String>,
}

impl Document {
    fn context(&self) -> Context {
        let mut context = Context::new(self.options.clone());
        for (path, text) in &self.unsaved {
            context.sources.stand_in(path, text.clone());
        }
        context
    }

    /// Its text as the compiler reads it, which has the same lines and columns.
    fn text(&self) -> String {
        let text = self.unsaved.get(&self.path).map_or("", String::as_str);
        smidge_compiler::source::tidy(text).unwrap_or_default()
    }

    /// Whether the compiler's file called `name` is this one.
    fn is_called(&self, name: &str) -> bool {
        let path = Path::new(name);
        path == self.path
            || path.file_name() == self.path.file_name() && identity(path) == identity(&self.path)
    }

    /// Whether `span` is in this file and touches `offset`.
    fn touches(&self, sources: &Sources, span: Span, offset: usize) -> bool {
        (span.start as usize..=span.end as usize).contains(&offset)
            && self.is_called(&sources.file(span.file).name)
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn text_at(sources: &Sources, span: Span) -> &str {
    sources.file(span.file).text.get(span.start as usize..span.end as usize).unwrap_or("")
}
