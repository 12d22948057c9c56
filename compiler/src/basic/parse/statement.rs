//! Parses the statements that hold no others.

use super::Parser;
use crate::basic::syntax::{
    Action, Import, Loop, Reaction, Resumption, Statement, Storage, Target,
};
use crate::basic::token::{Kind, Parsed};
use crate::basic::{foreign, vocabulary};
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    /// Parses one statement into `statements`. A remark, `Declare` and `Data` add none.
    pub(super) fn statement(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        if self.accept("Rem") {
            return Ok(());
        } else if self.accept_start("Data") {
            return self.data();
        } else if self.accept_start("Declare") {
            while !self.at_statement_end() {
                self.advance();
            }
            return Ok(());
        }
        let first = self.peek().clone();
        let (start, named) = (first.span, self.at_name());
        let explain = |error: Box<Diagnostic>| match &first.kind {
            Kind::Word(word) if named => match foreign::statement(word) {
                Some((word, help)) => {
                    let message = format!("this BASIC has no `{word}` statement");
                    Diagnostic::error(start, message).with_help(help).into()
                }
                None if error.help.is_none() && !vocabulary::words().any(|it| first.is(it)) => {
                    // `SleepMs` is no misspelling of `Sleep`.
                    let is_like = |keyword: &&str| keyword.len() + 1 >= word.len();
                    error.with_suggestion(word, vocabulary::words().filter(is_like)).into()
                }
                None => error,
            },
            _ => error,
        };
        let statement = match self.compound()? {
            Some(action) => Statement { action, span: start },
            None if self.accept_start("On") => {
                Statement { action: Action::OnError(self.reaction()?), span: start }
            }
            None => Statement { action: self.simple().map_err(explain)?, span: self.since(start) },
        };
        if !matches!(statement.action, Action::OnError(Reaction::Skip(_))) {
            self.check_statement_end().map_err(explain)?;
        }
        statements.push(statement);
        Ok(())
    }

    pub(super) fn at_statement_end(&self) -> bool {
        self.ends_statement(0)
    }

    pub(super) fn ends_statement(&self, distance: usize) -> bool {
        let token = self.ahead(distance);
        matches!(token.kind, Kind::LineEnd | Kind::FileEnd)
            || [":", "Else", "Rem"].iter().any(|end| token.is(end))
    }

    pub(super) fn check_statement_end(&self) -> Parsed<()> {
        if self.at_statement_end() {
            return Ok(());
        }
        let error = self.expected("the end of the statement");
        if self.peek().is(";") && self.ends_statement(1) {
            let help = "a statement ends with its line or with `:`, so leave out the `;`";
            return Err(error.with_help(help).into());
        }
        Err(error.into())
    }

    fn simple(&mut self) -> Parsed<Action> {
        if self.accept("Dim") || self.accept_start("Local") {
            self.declarations(Storage::Dim)
        } else if self.accept_start("Static") {
            self.declarations(Storage::Static)
        } else if self.accept_start("Const") {
            self.declarations(Storage::Const)
        } else if self.accept("Print") {
            self.print()
        } else if self.accept_start("Input") {
            self.input()
        } else if self.ahead(1).is("Input") && self.accept_start("Line") {
            self.line_input()
        } else if self.accept_start("Read") {
            Ok(Action::Read(self.list(Self::target)?))
        } else if self.accept_start("Restore") {
            Ok(Action::Restore(self.at_name().then(|| self.name("a label")).transpose()?))
        } else if self.accept_start("Swap") {
            let first = self.target()?;
            self.expect(",")?;
            Ok(Action::Swap(first, self.target()?))
        } else if self.accept_start("Resume") {
            self.resumption().map(Action::Resume)
        } else if self.accept_start("Import") {
            self.import()
        } else if self.accept("Exit") {
            self.exit()
        } else if self.accept("Return") {
            Ok(Action::Return((!self.at_statement_end()).then(|| self.expression()).transpose()?))
        } else if self.accept("GoTo") {
            Ok(Action::GoTo(self.name("a label")?))
        } else if self.accept("End") {
            Ok(Action::End)
        } else if self.accept("Option") {
            let help = "it is the only option; an array always starts at item 0";
            self.expect("Explicit").map_err(|error| error.with_help(help))?;
            Ok(Action::Explicit(self.accept("On") || !self.accept("Off")))
        } else if self.accept("Let") {
            self.assignment()
        } else if matches!(self.peek().kind, Kind::Integer(_)) {
            let help = "lines are not numbered; a label is a name and a colon, as in `again:`";
            Err(self.expected("a statement").with_help(help).into())
        } else {
            self.accept_start("Call");
            self.assignment_or_call()
        }
    }

    fn exit(&mut self) -> Parsed<Action> {
        if self.accept("Sub") || self.accept("Function") {
            return Ok(Action::Return(None));
        }
        let mut loops = [Loop::Do, Loop::For, Loop::While].into_iter();
        match loops.find(|kind| self.accept(&format!("{kind:?}"))) {
            Some(kind) => Ok(Action::Exit(kind)),
            None => Err(self.expected("`Do`, `For`, `While`, `Sub` or `Function`").into()),
        }
    }

    fn resumption(&mut self) -> Parsed<Resumption> {
        Ok(if self.at_statement_end() {
            Resumption::Again
        } else if self.accept("Next") {
            Resumption::Next
        } else {
            Resumption::At(self.name("`Next` or a label")?)
        })
    }

    /// A library's name can be written with dots, in a string, or in brackets as Scheme has it.
    fn import(&mut self) -> Parsed<Action> {
        let start = self.peek().span;
        if !self.open.is_empty() {
            return Err(Diagnostic::error(start, "`Import` cannot stand inside a block").into());
        }
        if self.at_statement_end() {
            return Err(self.expected("a library's name, such as `smidge.drivers.servo`").into());
        }
        self.advance();
        while !self.at_statement_end() && !self.peek().is("As") {
            self.advance();
        }
        let written = self.text_since(start).trim_matches('"').trim_end_matches(".sld");
        let parts = written.split([' ', '.', '/', '(', ')']).filter(|part| !part.is_empty());
        let parts = parts.map(String::from).collect();
        let prefix = self.accept("As").then(|| self.new_name("a prefix")).transpose()?;
        Ok(Action::Import(Import { parts, prefix }))
    }

    pub(super) fn target(&mut self) -> Parsed<Target> {
        let name = self.name("a variable's name")?;
        let indices = self.peek().is("(").then(|| self.bracketed_list(Self::expression));
        Ok(Target { name, indices: indices.transpose()? })
    }

    fn assignment(&mut self) -> Parsed<Action> {
        let mut targets = self.list(Self::target)?;
        self.expect("=")?;
        let value = self.expression()?;
        Ok(match targets.len() {
            1 => Action::Assign(targets.remove(0), value),
            _ => Action::Unpack(targets, value),
        })
    }

    /// What follows the brackets tells `a(1) = 2` from `F(1)` and from `F (1 + 2) * 3`.
    pub(super) fn at_assignment(&self) -> bool {
        self.ahead(self.skip_brackets(1)).is("=") || self.ahead(1).is(",")
    }

    fn assignment_or_call(&mut self) -> Parsed<Action> {
        if self.at_assignment() {
            return self.assignment();
        }
        if !self.at_name() {
            return Err(self.expected("a statement").into());
        }
        let bracketed = self.ends_statement(self.skip_brackets(1));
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
