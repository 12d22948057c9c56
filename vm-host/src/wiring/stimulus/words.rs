//! Splits a line of a stimulus file into words.
//!
//! Commas and semicolons separate as spaces do, and any word may be quoted, so that a file saved
//! by a spreadsheet reads like one that was typed.

use std::ops::Range;

use smidge_compiler::source::Lookalike;

pub struct Word {
    /// Without its quotes, but with its escapes.
    pub text: String,
    /// Its bytes in the line.
    pub at: Range<usize>,
    pub quoted: bool,
}

/// What is wrong, and with which bytes of the line.
pub struct Mistake {
    pub at: Range<usize>,
    pub message: String,
}

impl Word {
    pub fn is(&self, keyword: &str) -> bool {
        self.text.trim().eq_ignore_ascii_case(keyword)
    }

    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake { at: self.at.clone(), message: message.into() }
    }

    /// Its UTF-8, with the escapes `\n`, `\r`, `\t`, `\"`, `\\` and `\xHH` replaced.
    pub fn bytes(&self) -> Result<Vec<u8>, Mistake> {
        let mut bytes = Vec::new();
        let mut rest = self.text.as_str();
        while let Some((plain, escape)) = rest.split_once('\\') {
            let code = escape.get(1..3).and_then(|digits| u8::from_str_radix(digits, 16).ok());
            let (byte, length) = match (escape.bytes().next(), code) {
                (Some(b'n'), _) => (b'\n', 1),
                (Some(b'r'), _) => (b'\r', 1),
                (Some(b't'), _) => (b'\t', 1),
                (Some(same @ (b'"' | b'\\')), _) => (same, 1),
                (Some(b'x'), Some(code)) => (code, 3),
                _ => return Err(self.mistake(r#"the escapes are \n, \r, \t, \", \\ and \xHH"#)),
            };
            bytes.extend(plain.bytes().chain([byte]));
            rest = &escape[length..];
        }
        bytes.extend(rest.bytes());
        Ok(bytes)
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
    Err(Mistake { at: start..start + rest.len(), message: "this quote is not closed".into() })
}
