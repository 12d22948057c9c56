//! The language service's answers in the protocol's terms, and paths as addresses.

use std::path::{Path, PathBuf};

use lsp_types::{self as protocol, CompletionItemKind, DiagnosticSeverity, Location, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use smidge_language::{Completions, Help, Kind, Place, Position, Problem, Range, Size};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// The answer to `initialize`.
pub fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "smidge", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": protocol::PositionEncodingKind::UTF16,
            "textDocumentSync": {
                "openClose": true,
                "change": protocol::TextDocumentSyncKind::FULL,
                "save": { "includeText": false },
            },
            "completionProvider": { "triggerCharacters": ["$"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "inlayHintProvider": true,
        },
    })
}

/// The file at `uri`. A text that was never saved gets a name that tells its `language`.
pub fn path(uri: &Uri, language: &str) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    let path = Path::new(path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path));
    let is_unnamed_basic = path.extension().is_none() && language.contains("basic");
    if is_unnamed_basic { path.with_extension("bas") } else { path.into() }
}

/// Where Smidge's own libraries are written for an editor to show.
fn libraries() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("smidge").join(concat!("lib-", env!("CARGO_PKG_VERSION"))))
}

/// Whether `path` is such a copy. It would not compile as a user's library.
pub fn is_built_in(path: &Path) -> bool {
    libraries().is_some_and(|folder| path.starts_with(folder))
}

/// The address of the file that has `place`.
pub fn uri(place: &Place) -> Option<Uri> {
    let mut path = std::path::absolute(&place.path).ok()?;
    if let Some(text) = &place.built_in {
        path = libraries()?.join(PathBuf::from_iter(place.path.components().skip(1)));
        if std::fs::read_to_string(&path).ok().as_ref() != Some(text) {
            std::fs::create_dir_all(path.parent()?).ok()?;
            std::fs::write(&path, text).ok()?;
        }
    }
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}

fn position(Position { line, column }: Position) -> protocol::Position {
    protocol::Position { line, character: column }
}

pub fn range(Range { start, end }: Range) -> protocol::Range {
    protocol::Range { start: position(start), end: position(end) }
}

pub fn diagnostic(
    problem: Problem,
    locate: impl Fn(&Place) -> Option<Location>,
) -> protocol::Diagnostic {
    let related = problem.related.into_iter().filter_map(|(place, message)| {
        Some(protocol::DiagnosticRelatedInformation { location: locate(&place)?, message })
    });
    let severity =
        if problem.is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    protocol::Diagnostic {
        range: range(problem.range),
        severity: Some(severity),
        source: Some("smidge".into()),
        message: problem.message,
        related_information: Some(related.collect()),
        ..protocol::Diagnostic::default()
    }
}

fn markdown(value: String) -> protocol::MarkupContent {
    protocol::MarkupContent { kind: protocol::MarkupKind::Markdown, value }
}

pub fn hover(place: Range, help: &Help) -> protocol::Hover {
    let text = markdown(format!("```\n{}\n```\n{}", help.usage, help.sentence));
    protocol::Hover { contents: protocol::HoverContents::Markup(text), range: Some(range(place)) }
}

pub fn completions(completions: Completions) -> Vec<protocol::CompletionItem> {
    let item = |(rank, help): (usize, Help)| protocol::CompletionItem {
        // Editors disagree on where a Scheme name starts, so each item says.
        text_edit: Some(
            protocol::TextEdit::new(range(completions.range), help.name.clone()).into(),
        ),
        label: help.name,
        kind: Some(match help.kind {
            Kind::Keyword => CompletionItemKind::KEYWORD,
            Kind::Function => CompletionItemKind::FUNCTION,
            Kind::Variable => CompletionItemKind::VARIABLE,
        }),
        detail: Some(help.usage),
        documentation: Some(protocol::Documentation::MarkupContent(markdown(help.sentence))),
        sort_text: Some(format!("{rank:05}")),
        ..protocol::CompletionItem::default()
    };
    completions.names.into_iter().enumerate().map(item).collect()
}

/// The image's size, as a hint at `place`.
pub fn hint(place: Position, size: &Size) -> Value {
    json!({ "position": position(place), "label": size.to_string(), "paddingLeft": true })
}
