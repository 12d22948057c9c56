//! The text of every file in a compilation, and positions in it.

mod decode;
mod lookalike;

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

#[doc(hidden)]
pub use decode::{DOUBT, Text, decode, read_text, tidy};
pub use lookalike::Lookalike;
use serde::{Deserialize, Serialize};

use crate::diagnostic::Diagnostic;

/// One use of a name.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// Where it stands.
    pub used: Span,
    /// Where the name is declared, which may be in a library.
    pub defined: Span,
}

/// One of the [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`, which is in the same file.
    #[must_use]
    pub(crate) fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// A place as people name it. It prints as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The line, from 1.
    pub line: u32,
    /// The character in the line, from 1.
    pub column: u32,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A file's name and text.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SourceFile {
    /// The path as messages show it.
    pub name: String,
    /// The text, with every line ending in a line feed.
    pub text: String,
    /// It is one of Smidge's own libraries, so messages point at its caller instead.
    pub built_in: bool,
}

impl SourceFile {
    /// Whether its name says that it is BASIC.
    pub fn is_basic(&self) -> bool {
        is_basic(self.name.as_ref())
    }
}

/// Whether the file at `path` is BASIC, by its name. Any other is Scheme.
pub fn is_basic(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas"))
}

/// The files read so far.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sources {
    files: Vec<Indexed>,
    /// The texts that an editor holds, by their [`identity`].
    #[serde(skip)]
    unsaved: BTreeMap<PathBuf, String>,
    /// The warnings about files' encodings that have not been taken yet.
    #[serde(skip)]
    pub(crate) doubts: Vec<Diagnostic>,
}

/// What tells a file from all others, however its path is spelt.
#[doc(hidden)]
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Indexed {
    file: SourceFile,
    #[serde(skip)]
    line_starts: OnceLock<Vec<usize>>,
}

impl Sources {
    /// Keeps `file` and gives its identity.
    pub(crate) fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(Indexed { file, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    /// Keeps a user's `text`, whose lines end in line feeds. The extension of `name` says what
    /// language it is in.
    pub fn add_text(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.add(SourceFile { name: name.into(), text: text.into(), built_in: false })
    }

    /// Reads, decodes and keeps a user's file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is too large or is not text.
    pub fn load(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        let text = match self.unsaved.get(&identity(path)) {
            Some(text) => tidy(text)
                .map(|text| Text { text, doubtful: None })
                .map_err(|reason| format!("cannot read {}: {reason}", path.display())),
            None => read_text(path),
        };
        let Text { text, doubtful } = text.map_err(|message| Diagnostic::error(None, message))?;
        let file = self.add_text(path.display().to_string(), text);
        let place = doubtful.map(|at| Span { file, start: at as u32, end: at as u32 });
        self.doubts.extend(place.map(|span| Diagnostic::warning(span, DOUBT)));
        Ok(file)
    }

    /// Makes `text` what the file at `path` holds, whatever is on the disk.
    #[doc(hidden)]
    pub fn stand_in(&mut self, path: &Path, text: String) {
        self.unsaved.insert(identity(path), text);
    }

    /// Whether [`Sources::load`] would find a file at `path`.
    pub(crate) fn can_load(&self, path: &Path) -> bool {
        path.is_file() || self.unsaved.contains_key(path)
    }

    /// The file that was given `id` when it was added.
    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize].file
    }

    /// Every file, in the order of adding.
    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(self.files.iter().map(|indexed| &indexed.file))
    }

    /// The line on which `span` starts, from 1.
    pub fn line_number(&self, span: Span) -> u32 {
        self.line_starts(span.file).partition_point(|&start| start <= span.start as usize) as u32
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.file(span.file);
        let line = self.line_number(span);
        let start = self.line_starts(span.file)[line as usize - 1];
        let before = &file.text[start..file.text.floor_char_boundary(span.start as usize)];
        Location { file: &file.name, line, column: before.chars().count() as u32 + 1 }
    }

    /// The text of a line, counted from 1, without its line feed; empty if there is no such line.
    pub fn line(&self, file: FileId, line: u32) -> &str {
        let start = self.line_starts(file).get((line as usize).wrapping_sub(1));
        start.and_then(|&start| self.file(file).text[start..].lines().next()).unwrap_or("")
    }

    fn line_starts(&self, id: FileId) -> &[usize] {
        let Indexed { file, line_starts } = &self.files[id.0 as usize];
        line_starts.get_or_init(|| {
            let later = file.text.match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}
