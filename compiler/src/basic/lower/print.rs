//! Lowers `Print` and `Print Using`, whose format is taken apart here.

use super::value::{Effect, Type, Value};
use super::{Lowered, Lowerer, build, library};
use crate::basic::syntax::{Expression, Form};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::source::Span;

/// One thing to print.
enum Piece {
    Value(Value),
    /// Spaces up to this column.
    Tab(Value),
}

/// A part of a format.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Literal(char),
    /// `+#,###.##`: how many characters stand before the point and after it.
    Number {
        before: usize,
        after: usize,
        signed: bool,
        grouped: bool,
    },
    /// `!` or `\  \`: so many characters of a string.
    Clipped(usize),
    /// `&`: a whole string.
    Whole,
}

impl Lowerer<'_> {
    pub(super) fn print(
        &mut self,
        items: &[Expression],
        ends_line: bool,
        span: Span,
    ) -> Lowered<Expr> {
        let pieces = items.iter().map(|item| self.piece(item)).collect::<Lowered<_>>()?;
        self.print_pieces(pieces, ends_line, span)
    }

    fn piece(&mut self, item: &Expression) -> Lowered<Piece> {
        if let Form::Apply(name, arguments) = &item.form
            && let ("tab", [column]) = (&*name.key, &arguments[..])
            && !self.is_indexed(name)?
            && self.callee(name)?.is_none()
        {
            return Ok(Piece::Tab(Value::acting(self.integer_expression(column)?, Type::Integer)));
        }
        self.expression(item).map(Piece::Value)
    }

    /// Every item is computed before any is printed, so a Sub that prints does not split the line.
    fn print_pieces(&mut self, pieces: Vec<Piece>, ends_line: bool, span: Span) -> Lowered<Expr> {
        let acts =
            |(Piece::Value(value) | Piece::Tab(value)): &Piece| value.effect != Effect::Inert;
        let order_shows = pieces.iter().skip(1).any(acts);
        let counts = self.tree.has_tab;
        let (mut bindings, mut steps) = (Vec::new(), Vec::new());
        for piece in pieces {
            let (value, routine) = match piece {
                Piece::Tab(column) => (column, Some("print-tab")),
                Piece::Value(value) if counts => (value, Some("print-counting")),
                Piece::Value(value) if value.is_integer() || value.known == Type::Text => {
                    (value, None)
                }
                Piece::Value(value) => (value, Some("print")),
            };
            let item = value.stored();
            // Choosing between two literals needs no strings as values, which some firmware lacks.
            let is_literal = |arm: &Expr| matches!(arm.node, Node::Constant(Constant::String(_)));
            if let (None, Node::If(test, yes, no)) = (routine, &item.node)
                && is_literal(yes)
                && is_literal(no)
            {
                let test = Expr::clone(test);
                let test = if order_shows { self.ahead(test, &mut bindings) } else { test };
                let write = |arm: &Expr| build::primitive(Primitive::Write, [arm.clone()], span);
                steps.push(build::branch(test, write(yes), write(no)));
                continue;
            }
            let item = if order_shows { self.ahead(item, &mut bindings) } else { item };
            steps.push(match routine {
                Some(routine) => self.routine(routine, vec![item], span)?,
                None => build::primitive(Primitive::Write, [item], span),
            });
        }
        if ends_line && counts {
            steps.push(self.routine("print-counting", vec![build::text("\n", span)], span)?);
        } else if ends_line {
            let newline = Node::Constant(Constant::Character('\n')).at(span);
            steps.push(build::primitive(Primitive::Write, [newline], span));
        }
        Ok(build::bind(bindings, build::sequence(steps, span)))
    }

    /// The format is used again while items remain, and ends at the first field that has none.
    pub(super) fn print_using(
        &mut self,
        format: &Expression,
        items: &[Expression],
        ends_line: bool,
        span: Span,
    ) -> Lowered<Expr> {
        let Node::Constant(Constant::String(text)) = self.expression(format)?.expr.node else {
            let error = Diagnostic::error(format.span, "a format must be a string or a `Const`");
            return self.fail(error.with_help("`Str$(x, width, decimals)` takes any width"));
        };
        let fields = fields(&text);
        let slots = fields.iter().filter(|field| !matches!(field, Field::Literal(_))).count();
        if slots == 0 || text.contains("#^^^^") {
            let error =
                Diagnostic::error(format.span, "this format has no field that Smidge knows");
            return self
                .fail(error.with_help("a field is `###.##`, `+#,###`, `&`, `!` or `\\  \\`"));
        }
        let (mut pieces, mut literal, mut rest) = (Vec::new(), String::new(), items.iter());
        let literal_piece =
            |text: &str| Piece::Value(Value::inert(build::text(text, span), Type::Text));
        for &field in fields.iter().cycle().take(fields.len() * items.len().div_ceil(slots)) {
            if let Field::Literal(character) = field {
                literal.push(character);
                continue;
            }
            let Some(item) = rest.next() else { break };
            pieces.extend(
                (!literal.is_empty()).then(|| literal_piece(&std::mem::take(&mut literal))),
            );
            pieces.push(Piece::Value(self.formatted(item, field)?));
        }
        pieces.extend((!literal.is_empty()).then(|| literal_piece(&literal)));
        self.print_pieces(pieces, ends_line, span)
    }

    fn formatted(&mut self, item: &Expression, field: Field) -> Lowered<Value> {
        let (span, value) = (item.span, self.expression(item)?);
        let count = |count: usize| build::integer(count as i32, span);
        let (routine, operands) = match field {
            Field::Number { before, after, signed, grouped } => {
                let flags = [signed, grouped].map(|flag| Expr::boolean(flag, span));
                let sizes = [self.number(value)?, count(before), count(after)];
                ("%number-field", sizes.into_iter().chain(flags).collect())
            }
            Field::Clipped(width) => ("%text-field", vec![self.text(value)?, count(width)]),
            Field::Literal(_) | Field::Whole => return Ok(value),
        };
        Ok(Value::acting(self.routine_of(library::FUNCTIONS, routine, operands, span)?, Type::Text))
    }
}

