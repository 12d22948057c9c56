//! Reads one of Smidge's libraries in outline. A program needs few of the definitions in the
//! libraries that it sees, and finding where one ends is much quicker than reading it.

use super::{Manner, ReadError, Reader};
use crate::scheme::syntax::{Datum, Syntax};
use crate::source::Span;

impl Reader<'_> {
    /// The list that starts at `open`, among a library's declarations or definitions.
    pub(super) fn outline(&mut self, open: Span, closer: char) -> Result<Syntax, ReadError> {
        let text = &self.text[open.start as usize..];
        if let Some((name, length)) =
            defined_name(text).and_then(|it| Some((it, list_length(text)?)))
        {
            let part = |start: usize, end: usize| Span {
                start: open.start + start as u32,
                end: open.start + end as u32,
                ..open
            };
            let whole = part(0, length);
            self.position = whole.end as usize;
            let keyword = Syntax::name(self.names.intern("define"), whole);
            let name =
                Syntax::name(self.names.intern(&text[name.clone()]), part(name.start, name.end));
            return Ok(Syntax::list(
                vec![keyword, name, Syntax { datum: Datum::Unread, span: whole }],
                whole,
            ));
        }
        if !text.starts_with("(define-library") && !text.starts_with("(begin") {
            self.notation.manner = Manner::Plain;
        }
        let list = self.list(open, closer);
        self.notation.manner = Manner::Outline;
        list
    }
}

/// Where the name is, if `text` starts by defining a procedure, or a variable whose value is a list.
fn defined_name(text: &str) -> Option<std::ops::Range<usize>> {
    let target = text.strip_prefix("(define ")?;
    let name = target.strip_prefix('(').unwrap_or(target);
    let length =
        name.bytes().position(|byte| !byte.is_ascii_graphic() || matches!(byte, b'(' | b')'))?;
    let is_compound =
        name.len() < target.len() || name[length..].trim_ascii_start().starts_with('(');
    let start = text.len() - name.len();
    (length > 0 && is_compound).then_some(start..start + length)
}

/// The length of the list that `text` starts with, unless it has notation that is too rare to be
/// worth following here.
fn list_length(text: &str) -> Option<usize> {
    /// What each byte adds to the depth, or `SPECIAL`.
    const STEPS: [i8; 256] = {
        let mut steps = [0; 256];
        (steps[b'(' as usize], steps[b')' as usize]) = (1, -1);
        (steps[b'"' as usize], steps[b';' as usize]) = (SPECIAL, SPECIAL);
        (steps[b'\\' as usize], steps[b'|' as usize]) = (SPECIAL, SPECIAL);
        steps
    };
    const SPECIAL: i8 = i8::MAX;

    let (bytes, mut at, mut depth) = (text.as_bytes(), 1, 1);
    while depth > 0 {
        let byte = *bytes.get(at)?;
        at += 1;
        let step = STEPS[usize::from(byte)];
        match byte {
            _ if step != SPECIAL => depth += i32::from(step),
            b'\\' => at += 1,
            b';' if bytes[at - 2] != b'#' => at += text[at..].find('\n')?,
            b'"' => {
                while *bytes.get(at)? != b'"' {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
                at += 1;
            }
            _ => return None,
        }
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::{defined_name, list_length};

    #[test]
    fn brackets_in_strings_characters_and_comments_do_not_count() {
        for list in [r"(a #\( #\; (b))", r#"(a ")\")\\" #\")"#, "(a ; )\n b)", r"(#\\)"] {
            assert_eq!(list_length(&format!("{list} (more))")), Some(list.len()), "{list}");
        }
        for rare in ["(a #| ) |#)", "(a |)|)", "(a #;b)\n)", "(a"] {
            assert_eq!(list_length(rare), None, "{rare}");
        }
    }

    #[test]
    fn only_a_plain_name_with_a_compound_value_is_left_for_later() {
        let name = |text: &'static str| defined_name(text).map(|range| &text[range]);
        assert_eq!(name("(define (f) 1)"), Some("f"));
        assert_eq!(name("(define table\n  (list))"), Some("table"));
        for other in ["(define n 1)", "(define ((f a) b) 1)", "(define-syntax m (x))"] {
            assert_eq!(name(other), None, "{other}");
        }
    }
}
