//! The forms that bind local names: procedures, the `let` family and loops.

use super::{Form, Use};
use crate::ir::{Expr, Lambda, Node, Var};
use crate::scheme::expander::{Expander, Result, branch, sequence};
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::Syntax;
use crate::source::Span;

impl Expander<'_> {
    pub(super) fn lambda_form(&mut self, form: &Use) -> Result<Expr> {
        let lambda = self.lambda(form, form.operands, form.span)?;
        Ok(Node::Lambda(Box::new(lambda)).at(form.span))
    }

    pub(super) fn case_lambda(&mut self, form: &Use) -> Result<Expr> {
        let clauses = form.operands.iter().map(|clause| {
            let parts = self.required_list(form, clause)?;
            self.lambda(form, parts, clause.span)
        });
        Ok(Node::CaseLambda(clauses.collect::<Result<_>>()?).at(form.span))
    }

    fn lambda(&mut self, form: &Use, parts: &[Syntax], span: Span) -> Result<Lambda> {
        let [formals, _, ..] = parts else { return self.malformed(form, span) };
        let scope = self.world.scopes.inside(form.scope);
        let (required, rest) = formals.spine();
        let parameters = self.bind_each(form, required, scope)?;
        let rest = self.bind_each(form, rest, scope)?.pop();
        let body = self.body(&parts[1..], span, scope)?;
        Ok(Lambda { name: None, parameters, rest, body, span })
    }

    /// Binds distinct `names` in `scope`.
    fn bind_each<'s>(
        &mut self,
        form: &Use,
        names: impl IntoIterator<Item = &'s Syntax>,
        scope: ScopeId,
    ) -> Result<Vec<Var>> {
        let variables = names.into_iter().map(|syntax| {
            let name = self.required_name(form, syntax)?;
            if self.world.scopes.get(scope).bindings.contains_key(name) {
                return self.fail(syntax.span, format!("`{syntax}` is bound twice here"));
            }
            Ok(self.bind_local(name, syntax.span, scope))
        });
        variables.collect()
    }

    /// The `(name value)` pairs that open `operands`, and the body after them.
    fn pairs_and_body<'s>(
        &mut self,
        form: &Use,
        operands: &'s [Syntax],
    ) -> Result<(Vec<&'s [Syntax; 2]>, &'s [Syntax])> {
        let [pairs, _, ..] = operands else { return self.malformed(form, form.span) };
        let pairs = self.required_list(form, pairs)?.iter().map(|pair| {
            let parts = self.required_list(form, pair)?;
            parts.try_into().or_else(|_| self.malformed(form, pair.span))
        });
        Ok((pairs.collect::<Result<_>>()?, &operands[1..]))
    }

    pub(super) fn let_form(&mut self, form: &Use) -> Result<Expr> {
        let (pairs, body) = self.pairs_and_body(form, form.operands)?;
        let scope = self.world.scopes.inside(form.scope);
        let is_recursive = matches!(form.form, Form::Letrec | Form::LetrecStar);
        let mut bindings = Vec::new();
        if form.form == Form::LetStar {
            // One scope serves, as each value is wholly expanded before the next name is bound.
            for [name, value] in pairs {
                let value = self.expression(value, scope)?;
                let identifier = self.required_name(form, name)?;
                bindings.push((self.bind_local(identifier, name.span, scope), value));
            }
        } else {
            let variables = self.bind_each(form, pairs.iter().map(|[name, _]| name), scope)?;
            let value_scope = if is_recursive { scope } else { form.scope };
            for (var, [_, value]) in variables.into_iter().zip(pairs) {
                bindings.push((var, self.value_of(var, value, value_scope)?));
            }
        }
        let body = self.body(body, form.span, scope)?;
        if bindings.is_empty() {
            return Ok(body);
        }
        if is_recursive {
            self.warn_of_early_uses(&bindings);
        } else if form.form != Form::LetStar {
            bindings = self.program.bind_together(bindings, |var| self.assigned.contains(&var));
        }
        let node = if is_recursive { Node::Letrec } else { Node::Let };
        Ok(node(bindings, Box::new(body)).at(form.span))
    }

    pub(super) fn named_let(&mut self, form: &Use) -> Result<Expr> {
        let (pairs, body) = self.pairs_and_body(form, &form.operands[1..])?;
        let first = pairs.iter().map(|[_, value]| self.expression(value, form.scope));
        let first = first.collect::<Result<_>>()?;
        let outer = self.world.scopes.inside(form.scope);
        let procedure = self.bind_each(form, &form.operands[..1], outer)?[0];
        let scope = self.world.scopes.inside(outer);
        let parameters = self.bind_each(form, pairs.iter().map(|[name, _]| name), scope)?;
        let body = self.body(body, form.span, scope)?;
        Ok(self.looping(procedure, parameters, body, first, form.span))
    }

    pub(super) fn do_loop(&mut self, form: &Use) -> Result<Expr> {
        let span = form.span;
        let [variables, ending, commands @ ..] = form.operands else {
            return self.malformed(form, span);
        };
        let (mut names, mut first, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for variable in self.required_list(form, variables)? {
            let ([name @ step, value] | [name, value, step]) =
                self.required_list(form, variable)?
            else {
                return self.malformed(form, variable.span);
            };
            names.push(name);
            first.push(self.expression(value, form.scope)?);
            steps.push(step.clone());
        }
        let [test, results @ ..] = self.required_list(form, ending)? else {
            return self.malformed(form, ending.span);
        };
        let scope = self.world.scopes.inside(form.scope);
        let parameters = self.bind_each(form, names, scope)?;
        let procedure = self.program.variable("do", span, false);
        let test = self.expression(test, scope)?;
        let result = self.sequence(results, ending.span, scope)?;
        let mut round = self.expressions(commands, scope)?;
        round.push(call(procedure, self.expressions(&steps, scope)?, span));
        let body = branch(test, result, sequence(round, span), span);
        Ok(self.looping(procedure, parameters, body, first, span))
    }

    /// Binds `procedure` to `body` and calls it with `first`.
    fn looping(
        &self,
        procedure: Var,
        parameters: Vec<Var>,
        body: Expr,
        first: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let name = Some(self.program[procedure].name.clone());
        let lambda = Node::Lambda(Box::new(Lambda { name, parameters, rest: None, body, span }));
        let entry = call(procedure, first, span);
        Node::Letrec(vec![(procedure, lambda.at(span))], Box::new(entry)).at(span)
    }

    pub(super) fn let_syntax(&mut self, form: &Use) -> Result<Expr> {
        let (pairs, body) = self.pairs_and_body(form, form.operands)?;
        let scope = self.world.scopes.inside(form.scope);
        let home = if form.form == Form::LetrecSyntax { scope } else { form.scope };
        for [name, transformer] in pairs {
            let name = self.required_name(form, name)?;
            let binding = self.transformer(transformer, home)?;
            self.world.scopes.bindings(scope).insert(name.clone(), binding);
        }
        self.body(body, form.span, scope)
    }
}

fn call(procedure: Var, arguments: Vec<Expr>, span: Span) -> Expr {
    Node::Call(Box::new(Node::Get(procedure).at(span)), arguments).at(span)
}
