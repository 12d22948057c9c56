//! Turns a file, however it was saved, into text whose every line ends in a line feed.
//!
//! Programs, board descriptions and stimulus files all pass through here, and line numbers are the
//! same before and after.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The largest text file that is read, in bytes.
const SIZE_LIMIT: usize = 32 << 20;

const NO_SUCH_FILE: &str = "there is no such file";

/// What to say of a file whose [`Text::doubtful`] is set.
pub const DOUBT: &str = "this file seems to be in a code page that Smidge does not read, so its \
                         letters will come out wrong; save it as UTF-8";

/// A file, decoded.
#[derive(Clone, Debug)]
pub struct Text {
    /// What it says.
    pub text: String,
    /// Where a word begins that makes no sense in Windows-1252, as which it was read.
    pub doubtful: Option<usize>,
}

/// Reads and decodes the file at `path`.
///
/// # Errors
///
/// A message that names the file, if it cannot be read, is too large or is not text.
pub fn read_text(path: &Path) -> Result<Text, String> {
    // A page has no files. Saying so here keeps the tables of every encoding out of it.
    if cfg!(target_family = "wasm") {
        return Err(format!("cannot read {}: {NO_SUCH_FILE}", path.display()));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => NO_SUCH_FILE.to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
            _ => error.to_string(),
        })
        .and_then(|_| decode(&bytes))
        .map(|text| {
            let is_guessed = Encoding::for_bom(&bytes).is_none() && guess(&bytes) == WINDOWS_1252;
            Text { doubtful: foreign_word(&text).filter(|_| is_guessed), text }
        })
        .map_err(|reason| format!("cannot read {}: {reason}", path.display()))
}

/// Decodes UTF-8, UTF-16 or else Windows-1252, and empties a `#!` line.
///
/// # Errors
///
/// The reason why `bytes` are not taken as text.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > SIZE_LIMIT {
        return Err(format!("it is larger than the limit of {} MB", SIZE_LIMIT >> 20));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    if encoding == WINDOWS_1252 {
        refuse_mixture(bytes)?;
    }
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or_else(|| format!("it is not valid {}; save it again as UTF-8", encoding.name()))?;
    tidy(&text)
}

/// Does to text that is decoded already, such as an editor's, the rest of what [`decode`] does.
///
/// # Errors
///
/// The reason why it is not taken as text.
pub fn tidy(text: &str) -> Result<String, String> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if text.contains('\0') {
        return Err("it is not text, or is in an unknown encoding; save it as UTF-8".to_owned());
    }
    // DOS editors close a file with Ctrl-Z.
    let mut text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
    if !text.ends_with('\n') {
        text.push('\n');
    }
    // `#!fold-case` is Scheme, not an interpreter's path.
    if text.starts_with("#!/") || text.starts_with("#! ") {
        text.drain(..text.find('\n').unwrap_or(0));
    }
    Ok(text)
}

/// No Western word has four letters in a row from outside ASCII, but in other alphabets most do.
fn foreign_word(text: &str) -> Option<usize> {
    let is_foreign = |word: &&str| word.chars().nth(3).is_some();
    let word = text.split(|character: char| character.is_ascii()).find(is_foreign)?;
    text.find(word)
}

/// Refuses text that is UTF-8 but for a few bytes, which as Windows-1252 would be garbled.
fn refuse_mixture(bytes: &[u8]) -> Result<(), String> {
    let (mut encoded, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        encoded += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    match bytes.utf8_chunks().next() {
        Some(first) if encoded >= stray => {
            let line = first.valid().matches('\n').count() + 1;
            Err(format!("line {line} is not UTF-8, though other parts are; retype it"))
        }
        _ => Ok(()),
    }
}

/// The encoding of text without a byte-order mark. In UTF-16, half of each ASCII character is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |offset| {
        let zeros = bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        zeros * 4 > bytes.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "(display \"café\")\n(newline)\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        for text in [TEXT, &marked] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), TEXT);
            }
        }
        assert_eq!(decode(b"(display \"caf\xe9\")\n(newline)\n").unwrap(), TEXT);
    }

    #[test]
    fn every_line_end_becomes_a_line_feed() {
        for saved in ["a\r\nb\r\n", "a\rb\r", "a\nb", "a\r\nb\r\n\x1a"] {
            assert_eq!(decode(saved.as_bytes()).unwrap(), "a\nb\n");
        }
    }

    #[test]
    fn an_interpreter_line_is_emptied_and_a_directive_is_kept() {
        assert_eq!(decode(b"#!/usr/bin/env smidge\r\n1").unwrap(), "\n1\n");
        assert_eq!(decode(b"#!fold-case\n").unwrap(), "#!fold-case\n");
    }

    #[test]
    fn binary_and_broken_files_are_refused() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0 and more").unwrap_err().contains("not text"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("UTF-16LE"));
        assert!(decode(b"caf\xc3\xa9\ncaf\xe9\n").unwrap_err().starts_with("line 2 "));
    }
}
