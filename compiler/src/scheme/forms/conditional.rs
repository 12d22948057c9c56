//! The forms that choose: `if`, `when`, `unless`, `and`, `or`, `cond` and `case`.

use super::{Form, Use};
use crate::ir::{Constant, Expr, Node, Primitive, Var};
use crate::scheme::expander::{Expander, Result, branch};
use crate::scheme::syntax::Syntax;
use crate::source::Span;

/// One link in a chain of tests.
struct Clause {
    /// A variable that is bound first, for the test and the result to use.
    binding: Option<(Var, Expr)>,
    test: Expr,
    result: Expr,
    span: Span,
}

/// The first of `clauses` whose test holds, or else `otherwise`.
fn chain(clauses: Vec<Clause>, otherwise: Expr) -> Expr {
    clauses.into_iter().rfold(otherwise, |rest, Clause { binding, test, result, span }| {
        let choice = branch(test, result, rest, span);
        match binding {
            Some(binding) => Node::Let(vec![binding], Box::new(choice)).at(span),
            None => choice,
        }
    })
}

/// Whether any of `tests` holds. A long run is halved, so that it does not nest deeply.
fn any(mut tests: Vec<Expr>, span: Span) -> Expr {
    if tests.len() <= 1 {
        return tests.pop().unwrap_or_else(|| Expr::boolean(false, span));
    }
    let rest = tests.split_off(if tests.len() > 32 { tests.len() / 2 } else { 1 });
    branch(any(tests, span), Expr::boolean(true, span), any(rest, span), span)
}

impl Expander<'_> {
    pub(super) fn one_test(&mut self, form: &Use) -> Result<Expr> {
        let Use { span, scope, .. } = *form;
        let [test, rest @ ..] = form.operands else { return self.malformed(form, span) };
        let (consequent, alternative) = match (form.form, rest.len()) {
            (Form::If, 1 | 2) => rest.split_at(1),
            (Form::When, 1..) => (rest, &[][..]),
            (Form::Unless, 1..) => (&[][..], rest),
            _ => return self.malformed(form, span),
        };
        let test = self.expression(test, scope)?;
        let consequent = self.sequence(consequent, span, scope)?;
        Ok(branch(test, consequent, self.sequence(alternative, span, scope)?, span))
    }

    pub(super) fn and_or(&mut self, form: &Use) -> Result<Expr> {
        let span = form.span;
        let mut tests = Vec::new();
        for operand in form.operands {
            self.deepen(operand.span)?;
            tests.push(self.expression(operand, form.scope)?);
        }
        let last = tests.pop().unwrap_or_else(|| Expr::boolean(form.form == Form::And, span));
        Ok(if form.form == Form::And {
            tests
                .into_iter()
                .rfold(last, |rest, test| branch(test, rest, Expr::boolean(false, span), span))
        } else {
            chain(tests.into_iter().map(|test| self.passing(test, None)).collect(), last)
        })
    }

    /// A clause whose result is its test's value, or that passed to `receiver`.
    fn passing(&mut self, test: Expr, receiver: Option<Expr>) -> Clause {
        let span = test.span;
        let var = self.temporary(span);
        let value = || Node::Get(var).at(span);
        let result = match receiver {
            Some(receiver) => Node::Call(Box::new(receiver), vec![value()]).at(span),
            None => value(),
        };
        Clause { binding: Some((var, test)), test: value(), result, span }
    }

    /// A clause's first part, unless that is `else`, and its other parts.
    fn clause<'s>(
        &mut self,
        form: &Use,
        clause: &'s Syntax,
    ) -> Result<(Option<&'s Syntax>, &'s [Syntax])> {
        self.deepen(clause.span)?;
        let [first, rest @ ..] = self.required_list(form, clause)? else {
            return self.malformed(form, clause.span);
        };
        if !self.means(first, Form::Else, form.scope)? {
            Ok((Some(first), rest))
        } else if form.operands.last().is_some_and(|last| !std::ptr::eq(last, clause)) {
            self.fail(clause.span, "the `else` clause must be the last")
        } else if rest.is_empty() {
            self.malformed(form, clause.span)
        } else {
            Ok((None, rest))
        }
    }

    /// The procedure in `=> procedure`, if that is what `parts` are.
    fn receiver(&mut self, form: &Use, parts: &[Syntax]) -> Result<Option<Expr>> {
        match parts {
            [arrow, receiver] if self.means(arrow, Form::Arrow, form.scope)? => {
                self.expression(receiver, form.scope).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub(super) fn cond(&mut self, form: &Use) -> Result<Expr> {
        if form.operands.is_empty() {
            return self.malformed(form, form.span);
        }
        let mut clauses = Vec::new();
        for clause in form.operands {
            let span = clause.span;
            let (test, parts) = self.clause(form, clause)?;
            let Some(test) = test else {
                return Ok(chain(clauses, self.sequence(parts, span, form.scope)?));
            };
            let test = self.expression(test, form.scope)?;
            let receiver = self.receiver(form, parts)?;
            clauses.push(if receiver.is_some() || parts.is_empty() {
                self.passing(test, receiver)
            } else {
                Clause {
                    binding: None,
                    test,
                    result: self.sequence(parts, span, form.scope)?,
                    span,
                }
            });
        }
        Ok(chain(clauses, Expr::unspecified(form.span)))
    }

    pub(super) fn case(&mut self, form: &Use) -> Result<Expr> {
        let [key, _, ..] = form.operands else { return self.malformed(form, form.span) };
        let key = self.expression(key, form.scope)?;
        let var = self.temporary(key.span);
        let (mut clauses, mut otherwise) = (Vec::new(), Expr::unspecified(form.span));
        for clause in &form.operands[1..] {
            let span = clause.span;
            let (data, parts) = self.clause(form, clause)?;
            let result = match self.receiver(form, parts)? {
                Some(receiver) => {
                    Node::Call(receiver.into(), vec![Node::Get(var).at(span)]).at(span)
                }
                None if parts.is_empty() => return self.malformed(form, span),
                None => self.sequence(parts, span, form.scope)?,
            };
            if let Some(data) = data {
                let tests = self.required_list(form, data)?.iter().map(|it| self.is_datum(var, it));
                let test = any(tests.collect::<Result<_>>()?, span);
                clauses.push(Clause { binding: None, test, result, span });
            } else {
                otherwise = result;
            }
        }
        Ok(Node::Let(vec![(var, key)], Box::new(chain(clauses, otherwise))).at(form.span))
    }

    /// Whether `key` is `eqv?` to `datum`, by the cheapest test that tells.
    fn is_datum(&mut self, key: Var, datum: &Syntax) -> Result<Expr> {
        let span = datum.span;
        let constant = self.constant(datum)?;
        let primitive = match constant {
            _ if constant.is_one_word() => Some(Primitive::Eq),
            Constant::Record(_) => None,
            _ => Some(Primitive::Eqv),
        };
        let operands = vec![Node::Get(key).at(span), Node::Constant(constant).at(span)];
        let test = match primitive {
            Some(primitive) => Node::Primitive(primitive, operands),
            None => self.call_library("scheme base", "eqv?", operands, span)?,
        };
        Ok(test.at(span))
    }
}
