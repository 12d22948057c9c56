//! Gives every procedure a variable of its own.
//!
//! Afterwards a `Lambda` or `Dispatch` is always the value of a `Letrec` or library binding that is
//! never assigned, there is no `CaseLambda`, and the top level's procedures are in the library.

use super::Changed;
use crate::analysis::Census;
use crate::debug::Procedure;
use crate::ir::{Expr, Node, Program, Var};

pub fn name(program: &mut Program, census: &mut Census) -> Changed {
    let mut library = std::mem::take(&mut program.library);
    let mut body = Vec::new();
    for form in std::mem::take(&mut program.body) {
        match form.node {
            Node::Define(var, value) if value.is_procedure() && !census[var].assigned => {
                library.push((var, *value));
            }
            _ => body.push(form),
        }
    }
    let mut namer = Namer { program, census };
    let library = namer.bindings(library);
    body.iter_mut().for_each(|form| namer.expression(form));
    (program.library, program.body) = (library, body);
    true
}

struct Namer<'a> {
    program: &'a mut Program,
    census: &'a Census,
}

impl Namer<'_> {
    fn expression(&mut self, expr: &mut Expr) {
        let site = expr.site();
        if expr.is_procedure() {
            let name = expr.lambda().and_then(|lambda| lambda.name.clone());
            let name = name.unwrap_or_else(|| Procedure::ANONYMOUS.into());
            let var = self.program.variable(name, site.span, false);
            *expr = site.bind_procedures(vec![(var, expr.take())], site.get(var));
        }
        match &mut expr.node {
            // No variable is bound twice, so a wider scope changes nothing.
            Node::Let(bindings, _) if bindings.iter().any(|(_, value)| value.is_procedure()) => {}
            Node::Letrec(..) => {}
            _ => return expr.children_mut(|child| self.expression(child)),
        }
        if let Node::Let(bindings, mut body) | Node::Letrec(bindings, mut body) = expr.take().node {
            self.expression(&mut body);
            *expr = site.bind_procedures(self.bindings(bindings), *body);
        }
    }

    fn bindings(&mut self, bindings: Vec<(Var, Expr)>) -> Vec<(Var, Expr)> {
        let mut named = Vec::with_capacity(bindings.len());
        for (var, mut value) in bindings {
            if !value.is_procedure() || self.census[var].assigned {
                self.expression(&mut value);
                named.push((var, value));
                continue;
            }
            value.children_mut(|body| self.expression(body));
            let site = value.site();
            if let Node::CaseLambda(clauses) = &mut value.node {
                let mut references = Vec::new();
                for clause in clauses.drain(..) {
                    let whole = self.program[var].clone();
                    let part = self.program.variable(whole.name, clause.span, whole.global);
                    named.push((part, site.node(Node::Lambda(Box::new(clause)))));
                    references.push(site.get(part));
                }
                value.node = Node::Dispatch(references);
            }
            named.push((var, value));
        }
        named
    }
}
