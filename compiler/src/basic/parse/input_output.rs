//! Parses `Print`, `Input`, `Line Input` and `Data`.

use super::Parser;
use crate::basic::syntax::{Action, Expression, Form};
use crate::basic::token::{Kind, Parsed};

impl Parser<'_> {
    pub(super) fn print(&mut self) -> Parsed<Action> {
        let format = self.using()?;
        let (mut items, mut ends_line) = (Vec::new(), true);
        while !self.at_statement_end() {
            let start = self.peek().span;
            let is_comma = self.accept(",");
            if is_comma && format.is_none() {
                items.push(self.node(Form::Text("\t".into()), start)?);
            }
            if is_comma || self.accept(";") {
                ends_line = false;
            } else if items.is_empty() || !ends_line {
                self.has_tab |= self.at_tab();
                items.push(self.expression()?);
                ends_line = true;
            } else {
                let help = "put `;` or `,` between the items of a `Print`";
                return Err(self.expected("`;` or the end of the line").with_help(help).into());
            }
        }
        Ok(match format {
            Some(format) => Action::PrintUsing(format, items, ends_line),
            None => Action::Print(items, ends_line),
        })
    }

    /// Whether `Tab(` comes next, and the program has no Sub or array of that name.
    fn at_tab(&self) -> bool {
        let is_declared =
            || self.tokens.windows(2).any(|pair| pair[0].is("Dim") && pair[1].is("Tab"));
        self.peek().is("Tab")
            && self.ahead(1).is("(")
            && !self.own.contains("tab")
            && !is_declared()
    }

    /// The format of a `Print Using`. Before anything but a string or a name, `using` is a variable.
    fn using(&mut self) -> Parsed<Option<Expression>> {
        let is_format =
            matches!(self.ahead(1).kind, Kind::Text(_)) || self.is_name(1) && self.ahead(2).is(";");
        (is_format && self.accept("Using")).then(|| self.expression()).transpose()
    }

    pub(super) fn input(&mut self) -> Parsed<Action> {
        Ok(Action::Input(self.prompt("? ")?, self.list(Self::target)?))
    }

    pub(super) fn line_input(&mut self) -> Parsed<Action> {
        self.advance();
        Ok(Action::LineInput(self.prompt("")?, self.target()?))
    }

    /// What to print first: any prompt that comes next, and `mark` unless a comma follows that.
    fn prompt(&mut self, mark: &str) -> Parsed<Option<Expression>> {
        let (start, mut prompt) = (self.peek().span, String::from(mark));
        if let Kind::Text(text) = self.peek().kind.clone() {
            self.advance();
            if self.accept(",") {
                prompt.clear();
            } else {
                self.expect(";")?;
            }
            prompt.insert_str(0, &text);
        }
        (!prompt.is_empty()).then(|| self.node(Form::Text(prompt.into()), start)).transpose()
    }

    pub(super) fn data(&mut self) -> Parsed<()> {
        let mut items = self.list(Self::datum)?;
        self.data.append(&mut items);
        Ok(())
    }

    /// A number or a string. Anything else up to the next comma is a string without its quotes.
    fn datum(&mut self) -> Parsed<Expression> {
        let (start, first) = (self.peek().span, self.position);
        while !(self.peek().is(",") || self.peek().is(":") || self.peek().kind == Kind::LineEnd) {
            self.advance();
        }
        let kinds: Vec<_> = self.tokens[first..self.position].iter().map(|it| &it.kind).collect();
        let form = match kinds[..] {
            [] => return Err(self.expected("a number or a string").into()),
            [Kind::Integer(value)] | [Kind::Sign("+"), Kind::Integer(value)] => {
                Form::Integer(*value)
            }
            [Kind::Float(value)] | [Kind::Sign("+"), Kind::Float(value)] => Form::Float(*value),
            [Kind::Sign("-"), Kind::Integer(value)] => Form::Integer(value.wrapping_neg()),
            [Kind::Sign("-"), Kind::Float(value)] => Form::Float(-value),
            [Kind::Text(text)] => Form::Text(text.clone()),
            _ => Form::Text(self.text_since(start).into()),
        };
        self.node(form, start)
    }
}
