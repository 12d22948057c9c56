//! Splits BASIC text into tokens.
//!
//! Comments are dropped, and the last two tokens are always a line's end and the file's end.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Lookalike, Span};

/// The result of scanning or parsing.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Longer signs come first, so that the first match is the longest.
const SIGNS: &[&str] = &[
    ">>>", "<<", ">>", "<>", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "\\", "^", "(", ")",
    "{", "}", ",", ";", ":",
];

/// What can end a name, to give its type.
const SUFFIXES: [char; 5] = ['$', '%', '&', '!', '#'];

/// What a token is.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A keyword or a name, as it was spelt. A register's starts with `$`.
    Word(Rc<str>),
    /// An integer.
    Integer(i32),
    /// A float.
    Float(f32),
    /// A string's contents.
    Text(Rc<str>),
    /// An operator or a punctuation mark.
    Sign(&'static str),
    /// The end of a line.
    LineEnd,
    /// The end of the file.
    FileEnd,
}

/// A token and its place.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub span: Span,
}

impl Token {
    /// Whether this is the sign `spelling`, or that word in any case.
    pub fn is(&self, spelling: &str) -> bool {
        match &self.kind {
            Kind::Word(word) => word.eq_ignore_ascii_case(spelling),
            Kind::Sign(sign) => *sign == spelling,
            _ => false,
        }
    }

    /// What a message calls it.
    pub fn describe(&self) -> String {
        match &self.kind {
            Kind::Word(word) => format!("`{word}`"),
            Kind::Sign(sign) => format!("`{sign}`"),
            Kind::Integer(_) | Kind::Float(_) => "a number".into(),
            Kind::Text(_) => "a string".into(),
            Kind::LineEnd => "the end of the line".into(),
            Kind::FileEnd => "the end of the file".into(),
        }
    }
}

/// The tokens of `text`, which is the content of `file`.
pub fn scan(file: FileId, text: &str) -> Parsed<Vec<Token>> {
    let mut scanner = Scanner { file, text, start: 0, position: 0 };
    let mut tokens = Vec::new();
    loop {
        scanner.take_while(|next| next != '\n' && next.is_whitespace());
        scanner.start = scanner.position;
        let Some(first) = scanner.rest().chars().next() else { break };
        if first == '\'' {
            scanner.take_while(|next| next != '\n');
            continue;
        }
        let token = Token { kind: scanner.token(first)?, span: scanner.span() };
        if token.is("Rem") {
            scanner.take_while(|next| next != '\n');
        }
        tokens.push(token);
    }
    tokens.extend([Kind::LineEnd, Kind::FileEnd].map(|kind| Token { kind, span: scanner.span() }));
    Ok(tokens)
}

