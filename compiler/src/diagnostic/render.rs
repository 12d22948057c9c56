//! Shows a diagnostic with the source lines that it is about.
//!
//! The first line is always `file:line:column: severity: message`, which editors can follow.
//! However long a line or a form is, only a screen's width of its first line is shown.

use std::io::{self, IsTerminal, Write};

use ariadne::{Color, Config, Fmt, Label, Report, ReportKind, Source};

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
        let hue = if self.severity == Severity::Error { Color::Red } else { Color::Yellow };
        let tint = |hue| colour.then_some(hue);
        let headline = format!("{}: {}\n", severity.fg(tint(hue)), self.message);
        let mut text = match self.span {
            Some(span) => excerpt(sources, span, &headline, tint(hue)),
            None => headline,
        };
        for (span, note) in &self.labels {
            text += &excerpt(sources, *span, &format!("note: {note}\n"), tint(Color::Blue));
        }
        if let Some(help) = &self.help {
            text += &format!("{}: {help}\n", "help".fg(tint(Color::Cyan)));
        }
        text
    }
}

/// The place, `headline`, and the line with `span` marked.
fn excerpt(sources: &Sources, span: Span, headline: &str, hue: Option<Color>) -> String {
    let place = sources.locate(span);
    let column = place.column as usize - 1;
    let hidden = column.saturating_sub(CONTEXT.0);
    let start = column - hidden;
    // The space gives a span at the end of a line something to point at.
    let line: String = (sources.line(span.file, place.line).chars().skip(hidden))
        .take(start + CONTEXT.1)
        .map(|character| if is_shown(character) { character } else { ' ' })
        .chain([' '])
        .collect();
    let spanned = sources.file(span.file).text.get(span.start as usize..span.end as usize);
    let length = spanned.unwrap_or("").chars().take_while(|&c| c != '\n').take(CONTEXT.1).count();
    let marked = start..start + length.max(1);

    let mut label = Label::new(marked.clone()).with_message("");
    if let Some(hue) = hue {
        label = label.with_color(hue);
    }
    let source = Source::from(line);
    let mut drawn = Vec::new();
    let config = Config::default().with_color(hue.is_some()).with_char_set(ariadne::CharSet::Ascii);
    let report = Report::build(ReportKind::Error, marked).with_config(config).with_label(label);
    report.finish().write(source, &mut drawn).expect("memory takes every write");

    // Of ariadne's drawing, the source line and the marks under it are wanted, without the margin.
    let drawn = String::from_utf8_lossy(&drawn);
    let mut rows = drawn.lines().skip(3).filter_map(|row| Some(row.split_once('|')?.1.trim_end()));
    let (code, marks) = (rows.next().unwrap_or(""), rows.next().unwrap_or("").replace('|', "^"));
    let number = place.line.to_string();
    format!("{place}: {headline} {number} |{code}\n {:1$} |{marks}\n", "", number.len())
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
        let expected = "a.scm:2:4: error: bad\n 2 | (é oops)\n   |    ^^^^\n";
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
