//! Places as editors count them: lines from 0, and columns from 0 in UTF-16 code units.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use smidge_compiler::source::{Sources, Span};

/// A place between two characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The code units before it in that line.
    pub column: u32,
}

impl Position {
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        Self {
            line: before.matches('\n').count() as u32,
            column: before[start..].encode_utf16().count() as u32,
        }
    }

    /// Its byte in `text`. A place beyond the end of its line is that end.
    pub(crate) fn offset_in(self, text: &str) -> usize {
        let start: usize = text.split_inclusive('\n').take(self.line as usize).map(str::len).sum();
        let mut units = 0;
        let before = text[start..].chars().take_while(|&character| {
            units += character.len_utf16();
            character != '\n' && units <= self.column as usize
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}

/// A stretch of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Range {
    /// Its start.
    pub start: Position,
    /// The place after its last character.
    pub end: Position,
}

impl Range {
    /// Where `bytes` of `text` are.
    pub fn of(text: &str, bytes: std::ops::Range<usize>) -> Self {
        Self { start: Position::of(text, bytes.start), end: Position::of(text, bytes.end) }
    }
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    /// The file.
    pub path: PathBuf,
    /// The stretch.
    pub range: Range,
    /// The file's text, if it is one of Smidge's libraries and so is on no disk.
    #[serde(skip)]
    pub built_in: Option<String>,
}

impl Place {
    /// Where `span` is.
    pub fn of(sources: &Sources, span: Span) -> Self {
        let file = sources.file(span.file);
        Self {
            path: file.name.as_str().into(),
            range: Range::of(&file.text, span.start as usize..span.end as usize),
            built_in: file.built_in.then(|| file.text.clone()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Position;

    #[test]
    fn columns_count_utf16_and_stop_at_the_end_of_the_line() {
        let text = "a\né😀x\n";
        assert_eq!(Position::of(text, 8), Position { line: 1, column: 3 });
        let offset = |line, column| Position { line, column }.offset_in(text);
        assert_eq!([offset(1, 3), offset(1, 2), offset(0, 9), offset(9, 0)], [8, 4, 1, 10]);
    }
}
