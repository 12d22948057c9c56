//! Shows a diagnostic with the source lines that it is about.
//!
//! The first line is always `file:line:column: severity: message`, which editors can follow.
//! However long a line or a form is, only a screen's width of its first line is shown.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};

use super::{Diagnostic, Severity};
use crate::source::{Sources, Span};

/// The most characters that are shown before a span, and from its start on.
const CONTEXT: (usize, usize) = (60, 80);

/// Whether stderr is a terminal and `NO_COLOR` is not set.
pub fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()
}

/// Prints `diagnostics` on stderr.
pub fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    let colour = wants_colour();
    for diagnostic in diagnostics {
        // With stderr closed there is nowhere left to complain.
        let _ = io::stderr().write_all(diagnostic.render(sources, colour).as_bytes());
    }
}

impl Diagnostic {
    /// The text to show, ending in a line feed.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        self.render_as(severity, sources, colour)
    }

    /// The same, with another word in place of `error` or `warning`.
    #[doc(hidden)]
    pub fn render_as(&self, severity: &str, sources: &Sources, colour: bool) -> String {
        let (level, hue) = match self.severity {
            Severity::Error => (Level::ERROR, AnsiColor::Red),
            Severity::Warning => (Level::WARNING, AnsiColor::Yellow),
        };
        let tinted = |word: &str, hue: AnsiColor| {
            let style = if colour { hue.on_default() } else { Style::new() };
            format!("{style}{word}{style:#}")
        };
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let placed = |span, headline: &str, level| {
            let drawing = renderer.render(&[excerpt(sources, span, level)]);
            format!("{}: {headline}{drawing}\n", sources.locate(span))
        };
        let headline = format!("{}: {}\n", tinted(severity, hue), self.message);
        let mut text = self.span.map_or(headline.clone(), |span| placed(span, &headline, level));
        for (span, note) in &self.labels {
            text += &placed(*span, &format!("note: {note}\n"), Level::NOTE);
        }
        if let Some(help) = &self.help {
            text += &format!("{}: {help}\n", tinted("help", AnsiColor::Cyan));
        }
        text
    }
}

/// The line in which `span` starts, with that marked.
fn excerpt(sources: &Sources, span: Span, level: Level<'static>) -> Group<'static> {
    let place = sources.locate(span);
    let column = place.column as usize - 1;
    let hidden = column.saturating_sub(CONTEXT.0);
    let start = column - hidden;
    let line: String = (sources.line(span.file, place.line).chars().skip(hidden))
        .take(start + CONTEXT.1)
        .map(|character| if is_shown(character) { character } else { ' ' })
        .collect();
    let spanned = sources.file(span.file).text.get(span.start as usize..span.end as usize);
    let length = spanned.unwrap_or("").chars().take_while(|&c| c != '\n').take(CONTEXT.1).count();
    let offset = |count| line.chars().take(count).map(char::len_utf8).sum::<usize>();
    let marked = AnnotationKind::Primary.span(offset(start)..offset(start + length.max(1)));
    let snippet = Snippet::source(line).line_start(place.line as usize).annotation(marked);
    Group::with_level(level).element(snippet)
}

/// Whether `character` can be printed without moving to another line or steering the terminal.
fn is_shown(character: char) -> bool {
    character == '\t' || !(character.is_control() || matches!(character, '\u{2028}' | '\u{2029}'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, start: u32, end: u32) -> String {
        let mut sources = Sources::default();
        let file = sources.add_text("a.scm", text);
        Diagnostic::error(Span { file, start, end }, "bad").render(&sources, false)
    }

    #[test]
    fn an_error_names_its_place_and_marks_it() {
        let expected = "a.scm:2:4: error: bad\n  |\n2 | (é oops)\n  |    ^^^^\n";
        assert_eq!(shown("1\n(é oops)\n", 6, 10), expected);
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let text = shown(&"x ".repeat(100_000), 150_000, 199_000);
        assert!(text.starts_with("a.scm:1:150001: "));
        assert!(text.len() < 400, "{text}");
    }

    #[test]
    fn the_end_of_a_file_can_be_marked() {
        assert!(shown("(a\n", 3, 3).contains('^'));
    }
}
