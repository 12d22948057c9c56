//! Parses the statements that hold others, each from just after its first word.

use smidge_bytecode::instruction::Relation;

use super::Parser;
use super::block::{DO, FOR, IF, SELECT, TRY, WHILE};
use crate::basic::syntax::{Action, Case, Expression, For, Operator, Reaction, Statement, Test};
use crate::basic::token::{Kind, Parsed};
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    fn condition_and_then(&mut self) -> Parsed<Expression> {
        let condition = self.expression()?;
        self.expect("Then")?;
        Ok(condition)
    }

    pub(super) fn conditional(&mut self) -> Parsed<Action> {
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
        let has_else_if = self.peek().is("Else") && self.ahead(1).is("If");
        let otherwise = if self.accept("Else") { self.statements()? } else { Vec::new() };
        self.depth = depth;
        self.close(IF).map_err(|error| {
            let help = "`Else If` opens another block; to go on with this one, write `ElseIf`";
            if has_else_if { error.with_help(help).into() } else { error }
        })?;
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

    pub(super) fn repetition(&mut self) -> Parsed<Action> {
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

    pub(super) fn counting(&mut self) -> Parsed<Action> {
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

    pub(super) fn while_loop(&mut self) -> Parsed<Action> {
        let test = Test { until: false, condition: self.expression()? };
        let body = self.body()?;
        self.close(WHILE)?;
        Ok(Action::While(test, body))
    }

    pub(super) fn selection(&mut self) -> Parsed<Action> {
        self.expect("Case")?;
        let value = self.expression()?;
        if let Some(stray) = self.body()?.first() {
            return Err(Diagnostic::error(stray.span, "expected `Case` before this").into());
        }
        let (mut arms, mut otherwise, depth) = (Vec::new(), Vec::new(), self.depth);
        while self.accept("Case") {
            if self.accept("Else") {
                otherwise = self.body()?;
                break;
            }
            let cases = self.list(Self::case)?;
            self.depth += cases.len() as u32;
            arms.push((cases, self.body()?));
        }
        self.depth = depth;
        self.close(SELECT)?;
        Ok(Action::Select(value, arms, otherwise))
    }

    fn case(&mut self) -> Parsed<Case> {
        let start = self.position;
        self.accept("Is");
        if let Some(operator) = self.comparison() {
            return Ok(Case::Is(operator, self.expression()?));
        }
        self.position = start;
        let first = self.expression()?;
        Ok(match self.accept("To") {
            true => Case::Range(first, self.expression()?),
            false => Case::Is(Operator::Compare(Relation::Equal), first),
        })
    }

    pub(super) fn attempt(&mut self) -> Parsed<Action> {
        let body = self.body()?;
        let mut handler = Vec::new();
        if self.accept("Catch") {
            let help = "inside the `Catch`, `Err` and `ErrMsg$` tell what the error was";
            self.check_statement_end().map_err(|error| error.with_help(help))?;
            handler = self.statements()?;
        }
        self.close(TRY)?;
        Ok(Action::Try(body, handler))
    }

    /// What follows `On`.
    pub(super) fn reaction(&mut self) -> Parsed<Reaction> {
        let help = "choose among several ways with `Select Case`";
        self.expect("Error").map_err(|error| error.with_help(help))?;
        Ok(if self.accept("GoTo") {
            match self.peek().kind {
                Kind::Integer(0) => {
                    self.advance();
                    Reaction::Abort
                }
                _ => Reaction::GoTo(self.name("a label or 0")?),
            }
        } else if self.accept("Resume") {
            self.expect("Next")?;
            Reaction::Ignore
        } else if self.accept("Ignore") {
            Reaction::Ignore
        } else if self.accept("Abort") {
            Reaction::Abort
        } else if self.accept("Clear") {
            Reaction::Clear
        } else if self.accept("Skip") {
            Reaction::Skip(self.descend(Self::skipped)?)
        } else {
            let wanted = "`GoTo`, `Resume Next`, `Skip`, `Ignore`, `Abort` or `Clear`";
            return Err(self.expected(wanted).into());
        })
    }

    /// The statements that an `On Error Skip` covers.
    fn skipped(&mut self) -> Parsed<Vec<Statement>> {
        let mut count = 1;
        if let Kind::Integer(written @ 1..) = self.peek().kind {
            self.advance();
            count = written as usize;
        }
        self.check_statement_end()?;
        let statements = self.statements_up_to(count)?;
        let is_foreign = |statement: &&Statement| {
            matches!(statement.action, Action::Label(_) | Action::Sub(_) | Action::Import(_))
        };
        match statements.iter().find(is_foreign) {
            Some(foreign) => {
                Err(Diagnostic::error(foreign.span, "`On Error Skip` cannot reach past this")
                    .into())
            }
            None => Ok(statements),
        }
    }
}
