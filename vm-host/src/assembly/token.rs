//! The words and strings on a line of assembly.

use std::ops::Range;

use smidge_compiler::source::Lookalike;

use crate::escape::{ESCAPES, unescape};
use crate::mistake::Mistake;
use crate::quantity::integer;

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
        let number: i128 = integer(self.text).ok_or_else(|| self.is_not("a number"))?;
        T::try_from(number).map_err(|_| self.mistake(format!("{number} is out of range here")))
    }

    /// The bytes of a number or a string. Characters above U+00FF have no byte.
    pub fn bytes(self) -> Result<Vec<u8>, Mistake> {
        let Some(inside) = self.text.strip_prefix('"') else { return Ok(vec![self.number()?]) };
        let inside =
            inside.strip_suffix('"').ok_or_else(|| self.mistake("this string is not closed"))?;
        let latin = |plain: &str| plain.chars().map(|one| u8::try_from(one).ok()).collect();
        unescape(inside, latin).ok_or_else(|| {
            self.mistake(format!("a string holds characters up to U+00FF, {ESCAPES}"))
        })
    }
}
