//! Turns a call of `format` with a literal template into the calls that print each piece, so that
//! the image holds neither the template's reader nor a printer that no directive asks for.

mod template;

use template::{Field, Piece, Style};

use super::expander::{Expander, Result, branch, sequence};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Primitive, Var};
use crate::source::Span;
use smidge_bytecode::Kind;

const HELPERS: &str = "smidge internal format";

const DIRECTIVES: &str = "the directives are ~a ~s ~c ~d ~b ~o ~x ~f ~% and ~~; \
                          ~5d has a width, ~2,'0d a fill and ~,2f decimals";

fn literal_text(expression: &Expr) -> Option<&str> {
    if let Some(Constant::String(text)) = expression.constant() { Some(text) } else { None }
}

impl Expander<'_> {
    /// A call of the built-in `format`, which `operator` names.
    pub fn format_call(
        &mut self,
        operator: Expr,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Result<Node> {
        let Some(position) = arguments.iter().take(2).position(|it| literal_text(it).is_some())
        else {
            return Ok(Node::Call(Box::new(operator), arguments));
        };
        let (template, given) = (&arguments[position], arguments.len() - position - 1);
        let destination = arguments[..position].first();
        let is_console = destination.is_some_and(|it| it.is_boolean(true));
        // A computed first argument may be the template itself, and the literal one of its values.
        let is_certain = destination.is_none_or(|it| it.constant().is_some());
        let pieces = match checked(template, given) {
            Ok(pieces) => pieces,
            Err(warning) => {
                if is_certain || literal_text(template).is_some_and(|text| text.contains('~')) {
                    self.context.diagnostics.push(warning);
                }
                return Ok(Node::Call(Box::new(operator), arguments));
            }
        };

        // Every argument is evaluated before anything is printed.
        let bindings: Vec<_> = arguments.into_iter().map(|it| (self.temporary(span), it)).collect();
        let variables: Vec<Var> = bindings.iter().map(|(var, _)| *var).collect();
        let get = |var: &Var| Node::Get(*var).at(span);
        let mut values = variables[position + 1..].iter().map(get);
        let mut parts = Vec::new();
        for piece in pieces {
            let (field, value) = match piece {
                Piece::Text(text) => (None, Node::Constant(Constant::String(text.into())).at(span)),
                Piece::Field(field) => (Some(field), values.next().expect("they were counted")),
            };
            parts.push(match field {
                _ if is_console => self.printed(field, value, span)?,
                Some(field) => self.field_text(field, value, span)?,
                None => value,
            });
        }
        if is_console {
            return Ok(Node::Let(bindings, Box::new(sequence(parts, span))));
        }
        let mut body = self.call_library("scheme base", "string-append", parts, span)?.at(span);
        if position == 1 && !bindings[0].1.is_boolean(false) {
            body = self.helper("%deliver", vec![get(&variables[0]), body], span)?;
        }
        if !is_certain {
            let is_template =
                Node::Primitive(Primitive::Is(Kind::String), vec![get(&variables[0])]);
            let general = Node::Call(Box::new(operator), variables.iter().map(get).collect());
            body = branch(is_template.at(span), general.at(span), body, span);
        }
        Ok(Node::Let(bindings, Box::new(body)))
    }

    fn helper(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Result<Expr> {
        Ok(self.call_library(HELPERS, name, arguments, span)?.at(span))
    }

    /// Prints `value`, making no string of it unless it must be padded.
    fn printed(&mut self, field: Option<Field>, value: Expr, span: Span) -> Result<Expr> {
        let (printer, value) = match field {
            None | Some(Field { style: Style::Display, width: 0, .. }) => ("display", value),
            Some(Field { style: Style::Write, width: 0, .. }) => ("write", value),
            Some(Field { style: Style::Decimals(places), width: 0, .. }) => {
                return self.helper("%display-decimals", vec![value, integer(places, span)], span);
            }
            Some(field) => ("display", self.field_text(field, value, span)?),
        };
        Ok(self.call_library("scheme write", printer, vec![value], span)?.at(span))
    }

    fn field_text(&mut self, field: Field, value: Expr, span: Span) -> Result<Expr> {
        let (name, detail) = match field.style {
            Style::Display => ("%displayed", None),
            Style::Write => ("%written", None),
            Style::Inexact => ("%inexact-text", None),
            Style::Radix(radix) => ("%in-radix", Some(radix.into())),
            Style::Decimals(places) => ("number->decimal-string", Some(places)),
        };
        let arguments = [value].into_iter().chain(detail.map(|it| integer(it, span))).collect();
        let text = self.helper(name, arguments, span)?;
        if field.width == 0 {
            return Ok(text);
        }
        let fill = Node::Constant(Constant::Character(field.fill)).at(span);
        let side = Expr::boolean(field.right_aligned, span);
        self.helper("%padded", vec![text, integer(field.width, span), fill, side], span)
    }
}

fn integer(value: u16, span: Span) -> Expr {
    Node::Constant(Constant::Integer(value.into())).at(span)
}

/// The pieces of the literal `template`, if it is well formed and takes `given` arguments.
fn checked(template: &Expr, given: usize) -> std::result::Result<Vec<Piece>, Diagnostic> {
    let warning = |message| Diagnostic::warning(template.span, message);
    let pieces =
        template::parse(literal_text(template).unwrap_or_default()).map_err(|directive| {
            warning(format!("`{directive}` is not a directive of `format`")).with_help(DIRECTIVES)
        })?;
    let wanted = pieces.iter().filter(|piece| matches!(piece, Piece::Field(_))).count();
    if wanted != given {
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        return Err(warning(format!("this template takes {wanted} {noun}, but is given {given}")));
    }
    Ok(pieces)
}
