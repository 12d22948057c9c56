//! Splits a line of a stimulus file into words.
//!
//! Commas and semicolons separate as spaces do, and any word may be quoted, so that a file saved
//! by a spreadsheet reads like one that was typed.

use std::ops::Range;

use smidge_compiler::source::Lookalike;

use crate::escape::{ESCAPES, unescape};
use crate::mistake::Mistake;

pub struct Word {
    /// Without its quotes, but with its escapes.
    pub text: String,
    /// Its bytes in the line.
    pub at: Range<usize>,
    pub quoted: bool,
}

impl Word {
    pub fn is(&self, keyword: &str) -> bool {
        self.text.trim().eq_ignore_ascii_case(keyword)
    }

    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake { range: self.at.clone(), message: message.into() }
    }

    /// Its UTF-8, with the escapes replaced.
    pub fn bytes(&self) -> Result<Vec<u8>, Mistake> {
        let bytes = unescape(&self.text, |plain| Some(plain.into()));
        bytes.ok_or_else(|| self.mistake(format!("the escapes are {ESCAPES}")))
    }
}

fn separates(character: char) -> bool {
    character.is_whitespace() || character == ',' || character == ';'
}

/// The words before any `#` comment.
pub fn split(line: &str) -> Result<Vec<Word>, Mistake> {
    let mut words = Vec::new();
    let mut rest = line.trim_start_matches(separates);
    while !rest.is_empty() && !rest.starts_with('#') {
        let start = line.len() - rest.len();
        let word = if rest.starts_with('"') { quoted(rest, start) } else { bare(rest, start) }?;
        rest = line[word.at.end..].trim_start_matches(separates);
        if words.is_empty() && word.text.starts_with('#') {
            break;
        }
        words.extend((!word.text.is_empty()).then_some(word));
    }
    Ok(words)
}

fn bare(rest: &str, start: usize) -> Result<Word, Mistake> {
    let text = rest.split(|next| separates(next) || next == '#').next().unwrap_or(rest);
    let word = Word { text: text.into(), at: start..start + text.len(), quoted: false };
    match text.chars().find_map(Lookalike::of) {
        Some(lookalike) => Err(word.mistake(lookalike.message())),
        None => Ok(word),
    }
}

fn quoted(rest: &str, start: usize) -> Result<Word, Mistake> {
    let mut text = String::new();
    let mut characters = rest.char_indices().skip(1).peekable();
    while let Some((index, character)) = characters.next() {
        if character == '"' && characters.next_if(|&(_, next)| next == '"').is_none() {
            return Ok(Word { text, at: start..start + index + 1, quoted: true });
        }
        text.push(character);
        if character == '\\' {
            text.extend(characters.next().map(|(_, escaped)| escaped));
        }
    }
    Err(Mistake { range: start..start + rest.len(), message: "this quote is not closed".into() })
}
