//! Reads text as [`Syntax`]: the structure here, the smallest data in [`token`].

mod outline;
mod token;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::limits;
use super::syntax::{Datum, Items, Names, Syntax, too_deep};
use crate::Numbers;
use crate::diagnostic::Diagnostic;
use crate::ir::Constant;
use crate::source::{FileId, Span};
pub use token::CHARACTER_NAMES;
use token::Token;

/// How a text is to be read.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// Numbers have 64 bits.
    pub wide: bool,
    /// Integers have, whatever floats have.
    pub long: bool,
    /// Which numbers there are.
    pub numbers: Numbers,
    /// What becomes of names and definitions.
    pub manner: Manner,
    /// `|` is part of a name, and a backslash in a string is itself.
    pub microscheme: bool,
}

/// The ways of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Everything, as it is written.
    Plain,
    /// With names in lower case.
    FoldingCase,
    /// With the values of a library's definitions left unread; see [`outline`].
    Outline,
}

/// Why a text cannot be read.
#[derive(Debug)]
pub struct ReadError {
    /// What to tell the user.
    pub diagnostic: Box<Diagnostic>,
    /// More text could mend it.
    pub unfinished: bool,
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic: Box::new(diagnostic), unfinished: false }
    }
}

fn unfinished(diagnostic: Diagnostic) -> ReadError {
    ReadError { unfinished: true, ..diagnostic.into() }
}

/// The whole forms at the start of `text`, and whether an unfinished one follows them. Text that
/// nothing could mend is the last form, so that compiling it reports the error.
pub fn complete_forms(text: &str) -> (Vec<Range<usize>>, bool) {
    let notation = Notation {
        wide: true,
        long: true,
        numbers: Numbers::Full,
        manner: Manner::Plain,
        microscheme: false,
    };
    let (mut names, mut labels) = (Names::default(), 0);
    let whole = Span { end: text.len() as u32, ..Span::default() };
    let mut reader = Reader::new(text, whole, notation, &mut names, &mut labels);
    let mut forms = Vec::new();
    loop {
        let start = reader.position;
        match reader.form() {
            Ok(Some(form)) => forms.push(form.span.start as usize..form.span.end as usize),
            Ok(None) => return (forms, false),
            Err(error) if error.unfinished => return (forms, true),
            Err(_) => {
                forms.push(start..text.len());
                return (forms, false);
            }
        }
    }
}

/// A position in one text.
pub struct Reader<'a> {
    text: &'a str,
    file: FileId,
    notation: Notation,
    names: &'a mut Names,
    /// How many datum labels the compilation has read.
    label_count: &'a mut u32,
    /// What each label of the form being read stands for.
    labels: FxHashMap<u32, Datum>,
    position: usize,
    depth: u32,
}

impl<'a> Reader<'a> {
    /// A reader of the `part` of a file whose text is `text`.
    pub fn new(
        text: &'a str,
        part: Span,
        notation: Notation,
        names: &'a mut Names,
        label_count: &'a mut u32,
    ) -> Self {
        let (text, position) = (&text[..part.end as usize], part.start as usize);
        let labels = FxHashMap::default();
        Self { text, file: part.file, notation, names, label_count, labels, position, depth: 0 }
    }

