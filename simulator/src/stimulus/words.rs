//! Splits the lines of stimulus, wiring and test files into words.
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
    /// Its bytes in the file.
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

    /// The mistake, if this word is the fraction of a number that was written with a comma.
    pub fn decimal_comma_after(&self, whole: &Self) -> Option<Mistake> {
        let is_fraction = self.at.start == whole.at.end + 1
            && [whole, self].iter().all(|word| word.text.parse::<i64>().is_ok());
        is_fraction
            .then(|| self.mistake("one number too many; write a fraction with a point, as in 21.5"))
    }

    /// Its UTF-8, with the escapes replaced.
    pub fn bytes(&self) -> Result<Vec<u8>, Mistake> {
        let bytes = unescape(&self.text, |plain| Some(plain.into()));
        bytes.ok_or_else(|| self.mistake(format!("the escapes are {ESCAPES}")))
    }
}

/// Gives `take` the words of each line that has any. The characters in `also` separate words too.
pub fn each_line(
    text: &str,
    also: &[char],
    mut take: impl FnMut(&[Word]) -> Result<(), Mistake>,
) -> Result<(), Mistake> {
    let separates =
        |next: char| next.is_whitespace() || ",;".contains(next) || also.contains(&next);
    let mut start = 0;
    for line in text.split('\n') {
        let words = split(&text[..start + line.len()], start, &separates)?;
        if !words.is_empty() {
            take(&words)?;
        }
        start += line.len() + 1;
    }
    Ok(())
}

/// The words of the line that starts at `from` and ends with `line`, before any `#` comment.
fn split(line: &str, from: usize, separates: &dyn Fn(char) -> bool) -> Result<Vec<Word>, Mistake> {
    let mut words = Vec::new();
    let mut rest = line[from..].trim_start_matches(separates);
    while !rest.is_empty() && !rest.starts_with('#') {
        let start = line.len() - rest.len();
        let word =
            if rest.starts_with('"') { quoted(rest, start) } else { bare(rest, start, separates) }?;
        rest = line[word.at.end..].trim_start_matches(separates);
        if words.is_empty() && word.text.starts_with('#') {
            break;
        }
        words.extend((!word.text.is_empty()).then_some(word));
    }
    Ok(words)
}

fn bare(rest: &str, start: usize, separates: &dyn Fn(char) -> bool) -> Result<Word, Mistake> {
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
