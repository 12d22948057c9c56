//! Parses the statements that hold others, and explains a block that is closed wrongly.

use super::Parser;
use crate::basic::syntax::{Action, Expression, For, Shape, Statement, Sub, Test};
use crate::basic::token::{Kind, Parsed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The words that open and close a kind of block.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Pair {
    opener: &'static str,
    closer: &'static str,
}

const IF: Pair = Pair { opener: "If", closer: "End If" };
const DO: Pair = Pair { opener: "Do", closer: "Loop" };
const FOR: Pair = Pair { opener: "For", closer: "Next" };
const SUB: Pair = Pair { opener: "Sub", closer: "End Sub" };

/// The words that end a run of statements, and the kind of block that each belongs to.
const ENDINGS: &[(&str, Pair)] = &[
    (IF.closer, IF),
    ("ElseIf", IF),
    ("Else", IF),
    (DO.closer, DO),
    (FOR.closer, FOR),
    (SUB.closer, SUB),
];

/// A block that has begun.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pair: Pair,
    span: Span,
}

impl Parser {
    pub(super) fn top_level(&mut self) -> Parsed<Vec<Statement>> {
        let statements = self.statements()?;
        match self.ending() {
            Some((words, pair)) => Err(self.stray(words, pair).into()),
            None => Ok(statements),
        }
    }

    /// Parses the next statement if it is one that holds others.
    pub(super) fn compound(&mut self) -> Parsed<Option<Action>> {
        let (pair, parse): (_, fn(&mut Self) -> Parsed<Action>) = match self.peek() {
            token if token.is("If") => (IF, Self::conditional),
            token if token.is("Do") => (DO, Self::repetition),
            token if token.is("For") => (FOR, Self::counting),
            token if token.is("Sub") && self.open.is_empty() => (SUB, Self::sub),
            token if token.is("Sub") => return Err(self.unclosed("this `Sub`").into()),
            _ => return Ok(None),
        };
        let span = self.advance();
        self.open.push(Opening { pair, span });
        let action = self.descend(parse)?;
        self.open.pop();
        Ok(Some(action))
    }

    /// The statements up to one of the [`ENDINGS`] or the end of the file.
    fn statements(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        let mut starts_line = self.position == 0;
        while self.peek().kind != Kind::FileEnd && self.ending().is_none() {
            if self.peek().kind == Kind::LineEnd {
                self.advance();
                starts_line = true;
            } else if self.peek().is("EndIf") && self.ahead(1).kind == Kind::LineEnd {
                return Err(self.expected("`End If`, in two words").into());
            } else if starts_line && self.at_name() && self.ahead(1).is(":") {
                let name = self.name("a label")?;
                self.advance();
                self.labels.push(name.clone());
                statements.push(Statement { span: name.span, action: Action::Label(name) });
            } else if !self.accept(":") {
                self.statement(&mut statements)?;
                starts_line = false;
            }
        }
        Ok(statements)
    }

    fn at_words(&self, words: &str) -> bool {
        words.split(' ').enumerate().all(|(distance, word)| self.ahead(distance).is(word))
    }

    fn ending(&self) -> Option<(&'static str, Pair)> {
        ENDINGS.iter().copied().find(|(words, _)| self.at_words(words))
    }

    /// The rest of a block, after the statement that opens it.
    fn body(&mut self) -> Parsed<Vec<Statement>> {
        self.check_statement_end()?;
        self.statements()
    }

    fn close(&mut self, pair: Pair) -> Parsed<()> {
        let error = match self.ending() {
            Some((words, _)) if words == pair.closer => {
                self.position += words.split(' ').count();
                return Ok(());
            }
            Some((words, other)) if self.open.iter().any(|block| block.pair == other) => {
                self.unclosed(&format!("`{words}`"))
            }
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

    fn condition_and_then(&mut self) -> Parsed<Expression> {
        let condition = self.expression()?;
        self.expect("Then")?;
        Ok(condition)
    }

    fn conditional(&mut self) -> Parsed<Action> {
        let condition = self.condition_and_then()?;
        if self.peek().kind != Kind::LineEnd {
            let consequent = self.rest_of_line()?;
            let alternative = if self.accept("Else") { self.rest_of_line()? } else { Vec::new() };
            return Ok(Action::LineIf(condition, consequent, alternative));
        }
        let mut arms = vec![(condition, self.statements()?)];
        let depth = self.depth;
        while self.accept("ElseIf") {
            self.depth += 1;
            arms.push((self.condition_and_then()?, self.statements()?));
        }
        let otherwise = if self.accept("Else") { self.statements()? } else { Vec::new() };
        self.depth = depth;
        self.close(IF)?;
        Ok(Action::If(arms, otherwise))
    }

    /// An arm of a single-line `If`.
    fn rest_of_line(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.peek().kind != Kind::LineEnd && !self.peek().is("Else") {
            if self.ending().is_some() {
                let help = "a single-line `If` ends with its line and cannot close a block";
                return Err(self.expected("a statement").with_help(help).into());
            }
            if !self.accept(":") {
                self.statement(&mut statements)?;
            }
        }
        Ok(statements)
    }

    fn repetition(&mut self) -> Parsed<Action> {
        let before = self.test()?;
        let body = self.body()?;
        self.close(DO)?;
        Ok(Action::Do(before, body, self.test()?))
    }

    fn test(&mut self) -> Parsed<Option<Test>> {
        let until = self.accept("Until");
        if !until && !self.accept("While") {
            return Ok(None);
        }
        Ok(Some(Test { until, condition: self.expression()? }))
    }

    fn counting(&mut self) -> Parsed<Action> {
        let counter = self.name("a variable's name")?;
        self.expect("=")?;
        let first = self.expression()?;
        self.expect("To")?;
        let last = self.expression()?;
        let step = self.accept("Step").then(|| self.expression()).transpose()?;
        let body = self.body()?;
        self.close(FOR)?;
        if self.at_name() {
            let named = self.name("the loop's variable")?;
            if named.key != counter.key {
                let message = format!("this `Next` belongs to {counter}, not {named}");
                let error = Diagnostic::error(named.span, message);
                return Err(error.with_label(counter.span, "the loop begins here").into());
            }
        }
        Ok(Action::For(For { counter, first, last, step, body }.into()))
    }

    fn sub(&mut self) -> Parsed<Action> {
        let name = self.new_name("the Sub's name")?;
        let parameter = |parser: &mut Self| {
            let name = parser.new_name("a parameter's name")?;
            if !parser.accept("(") {
                return Ok((name, Shape::Scalar));
            }
            parser.expect(")")?;
            Ok((name, Shape::Array))
        };
        let parameters =
            if self.at_statement_end() { Vec::new() } else { self.bracketed_list(parameter)? };
        let body = self.body()?;
        let end = self.peek().span;
        self.close(SUB)?;
        Ok(Action::Sub(Sub { name, parameters, body, end }))
    }
}
