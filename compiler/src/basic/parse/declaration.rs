//! Parses declarations of variables, constants, Subs and Functions.

use super::Parser;
use super::block::{FUNCTION, Pair};
use crate::basic::syntax::{
    Action, Declaration, Declared, Expression, Form, Heading, Initial, Name, Operator, Parameter,
    Storage, Sub,
};
use crate::basic::token::{Kind, Parsed};
use crate::diagnostic::Diagnostic;

const TYPES: &[(&str, Declared)] = &[
    ("Integer", Declared::Integer),
    ("Long", Declared::Integer),
    ("Byte", Declared::Byte),
    ("Boolean", Declared::Boolean),
    ("Single", Declared::Float),
    ("Double", Declared::Float),
    ("Float", Declared::Float),
    ("String", Declared::Text),
];

impl Parser<'_> {
    pub(super) fn declarations(&mut self, storage: Storage) -> Parsed<Action> {
        if self.at_modifier() {
            self.accept("Shared");
        }
        // MMBasic has the type first, for all the names.
        let has_type = self.at_modifier() && (self.accept("As") || self.at_type());
        let shared = if has_type { self.type_name()? } else { Declared::Any };
        Ok(Action::Declare(self.list(|parser| parser.declaration(storage, shared))?))
    }

    /// Whether the next word stands before a declared name, and so is not that name.
    fn at_modifier(&self) -> bool {
        self.is_name(1) && (!self.ahead(1).is("As") || self.is_name(3))
    }

    fn at_type(&self) -> bool {
        TYPES.iter().any(|(word, _)| self.peek().is(word))
    }

    fn type_name(&mut self) -> Parsed<Declared> {
        let found = TYPES.iter().find(|(word, _)| self.accept(word));
        found.map(|&(_, declared)| declared).ok_or_else(|| {
            let words: Vec<_> = TYPES.iter().map(|(word, _)| *word).collect();
            self.expected("a type").with_help(format!("the types are {}", words.join(", "))).into()
        })
    }

    /// The type that `name` gets from its suffix or a following `As`, or else `default`.
    fn type_of(&mut self, name: &Name, default: Declared) -> Parsed<Declared> {
        let written = if self.accept("As") { self.type_name()? } else { default };
        match (name.suffix(), written) {
            (Declared::Any, declared) | (declared, Declared::Any) => Ok(declared),
            (suffix, _) if suffix == written => Ok(written),
            _ => {
                let message = format!("the last character of {name} gives it another type");
                Err(Diagnostic::error(name.span, message).into())
            }
        }
    }

    fn declaration(&mut self, storage: Storage, default: Declared) -> Parsed<Declaration> {
        let name = self.new_name("a variable's name")?;
        let lengths = self.peek().is("(").then(|| self.bracketed_list(Self::length)).transpose()?;
        let declared = self.type_of(&name, default)?;
        let initial = if storage == Storage::Const || self.peek().is("=") {
            self.expect("=")?;
            let is_list = lengths.is_some() && (self.peek().is("(") || self.peek().is("{"));
            Some(match is_list {
                true => Initial::Items(self.items()?),
                false => Initial::Value(self.expression()?),
            })
        } else {
            None
        };
        Ok(Declaration { storage, name, declared, lengths, initial })
    }

    /// A length, or `first To last`, which has room for the items from 0 to `last`.
    fn length(&mut self) -> Parsed<Expression> {
        let first = self.expression()?;
        if !self.accept("To") {
            return Ok(first);
        }
        if matches!(first.form, Form::Integer(..0)) {
            return Err(Diagnostic::error(first.span, "an array cannot start below 0").into());
        }
        let last = self.expression()?;
        let one = self.node(Form::Integer(1), first.span)?;
        self.node(Form::Binary(Operator::Add, last.into(), one.into()), first.span)
    }

    /// An array's items in brackets or braces, on any number of lines. Inner braces only show rows.
    fn items(&mut self) -> Parsed<Vec<Expression>> {
        let closer = if self.peek().is("{") { "}" } else { ")" };
        let (opening, mut items) = (self.advance(), Vec::new());
        loop {
            self.skip_line_ends();
            if self.peek().is("{") {
                items.append(&mut self.descend(Self::items)?);
            } else if !self.peek().is(closer) && self.peek().kind != Kind::FileEnd {
                items.push(self.expression()?);
            }
            self.skip_line_ends();
            if !self.accept(",") {
                self.expect(closer).map_err(|error| error.with_label(opening, "to close this"))?;
                return Ok(items);
            }
        }
    }

    pub(super) fn sub(&mut self, pair: Pair) -> Parsed<Action> {
        let is_function = pair == FUNCTION;
        let name =
            self.new_name(if is_function { "the Function's name" } else { "the Sub's name" })?;
        let parameters = if self.at_statement_end() || self.peek().is("As") {
            Vec::new()
        } else if self.at_name() {
            self.list(Self::parameter)?
        } else {
            self.bracketed_list(Self::parameter)?
        };
        let result = self.type_of(&name, Declared::Any)?;
        let body = self.body()?;
        let end = self.peek().span;
        self.close(pair)?;
        let heading = Heading { name, parameters, result, is_function }.into();
        Ok(Action::Sub(Sub { heading, body, end }))
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        if self.at_modifier() && !self.accept("ByVal") && self.peek().is("ByRef") {
            let error = Diagnostic::error(self.peek().span, "only arrays are passed by reference");
            return Err(error.with_help("give the new value back as the result").into());
        }
        let name = self.new_name("a parameter's name")?;
        let is_array = self.accept("(");
        if is_array {
            self.expect(")")?;
        }
        Ok(Parameter { declared: self.type_of(&name, Declared::Any)?, name, is_array })
    }
}
