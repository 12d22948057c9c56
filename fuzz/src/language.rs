//! The target for the language service, which answers `smidge lsp` and the page.

use std::path::PathBuf;

use smidge_compiler::board::Board;
use smidge_compiler::{Options, source};
use smidge_language::{Document, Position};

/// Every question, about the text's first `@` or else its end. The length picks the language.
pub fn language(bytes: &[u8]) {
    let Ok(text) = source::decode(bytes) else { return };
    let before = text.split('@').next().unwrap_or_default();
    let position = Position {
        line: before.matches('\n').count() as u32,
        // Counted in bytes, this may lie inside a character or beyond the line.
        column: before.rsplit('\n').next().unwrap_or_default().len() as u32,
    };
    let path = PathBuf::from(if bytes.len().is_multiple_of(2) { "fuzz.scm" } else { "fuzz.bas" });
    let document = Document {
        options: Options::new(Board::named("mega").expect("a built-in board")),
        unsaved: [(path.clone(), text.replacen('@', "", 1))].into(),
        program: path.clone(),
        path,
    };
    let report = document.check();
    assert!(report.built.is_some() || !report.problems.is_empty(), "it failed without a word");
    document.complete(position);
    document.hover(position);
    document.definition(position);
}