fn fields(mut format: &str) -> Vec<Field> {
    let mut fields = Vec::new();
    while let Some(first) = format.chars().next() {
        let rest = &format[first.len_utf8()..];
        let inside = rest.trim_start_matches(' ');
        let (field, rest) = number_field(format).unwrap_or(match (first, rest.chars().next()) {
            ('_', Some(escaped)) => (Field::Literal(escaped), &rest[escaped.len_utf8()..]),
            ('&', _) => (Field::Whole, rest),
            ('!', _) => (Field::Clipped(1), rest),
            ('\\', _) if inside.starts_with('\\') => {
                (Field::Clipped(rest.len() - inside.len() + 2), &inside[1..])
            }
            _ => (Field::Literal(first), rest),
        });
        fields.push(field);
        format = rest;
    }
    fields
}

/// The number's field that `format` starts with, and what follows it.
fn number_field(format: &str) -> Option<(Field, &str)> {
    let unsigned = format.strip_prefix('+').unwrap_or(format);
    let mut rest = unsigned.trim_start_matches('#');
    let has_digits = rest.len() < unsigned.len();
    while has_digits && rest.starts_with(",#") {
        rest = rest[1..].trim_start_matches('#');
    }
    let (before, mut after) = (format.len() - rest.len(), 0);
    if rest.starts_with(".#") {
        let end = rest[1..].trim_start_matches('#');
        (after, rest) = (rest.len() - end.len() - 1, end);
    }
    let (signed, grouped) = (format.starts_with('+'), format[..before].contains(','));
    (has_digits || after > 0).then_some((Field::Number { before, after, signed, grouped }, rest))
}
