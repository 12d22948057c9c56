//! Splits text into punctuation, names, numbers, characters and strings.

use super::{Manner, Notation, ReadError, Reader, unfinished};
use crate::diagnostic::Diagnostic;
use crate::ir::Constant;
use crate::scheme::number::{self, Width};
use crate::scheme::syntax::Datum;
use crate::source::{Lookalike, Span};

/// The characters that `#\` can name. A character's first name is the report's.
pub const CHARACTER_NAMES: &[(&str, char)] = &[
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
];

const MICROSCHEME_NAMES: &[(&str, char)] = &[("lparen", '('), ("rparen", ')')];

pub(super) enum Token {
    /// An opening bracket, by the one that closes it.
    Open(char),
    OpenVector,
    OpenBytevector,
    Close(char),
    Dot,
    /// A quotation mark, by the keyword that it stands for.
    Prefix(&'static str),
    DatumComment,
    Label(u32),
    Reference(u32),
    Atom(Datum),
    End,
}

fn literal(constant: Constant) -> Token {
    Token::Atom(Datum::Literal(constant))
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || Lookalike::of(character).is_some_and(|it| it.plain == ' ')
}

fn from_hexadecimal(digits: &str) -> Option<char> {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32)
}

impl<'a> Reader<'a> {
    pub(super) fn token(&mut self) -> Result<(Token, Span), ReadError> {
        self.skip_blanks()?;
        let start = self.position;
        let token = match self.take() {
            None => Token::End,
            Some('(') => Token::Open(')'),
            Some('[') => Token::Open(']'),
            Some(closer @ (')' | ']')) => Token::Close(closer),
            Some('\'') => Token::Prefix("quote"),
            Some('`') => Token::Prefix("quasiquote"),
            Some(',') if self.eat("@") => Token::Prefix("unquote-splicing"),
            Some(',') => Token::Prefix("unquote"),
            Some('"') => literal(Constant::String(self.quoted(start, '"')?.into())),
            Some('|') if !self.notation.microscheme => {
                let name = self.quoted(start, '|')?;
                Token::Atom(Datum::Identifier(self.names.intern(&name)))
            }
            Some('#') => self.sharp(start)?,
            Some(_) => self.name_or_number(start)?,
        };
        Ok((token, self.since(start)))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn since(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.position as u32 }
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.since(start), message)
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.position += character.len_utf8();
        Some(character)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Goes on to the next delimiter, and gives the text from `start`.
    fn word(&mut self, start: usize) -> &'a str {
        let bar_is_plain = self.notation.microscheme;
        self.take_while(|character| match character {
            '(' | ')' | '[' | ']' | '"' | ';' | ' ' | '\n' => false,
            '|' => bar_is_plain,
            '!'..='~' => true,
            _ => !is_space(character),
        });
        &self.text[start..self.position]
    }

    fn skip_blanks(&mut self) -> Result<(), ReadError> {
        loop {
            let rest = self.text.as_bytes()[self.position..].trim_ascii_start();
            let start = self.text.len() - rest.len();
            self.position = start;
            match rest {
                [b';', ..] => self.position += self.rest().find('\n').unwrap_or(self.rest().len()),
                [b'#', b'|', ..] => self.skip_block_comment()?,
                [b'#', b'!', ..] => match self.word(start) {
                    "#!fold-case" => self.notation.manner = Manner::FoldingCase,
                    "#!no-fold-case" => self.notation.manner = Manner::Plain,
                    "#!r7rs" => {}
                    other => Err(self.error(start, format!("unknown directive `{other}`")))?,
                },
                [b'!'..=b'~', ..] => return Ok(()),
                _ if self.take_while(is_space).is_empty() => return Ok(()),
                _ => {}
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), ReadError> {
        let start = self.position;
        let mut depth = 0usize;
        loop {
            if self.eat("#|") {
                depth += 1;
            } else if self.eat("|#") {
                depth -= 1;
            } else if self.take().is_none() {
                return Err(unfinished(self.error(start, "this comment is never closed by `|#`")));
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn name_or_number(&mut self, start: usize) -> Result<Token, ReadError> {
        let word = self.word(start);
        if word == "." {
            return Ok(Token::Dot);
        }
        let unusual = if word.bytes().all(|byte| byte.is_ascii_graphic()) { "" } else { word };
        for (offset, character) in unusual.char_indices() {
            let message = match Lookalike::of(character) {
                Some(lookalike) => lookalike.message(),
                None if character.is_control() => {
                    format!("stray control character U+{:04X}", character as u32)
                }
                None => continue,
            };
            self.position = start + offset + character.len_utf8();
            return Err(self.error(start + offset, message).into());
        }
        if word.starts_with(|first| matches!(first, '0'..='9' | '+' | '-' | '.'))
            && let Some(number) = self.number(word)
        {
            return Ok(number);
        }
        let name = match self.notation.manner {
            Manner::FoldingCase => self.names.intern(&word.to_lowercase()),
            _ => self.names.intern(word),
        };
        Ok(Token::Atom(Datum::Identifier(name)))
    }

    fn number(&self, word: &str) -> Option<Token> {
        let Notation { wide, long, numbers, .. } = self.notation;
        Some(match number::parse_with(word, 10, Width { wide, long }, numbers)? {
            Ok(number) => literal(number),
            Err(reason) => Token::Atom(Datum::Unusable((word.to_owned(), reason).into())),
        })
    }

    fn sharp(&mut self, start: usize) -> Result<Token, ReadError> {
        if self.eat("(") {
            return Ok(Token::OpenVector);
        } else if self.eat("u8(") || self.eat("U8(") {
            return Ok(Token::OpenBytevector);
        } else if self.eat(";") {
            return Ok(Token::DatumComment);
        } else if self.eat("\\") {
            return self.character(start).map(Constant::Character).map(literal);
        }
        if let Ok(label) = self.take_while(|digit| digit.is_ascii_digit()).parse() {
            if self.eat("=") {
                return Ok(Token::Label(label));
            } else if self.eat("#") {
                return Ok(Token::Reference(label));
            }
        }
        let word = self.word(start);
        let booleans = [("#f", false), ("#t", true), ("#false", false), ("#true", true)];
        let boolean =
            booleans.into_iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word));
        (boolean.map(|(_, truth)| literal(Constant::boolean(truth))).or_else(|| self.number(word)))
            .ok_or_else(|| self.error(start, format!("`{word}` is not Scheme syntax")).into())
    }

    fn character(&mut self, start: usize) -> Result<char, ReadError> {
        let name_start = self.position;
        let first = (self.take())
            .ok_or_else(|| unfinished(self.error(start, "a character must follow `#\\`")))?;
        if !first.is_alphabetic() || self.word(name_start).len() == first.len_utf8() {
            return Ok(first);
        }
        let name = &self.text[name_start..self.position];
        let extra = if self.notation.microscheme { MICROSCHEME_NAMES } else { &[] };
        let named = || CHARACTER_NAMES.iter().chain(extra);
        (named().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, found)| *found))
            .or_else(|| from_hexadecimal(name.strip_prefix(['x', 'X'])?))
            .ok_or_else(|| {
                let error = self.error(start, format!("no character is called `{name}`"));
                error.with_suggestion(name, named().map(|(known, _)| known)).into()
            })
    }

    /// The text up to the closing `quote`, with its escapes read.
    fn quoted(&mut self, start: usize, quote: char) -> Result<String, ReadError> {
        let escapes = !self.notation.microscheme;
        let mut text = String::new();
        loop {
            text += self.take_while(|it| it != quote && !(escapes && it == '\\'));
            match self.take() {
                Some('\\') => text.extend(self.escape()?),
                Some(_) => return Ok(text),
                None => break,
            }
        }
        let mut error = self.error(start, format!("this is never closed: a `{quote}` is missing"));
        let line = self.text[start..].lines().next().unwrap_or("");
        if let Some(found) = line.chars().filter_map(Lookalike::of).find(|it| it.plain == quote) {
            error = error.with_help(format!("a {} does not close it", found.name));
        }
        Err(unfinished(error))
    }

    /// What follows a backslash; nothing if it joins two lines.
    fn escape(&mut self) -> Result<Option<char>, ReadError> {
        let start = self.position - 1;
        let is_blank = |character| matches!(character, ' ' | '\t');
        let blanks = self.take_while(is_blank);
        let character = match self.take() {
            None => return Ok(None),
            Some('\n') => {
                self.take_while(is_blank);
                return Ok(None);
            }
            _ if !blanks.is_empty() => None,
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some(itself @ ('"' | '\\' | '|')) => Some(itself),
            Some('x' | 'X') => {
                let digits = self.take_while(|digit| digit.is_ascii_hexdigit());
                from_hexadecimal(digits).filter(|_| self.eat(";"))
            }
            Some(_) => None,
        };
        let help = r#"the escapes are \a \b \t \n \r \" \\ \| and, with its semicolon, \x41;"#;
        character.map(Some).ok_or_else(|| self.error(start, "bad escape").with_help(help).into())
    }
}
