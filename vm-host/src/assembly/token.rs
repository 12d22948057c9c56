//! The words and strings on a line of assembly.

use std::ops::Range;

use smidge_compiler::source::Lookalike;

use super::Mistake;

/// A word, or a string with its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Token<'text> {
    pub text: &'text str,
    /// Where it begins in the whole text.
    pub start: usize,
}

/// The tokens of `line`, which begins at `start` of the whole text, up to any comment.
pub fn split(line: &str, start: usize) -> Vec<Token<'_>> {
    let separates = |one: char| one.is_whitespace() || one == ',';
    let mut tokens = Vec::new();
    let mut rest = line.trim_start_matches(separates);
    while !rest.is_empty() && !rest.starts_with(';') {
        let end = if let Some(inside) = rest.strip_prefix('"') {
            let mut escaped = false;
            let closing = inside.find(|one| {
                let closes = one == '"' && !escaped;
                escaped = one == '\\' && !escaped;
                closes
            });
            closing.map(|index| index + 2)
        } else {
            rest.find(|one| separates(one) || one == ';')
        };
        let (text, after) = rest.split_at(end.unwrap_or(rest.len()));
        tokens.push(Token { text, start: start + line.len() - rest.len() });
        rest = after.trim_start_matches(separates);
    }
    tokens
}

impl Token<'_> {
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake { message: message.into(), range: self.range() }
    }

    /// The mistake of finding this token instead of `wanted`.
    pub fn is_not(self, wanted: &str) -> Mistake {
        match self.text.chars().find_map(Lookalike::of) {
            Some(lookalike) => self.mistake(lookalike.message()),
            None => self.mistake(format!("expected {wanted}, not `{}`", self.text.trim_end())),
        }
    }

    /// What follows `prefix`, if the token starts with it.
    pub fn after(self, prefix: &str) -> Option<Self> {
        Some(Self { text: self.text.strip_prefix(prefix)?, start: self.start + prefix.len() })
    }

    /// The token as a decimal or `0x` number that fits a `T`.
    pub fn number<T: TryFrom<i128>>(self) -> Result<T, Mistake> {
        let number = match self.text.strip_prefix("0x") {
            Some(digits) => i128::from_str_radix(digits, 16),
            None => self.text.parse(),
        };
        let number = number.map_err(|_| self.is_not("a number"))?;
        T::try_from(number).map_err(|_| self.mistake(format!("{number} is out of range here")))
    }

    /// The bytes of a number or a string. Characters above U+00FF have no byte.
    pub fn bytes(self) -> Result<Vec<u8>, Mistake> {
        let Some(inside) = self.text.strip_prefix('"') else { return Ok(vec![self.number()?]) };
        let mut characters = inside.chars();
        let mut bytes = Vec::new();
        loop {
            let byte = match characters.next() {
                None => return Err(self.mistake("this string is not closed")),
                Some('"') => return Ok(bytes),
                Some('\\') => match characters.next() {
                    Some('n') => Some(b'\n'),
                    Some('r') => Some(b'\r'),
                    Some('t') => Some(b'\t'),
                    Some('x') => {
                        u8::from_str_radix(&characters.by_ref().take(2).collect::<String>(), 16)
                            .ok()
                    }
                    other => other.filter(|one| "\\\"'".contains(*one)).map(|one| one as u8),
                },
                Some(other) => u8::try_from(other).ok(),
            };
            let advice =
                "a string holds characters up to U+00FF, \\n, \\r, \\t, \\\\, \\\" and \\xNN";
            bytes.push(byte.ok_or_else(|| self.mistake(advice))?);
        }
    }
}
