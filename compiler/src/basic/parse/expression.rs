//! Parses expressions by precedence climbing. Every binary operator associates to the left.

use smidge_bytecode::instruction::Relation;

use super::Parser;
use crate::basic::syntax::{Expression, Form, Operator};
use crate::basic::token::{Kind, Parsed};
use crate::source::Span;

/// How tightly an operator binds; higher is tighter.
type Precedence = u8;

const NOT: Precedence = 3;
const COMPARISON: Precedence = 4;
const SIGN: Precedence = 9;

const OPERATORS: &[(&str, Precedence, Operator)] = &[
    ("Xor", 0, Operator::Xor),
    ("Or", 1, Operator::Or),
    ("And", 2, Operator::And),
    ("=", COMPARISON, Operator::Compare(Relation::Equal)),
    ("<", COMPARISON, Operator::Compare(Relation::Less)),
    ("<=", COMPARISON, Operator::Compare(Relation::LessOrEqual)),
    (">", COMPARISON, Operator::Compare(Relation::Greater)),
    (">=", COMPARISON, Operator::Compare(Relation::GreaterOrEqual)),
    ("<>", COMPARISON, Operator::Unequal),
    ("Shl", 5, Operator::ShiftLeft),
    ("Shr", 5, Operator::ShiftRight),
    ("<<", 5, Operator::ShiftLeft),
    (">>", 5, Operator::ShiftRight),
    (">>>", 5, Operator::ShiftRightUnsigned),
    ("+", 6, Operator::Add),
    ("-", 6, Operator::Subtract),
    ("*", 7, Operator::Multiply),
    ("/", 7, Operator::Divide),
    ("\\", 7, Operator::Quotient),
    ("Mod", 7, Operator::Remainder),
    ("^", 8, Operator::Power),
];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.binding_at_least(0)
    }

    /// Takes a comparison's sign, if one comes next.
    pub(super) fn comparison(&mut self) -> Option<Operator> {
        let mut comparisons = OPERATORS.iter().filter(|(_, binds, _)| *binds == COMPARISON);
        comparisons.find(|(sign, ..)| self.accept(sign)).map(|&(.., operator)| operator)
    }

    fn binding_at_least(&mut self, loosest: Precedence) -> Parsed<Expression> {
        let start = self.peek().span;
        let mut left = self.descend(Self::operand)?;
        while let Some(&(_, precedence, operator)) =
            OPERATORS.iter().find(|(sign, binds, _)| *binds >= loosest && self.peek().is(sign))
        {
            self.advance();
            let right = self.binding_at_least(precedence + 1)?;
            left = self.node(Form::Binary(operator, left.into(), right.into()), start)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        let form = if self.accept("(") {
            let inner = self.expression()?;
            self.close_bracket(start)?;
            return Ok(inner);
        } else if self.accept("+") {
            return self.binding_at_least(SIGN);
        } else if self.accept("-") {
            negated(self.binding_at_least(SIGN)?)
        } else if self.accept("Not") {
            Form::Not(self.binding_at_least(NOT)?.into())
        } else if self.at_name() {
            let name = self.name("a name")?;
            if self.peek().is("(") {
                Form::Apply(name, self.bracketed_list(Self::expression)?)
            } else {
                Form::Name(name)
            }
        } else {
            self.literal()?
        };
        self.node(form, start)
    }

    fn literal(&mut self) -> Parsed<Form> {
        let token = self.peek();
        let form = match &token.kind {
            Kind::Integer(value) => Form::Integer(*value),
            Kind::Float(value) => Form::Float(*value),
            Kind::Text(text) => Form::Text(text.clone()),
            _ if token.is("True") || token.is("False") => Form::Truth(token.is("True")),
            Kind::Sign("=") if self.tokens[self.position - 1].is("=") => {
                return Err(self.expected("a value").with_help("a single `=` compares").into());
            }
            _ => return Err(self.expected("a value").into()),
        };
        self.advance();
        Ok(form)
    }

    /// A chain of operators deepens the tree without recursion, so its height is checked here.
    pub(super) fn node(&self, form: Form, start: Span) -> Parsed<Expression> {
        let height = 1 + match &form {
            Form::Apply(_, arguments) => arguments.iter().map(|a| a.height).max().unwrap_or(0),
            Form::Negate(operand) | Form::Not(operand) => operand.height,
            Form::Binary(_, left, right) => left.height.max(right.height),
            _ => 0,
        };
        self.check_depth(height - 1, start)?;
        Ok(Expression { form, span: self.since(start), height })
    }
}

/// A negative number is a literal, so that `Step -1` is known to count down.
fn negated(operand: Expression) -> Form {
    match operand.form {
        Form::Integer(value) => Form::Integer(value.wrapping_neg()),
        Form::Float(value) => Form::Float(-value),
        _ => Form::Negate(operand.into()),
    }
}