    /// Every form.
    pub fn forms(mut self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Syntax>, ReadError> {
        let mut forms = Vec::new();
        loop {
            match self.significant()? {
                // Published Microscheme programs have these.
                (Token::Close(')'), span) if self.notation.microscheme => {
                    warnings.push(Diagnostic::warning(span, "this `)` closes nothing"));
                }
                (Token::End, _) => return Ok(forms),
                (token, span) => forms.push(self.datum(token, span)?),
            }
            self.labels.clear();
        }
    }

    fn form(&mut self) -> Result<Option<Syntax>, ReadError> {
        self.labels.clear();
        match self.significant()? {
            (Token::End, _) => Ok(None),
            (token, span) => self.datum(token, span).map(Some),
        }
    }

    /// The next token that is not commented out.
    fn significant(&mut self) -> Result<(Token, Span), ReadError> {
        let mut comments = Vec::new();
        loop {
            match (self.token()?, comments.last()) {
                ((Token::DatumComment, span), _) => comments.push(span),
                (token, None) => return Ok(token),
                ((token, span), Some(&comment)) => {
                    self.operand(comment, token, span)?;
                    comments.pop();
                }
            }
        }
    }

    /// The datum that must follow the mark at `mark`.
    fn following(&mut self, mark: Span) -> Result<Syntax, ReadError> {
        let (token, span) = self.significant()?;
        self.operand(mark, token, span)
    }

    fn operand(&mut self, mark: Span, token: Token, span: Span) -> Result<Syntax, ReadError> {
        let missing = || Diagnostic::error(mark, "a datum must follow this");
        match token {
            Token::End => Err(unfinished(missing())),
            Token::Close(_) | Token::Dot => Err(missing().into()),
            _ => self.datum(token, span),
        }
    }

    fn datum(&mut self, token: Token, span: Span) -> Result<Syntax, ReadError> {
        let refuse = |message: String| Err(Diagnostic::error(span, message).into());
        if self.depth >= limits::NESTING {
            return refuse(too_deep());
        }
        self.depth += 1;
        let syntax = match token {
            Token::Atom(datum) => Syntax { datum, span },
            Token::Open(closer) if self.notation.manner == Manner::Outline => {
                self.outline(span, closer)?
            }
            Token::Open(closer) => self.list(span, closer)?,
            Token::OpenVector => {
                let (items, _, span) = self.items(span, ')', false)?;
                Syntax::vector(items, span)
            }
            Token::OpenBytevector => {
                let (items, _, span) = self.items(span, ')', false)?;
                let bytes = items.iter().map(byte).collect::<Result<_, _>>()?;
                Syntax::literal(Constant::Bytevector(bytes), span)
            }
            Token::Prefix(keyword) => {
                let operand = self.following(span)?;
                let whole = span.to(operand.span);
                Syntax::list(vec![Syntax::name(self.names.intern(keyword), span), operand], whole)
            }
            Token::Label(number) => self.labelled(number, span)?,
            Token::Reference(number) => match self.labels.get(&number) {
                Some(datum) => Syntax { datum: datum.clone(), span },
                None => return refuse(format!("no `#{number}=` comes before this")),
            },
            Token::Close(closer) => return refuse(format!("this `{closer}` closes nothing")),
            Token::Dot | Token::DatumComment | Token::End => {
                return refuse("a dot belongs between a list's items and its tail".to_owned());
            }
        };
        self.depth -= 1;
        syntax.excess().map_or(Ok(syntax), refuse)
    }

    fn list(&mut self, open: Span, closer: char) -> Result<Syntax, ReadError> {
        let (items, tail, span) = self.items(open, closer, true)?;
        Ok(Syntax::dotted(items, tail, span))
    }

    fn labelled(&mut self, number: u32, span: Span) -> Result<Syntax, ReadError> {
        let label = *self.label_count;
        *self.label_count += 1;
        let (mut numbers, mut next) = (vec![number], self.significant()?);
        while let (Token::Label(another), _) = next {
            numbers.push(another);
            next = self.significant()?;
        }
        self.labels.extend(numbers.iter().map(|&number| (number, Datum::Backward(label))));
        let inner = self.operand(span, next.0, next.1)?;
        let span = span.to(inner.span);
        // Only pairs and vectors have an identity to share.
        let datum = match &inner.datum {
            Datum::Backward(own) if *own == label => {
                return Err(Diagnostic::error(span, "this label names only itself").into());
            }
            Datum::List(parts) | Datum::Vector(parts) if !parts.items.is_empty() => {
                Datum::Labelled(label, Items::new(vec![inner], None))
            }
            _ => inner.datum,
        };
        self.labels.extend(numbers.into_iter().map(|number| (number, datum.clone())));
        Ok(Syntax { datum, span })
    }

    /// The items and the tail up to `closer`, and the span from `open` on.
    fn items(
        &mut self,
        open: Span,
        closer: char,
        may_have_tail: bool,
    ) -> Result<(Vec<Syntax>, Option<Syntax>, Span), ReadError> {
        let (mut items, mut tail) = (Vec::new(), None);
        loop {
            let error = match self.significant()? {
                (Token::Close(found), end) if found == closer => {
                    return Ok((items, tail, open.to(end)));
                }
                (Token::Close(found), span) => {
                    Diagnostic::error(span, format!("expected `{closer}`, not `{found}`"))
                        .with_label(open, "the list opens here")
                }
                (Token::End, _) => return Err(self.unclosed(open, closer, &items)),
                (_, span) if tail.is_some() => {
                    Diagnostic::error(span, "only one datum may follow a dot")
                }
                (Token::Dot, span) if may_have_tail && !items.is_empty() => {
                    tail = Some(self.following(span)?);
                    continue;
                }
                (token, span) => {
                    items.push(self.datum(token, span)?);
                    continue;
                }
            };
            return Err(error.into());
        }
    }

    fn unclosed(&self, open: Span, closer: char, items: &[Syntax]) -> ReadError {
        let error =
            Diagnostic::error(open, format!("this is never closed: a `{closer}` is missing"));
        unfinished(match self.outdented(open, items) {
            Some(next) => error.with_label(next.span, "it probably belongs before this"),
            None => error,
        })
    }

    /// The first form that starts a line no further right than the list that it is in.
    fn outdented<'s>(&self, open: Span, items: &'s [Syntax]) -> Option<&'s Syntax> {
        let before = |span: Span| &self.text[..span.start as usize];
        let column = |span| before(span).chars().rev().take_while(|&it| it != '\n').count();
        items.iter().find_map(|item| {
            let starts_line = before(item.span).trim_end_matches(' ').ends_with('\n');
            let is_outdented = starts_line && column(item.span) <= column(open);
            is_outdented.then_some(item).or_else(|| self.outdented(item.span, item.spine().0))
        })
    }
}

fn byte(item: &Syntax) -> Result<u8, Diagnostic> {
    match item.datum {
        Datum::Literal(Constant::Integer(value @ 0..=255)) => Ok(value as u8),
        _ => Err(Diagnostic::error(item.span, "a bytevector holds only integers from 0 to 255")),
    }
}