struct Scanner<'a> {
    file: FileId,
    text: &'a str,
    /// Where the current token began.
    start: usize,
    position: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn taken(&self) -> &'a str {
        &self.text[self.start..self.position]
    }

    fn span(&self) -> Span {
        Span { file: self.file, start: self.start as u32, end: self.position as u32 }
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Takes `prefix`, in either case, if it comes next.
    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().get(..prefix.len()).is_some_and(|s| s.eq_ignore_ascii_case(prefix));
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn token(&mut self, first: char) -> Parsed<Kind> {
        if self.take("\n") {
            Ok(Kind::LineEnd)
        } else if self.take("\"") {
            self.string()
        } else if self.take("0x") || self.take("&h") {
            self.in_radix(16, "hexadecimal")
        } else if self.take("&b") {
            self.in_radix(2, "binary")
        } else if self.take("&o") {
            self.in_radix(8, "octal")
        } else if starts_with_digit(self.rest().strip_prefix('.').unwrap_or(self.rest())) {
            self.decimal()
        } else if self.take("$") || first.is_alphabetic() || first == '_' {
            Ok(self.word())
        } else if let Some(sign) = SIGNS.iter().find(|sign| self.take(sign)) {
            Ok(Kind::Sign(sign))
        } else {
            self.position += first.len_utf8();
            Err(self.stray(first).into())
        }
    }

    fn word(&mut self) -> Kind {
        self.take_while(continues_word);
        while self.rest().strip_prefix('.').is_some_and(|it| it.starts_with(char::is_alphabetic)) {
            self.position += 1;
            self.take_while(continues_word);
        }
        self.suffix(&SUFFIXES);
        Kind::Word(self.taken().into())
    }

    /// Takes one of `suffixes`, unless it starts the next token, as in `Print$TICK` or `And&HFF`.
    fn suffix(&mut self, suffixes: &[char]) -> bool {
        let found =
            self.rest().strip_prefix(suffixes).is_some_and(|it| !it.starts_with(continues_word));
        self.position += usize::from(found);
        found
    }

    fn string(&mut self) -> Parsed<Kind> {
        let mut contents = String::new();
        loop {
            contents += self.take_while(|next| next != '"' && next != '\n');
            if !self.take("\"") {
                let error = self.error("this string is not closed on its line");
                return Err(match contents.chars().rev().find_map(Lookalike::of) {
                    Some(quote @ Lookalike { plain: '"', .. }) => {
                        error.with_help(format!("it holds a {}; type a plain \"", quote.name))
                    }
                    _ => error,
                }
                .into());
            }
            if !self.take("\"") {
                return Ok(Kind::Text(contents.into()));
            }
            contents.push('"');
        }
    }

    fn in_radix(&mut self, radix: u32, adjective: &str) -> Parsed<Kind> {
        match self.take_while(|next| next.is_digit(radix)) {
            "" => Err(self.error(format!("expected {adjective} digits here")).into()),
            digits => self.integer(digits, radix),
        }
    }

    fn decimal(&mut self) -> Parsed<Kind> {
        let whole = self.take_while(|next| next.is_ascii_digit());
        if self.take(".") {
            self.take_while(|next| next.is_ascii_digit());
        }
        // An `e` without digits starts the next word, as in `1Else`.
        let exponent = self.rest().strip_prefix(['e', 'E']);
        let digits = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(digits) = digits.filter(|digits| starts_with_digit(digits)) {
            self.position = self.text.len() - digits.len();
            self.take_while(|next| next.is_ascii_digit());
        }
        let number = self.taken();
        if !self.suffix(&['!', '#']) && number == whole {
            return self.integer(whole, 10);
        }
        match number.parse::<f32>() {
            Ok(value) if value.is_finite() => Ok(Kind::Float(value)),
            _ => Err(self.error("this number is too large for a 32-bit float").into()),
        }
    }

    /// Any 32 bits are accepted, so that a mask or `-2147483648` can be written.
    fn integer(&mut self, digits: &str, radix: u32) -> Parsed<Kind> {
        let bits = u32::from_str_radix(digits, radix).map_err(|_| {
            self.error("this integer does not fit in 32 bits")
                .with_help("a number with a decimal point or an exponent is a float")
        })?;
        self.suffix(&['%', '&']);
        Ok(Kind::Integer(bits as i32))
    }

    fn stray(&self, character: char) -> Diagnostic {
        if let Some(lookalike) = Lookalike::of(character) {
            return self.error(lookalike.message());
        }
        let error = self.error(format!("unexpected character `{}`", character.escape_debug()));
        match character {
            '!' => error.with_help("write `<>` for \"not equal\", and `Not` to invert"),
            '&' => error.with_help("write `And`, or `+` to join strings"),
            '|' => error.with_help("write `Or`"),
            '%' => error.with_help("write `Mod` for a remainder"),
            '#' => error.with_help("a comment starts with `'` or `Rem`"),
            '[' | ']' => error.with_help("an array's index stands in round brackets"),
            _ => error,
        }
    }
}

fn continues_word(next: char) -> bool {
    next.is_alphanumeric() || next == '_'
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}
