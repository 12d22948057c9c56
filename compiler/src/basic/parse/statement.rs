//! Parses the statements that hold no others.

use super::{KEYWORDS, Parser};
use crate::basic::foreign;
use crate::basic::syntax::{Action, Expression, Loop, Statement};
use crate::basic::token::{Kind, Parsed};
use crate::diagnostic::Diagnostic;

impl Parser {
    /// Parses one statement into `statements`; a remark adds none.
    pub(super) fn statement(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        if self.accept("Rem") {
            return Ok(());
        }
        let first = self.peek().clone();
        let (start, named) = (first.span, self.at_name());
        // `Function F(x)` passes for a call, so it is `End Function` that fails.
        let ended = first.is("End").then(|| self.ahead(1).clone());
        let advice = || match &ended.as_ref().unwrap_or(&first).kind {
            Kind::Word(word) => foreign::statement(word),
            _ => None,
        };
        let explain = |error: Box<Diagnostic>| match (advice(), &first.kind) {
            (Some((word, help)), _) => {
                let message = format!("this BASIC has no `{word}` statement");
                Diagnostic::error(start, message).with_help(help).into()
            }
            (None, Kind::Word(word)) if error.help.is_none() && named => {
                error.with_suggestion(word, KEYWORDS.iter().copied()).into()
            }
            _ => error,
        };
        let statement = match self.compound()? {
            Some(action) => Statement { action, span: start },
            None => Statement { action: self.simple().map_err(explain)?, span: self.since(start) },
        };
        self.check_statement_end().map_err(explain)?;
        statements.push(statement);
        Ok(())
    }

    pub(super) fn at_statement_end(&self) -> bool {
        self.ends_statement(0)
    }

    fn ends_statement(&self, distance: usize) -> bool {
        let token = self.ahead(distance);
        token.kind == Kind::LineEnd || [":", "Else", "Rem"].iter().any(|end| token.is(end))
    }

    pub(super) fn check_statement_end(&self) -> Parsed<()> {
        if self.at_statement_end() {
            return Ok(());
        }
        Err(self.expected("the end of the statement").into())
    }

    fn simple(&mut self) -> Parsed<Action> {
        if self.accept("Dim") {
            self.dim()
        } else if self.accept("Print") {
            self.print()
        } else if self.accept("Exit") {
            self.exit()
        } else if self.accept("Return") {
            Ok(Action::Return((!self.at_statement_end()).then(|| self.expression()).transpose()?))
        } else if self.accept("GoTo") {
            Ok(Action::GoTo(self.name("a label")?))
        } else if self.accept("End") {
            Ok(Action::End)
        } else if self.accept("Option") {
            self.expect("Explicit")?;
            Ok(Action::Explicit(self.accept("On") || !self.accept("Off")))
        } else if self.accept("Let") {
            self.assignment()
        } else if matches!(self.peek().kind, Kind::Integer(_)) {
            let help = "lines are not numbered; a label is a name and a colon, as in `again:`";
            Err(self.expected("a statement").with_help(help).into())
        } else {
            self.assignment_or_call()
        }
    }

    fn dim(&mut self) -> Parsed<Action> {
        let name = self.new_name("a variable's name")?;
        let action = if self.peek().is("(") {
            Action::DimArray(name, self.index()?)
        } else {
            Action::Dim(name, self.accept("=").then(|| self.expression()).transpose()?)
        };
        self.check_statement_end().map_err(|error| match self.peek() {
            next if next.is(",") => error.with_help("each variable needs its own `Dim`"),
            next if next.is("As") => error.with_help("variables have no declared type"),
            _ => *error,
        })?;
        Ok(action)
    }

    fn index(&mut self) -> Parsed<Expression> {
        let opening = self.advance();
        let index = self.expression()?;
        if self.peek().is(",") {
            return Err(self.expected("`)`").with_help("an array has one dimension").into());
        }
        self.close_bracket(opening)?;
        Ok(index)
    }

    fn print(&mut self) -> Parsed<Action> {
        let mut items = Vec::new();
        let mut ends_line = !self.accept(";");
        while !self.at_statement_end() {
            items.push(self.expression()?);
            ends_line = !self.accept(";");
            if ends_line && !self.at_statement_end() {
                let help = "put `;` between the items of a `Print`";
                return Err(self.expected("`;` or the end of the line").with_help(help).into());
            }
        }
        Ok(Action::Print(items, ends_line))
    }

    fn exit(&mut self) -> Parsed<Action> {
        if self.accept("Sub") {
            Ok(Action::Return(None))
        } else if self.accept("Do") {
            Ok(Action::Exit(Loop::Do))
        } else if self.accept("For") {
            Ok(Action::Exit(Loop::For))
        } else {
            Err(self.expected("`Do`, `For` or `Sub`").into())
        }
    }

    fn assignment(&mut self) -> Parsed<Action> {
        let name = self.name("a variable's name")?;
        let index = self.peek().is("(").then(|| self.index()).transpose()?;
        self.expect("=")?;
        let value = self.expression()?;
        Ok(match index {
            Some(index) => Action::AssignItem(name, index, value),
            None => Action::Assign(name, value),
        })
    }

    /// What follows the brackets tells `a(1) = 2` from `F(1)` and from `F (1 + 2) * 3`.
    fn assignment_or_call(&mut self) -> Parsed<Action> {
        let after_brackets = self.skip_brackets(1);
        if self.ahead(after_brackets).is("=") {
            return self.assignment();
        }
        if !self.at_name() {
            return Err(self.expected("a statement").into());
        }
        let bracketed = self.ends_statement(after_brackets);
        let name = self.name("a name")?;
        let arguments = if self.at_statement_end() {
            Vec::new()
        } else if bracketed {
            self.bracketed_list(Self::expression)?
        } else {
            self.list(Self::expression)?
        };
        Ok(Action::Call(name, arguments))
    }

    /// How far ahead the token is that follows any brackets opening at `distance`.
    fn skip_brackets(&self, mut distance: usize) -> usize {
        let mut open = 0;
        loop {
            match self.ahead(distance).kind {
                Kind::Sign("(") => open += 1,
                Kind::Sign(")") if open == 1 => return distance + 1,
                Kind::Sign(")") if open > 1 => open -= 1,
                Kind::LineEnd | Kind::FileEnd => return distance,
                _ if open == 0 => return distance,
                _ => {}
            }
            distance += 1;
        }
    }
}
