//! Opens and closes blocks, and explains one that is closed wrongly.

use super::Parser;
use crate::basic::syntax::{Action, Statement};
use crate::basic::token::{Kind, Parsed, Token};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The words that open and close a kind of block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pair {
    opener: &'static str,
    closer: &'static str,
}

pub(super) const IF: Pair = Pair { opener: "If", closer: "End If" };
pub(super) const DO: Pair = Pair { opener: "Do", closer: "Loop" };
pub(super) const FOR: Pair = Pair { opener: "For", closer: "Next" };
pub(super) const WHILE: Pair = Pair { opener: "While", closer: "Wend" };
pub(super) const SELECT: Pair = Pair { opener: "Select", closer: "End Select" };
pub(super) const TRY: Pair = Pair { opener: "Try", closer: "End Try" };
pub(super) const SUB: Pair = Pair { opener: "Sub", closer: "End Sub" };
pub(super) const FUNCTION: Pair = Pair { opener: "Function", closer: "End Function" };

/// The words that divide a block. Every other ending closes one.
const DIVIDERS: &[&str] = &["ElseIf", "Else", "Case", "Catch"];

/// The words that end a run of statements, and the kind of block that each belongs to.
const ENDINGS: &[(&str, Pair)] = &[
    (IF.closer, IF),
    ("ElseIf", IF),
    ("Else", IF),
    (DO.closer, DO),
    (FOR.closer, FOR),
    (SUB.closer, SUB),
    ("EndIf", IF),
    (WHILE.closer, WHILE),
    ("End While", WHILE),
    (SELECT.closer, SELECT),
    ("Case", SELECT),
    (TRY.closer, TRY),
    ("Catch", TRY),
    (FUNCTION.closer, FUNCTION),
];

/// What parses a block, from just after its first word.
type Rest<P> = fn(&mut P) -> Parsed<Action>;

/// A block that has begun.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pair: Pair,
    span: Span,
}

impl Parser<'_> {
    pub(super) fn top_level(&mut self) -> Parsed<Vec<Statement>> {
        let statements = self.statements()?;
        match self.ending() {
            Some((words, pair)) => Err(self.stray(words, pair).into()),
            None => Ok(statements),
        }
    }

    /// Parses the next statement if it is one that holds others.
    pub(super) fn compound(&mut self) -> Parsed<Option<Action>> {
        let blocks: [(_, Rest<Self>); _] = [
            (IF, Self::conditional),
            (DO, Self::repetition),
            (FOR, Self::counting),
            (WHILE, Self::while_loop),
            (SELECT, Self::selection),
            (TRY, Self::attempt),
            (SUB, |parser| parser.sub(SUB)),
            (FUNCTION, |parser| parser.sub(FUNCTION)),
        ];
        let Some((pair, parse)) = blocks.into_iter().find(|(pair, _)| self.starts(pair.opener))
        else {
            return Ok(None);
        };
        if matches!(pair, SUB | FUNCTION) && !self.open.is_empty() {
            return Err(self.unclosed(&format!("this `{}`", pair.opener)).into());
        }
        let span = self.advance();
        self.open.push(Opening { pair, span });
        let action = self.descend(parse)?;
        self.open.pop();
        Ok(Some(action))
    }

    /// The statements up to one of the [`ENDINGS`] or the end of the file.
    pub(super) fn statements(&mut self) -> Parsed<Vec<Statement>> {
        self.statements_up_to(usize::MAX)
    }

    /// The same, but no more than `most`.
    pub(super) fn statements_up_to(&mut self, most: usize) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        let mut starts_line = self.position == 0;
        while statements.len() < most && self.peek().kind != Kind::FileEnd {
            if self.peek().kind == Kind::LineEnd {
                self.advance();
                starts_line = true;
            } else if starts_line && self.at_label() {
                let name = self.name("a label")?;
                self.advance();
                self.labels.push(name.clone());
                self.data_before.push(self.data.len());
                statements.push(Statement { span: name.span, action: Action::Label(name) });
            } else if self.ending().is_some() {
                break;
            } else if !self.accept(":") {
                self.statement(&mut statements)?;
                starts_line = false;
            }
        }
        Ok(statements)
    }

    /// `Wend:` is a label unless a `While` is open, and `Try:` unless there is an `End Try`. In
    /// mcuBASIC both always are.
    fn at_label(&self) -> bool {
        let ends_block = |(_, pair)| pair != IF && self.is_open(pair);
        let is_end_try = |pair: &[Token]| pair[0].is("End") && pair[1].is("Try");
        self.at_name()
            && self.ahead(1).is(":")
            && !self.ending().is_some_and(ends_block)
            && !(self.starts("Try") && self.tokens[self.position..].windows(2).any(is_end_try))
    }

    fn is_open(&self, pair: Pair) -> bool {
        self.open.iter().any(|block| block.pair == pair)
    }

    fn at_words(&self, words: &str) -> bool {
        words.split(' ').enumerate().all(|(distance, word)| self.ahead(distance).is(word))
    }

    pub(super) fn ending(&self) -> Option<(&'static str, Pair)> {
        let is_keyword = |words| words == "EndIf" && self.ahead(1).kind == Kind::LineEnd;
        ENDINGS.iter().copied().find(|&(words, _)| {
            self.at_words(words) && (!self.at_name() || self.starts(words) || is_keyword(words))
        })
    }

    /// The rest of a block, after the statement that opens it.
    pub(super) fn body(&mut self) -> Parsed<Vec<Statement>> {
        self.check_statement_end()?;
        self.statements()
    }

    pub(super) fn close(&mut self, pair: Pair) -> Parsed<()> {
        let error = match self.ending() {
            Some((words, other)) if other == pair && !DIVIDERS.contains(&words) => {
                self.position += words.split(' ').count();
                return Ok(());
            }
            Some((words, other)) if self.is_open(other) => self.unclosed(&format!("`{words}`")),
            Some((words, other)) => self.stray(words, other).with_label(
                self.innermost().span,
                format!("this `{}` is closed by `{}`", pair.opener, pair.closer),
            ),
            None => Diagnostic::error(self.innermost().span, self.missing())
                .with_help(format!("end the block with `{}`", pair.closer)),
        };
        Err(error.into())
    }

    fn innermost(&self) -> Opening {
        self.open[self.open.len() - 1]
    }

    fn missing(&self) -> String {
        let Pair { opener, closer } = self.innermost().pair;
        format!("this `{opener}` has no `{closer}`")
    }

    /// The innermost block is still open at `obstacle`, which comes next.
    fn unclosed(&self, obstacle: &str) -> Diagnostic {
        let Opening { pair, span } = self.innermost();
        Diagnostic::error(span, self.missing())
            .with_label(self.peek().span, format!("`{}` must come before {obstacle}", pair.closer))
    }

    fn stray(&self, words: &str, pair: Pair) -> Diagnostic {
        let message = format!("`{words}` without `{}`", pair.opener);
        let error = Diagnostic::error(self.peek().span, message);
        match pair {
            IF => error.with_help("an `If` with a statement after `Then` ends with its line"),
            _ => error,
        }
    }
}
