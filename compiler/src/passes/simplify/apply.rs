//! `%apply` as a direct call, which is how multiple values mostly arrive.

use smidge_bytecode::{FaultCode, Kind, Special};

use super::Simplifier;
use crate::debug::Procedure;
use crate::ir::{Constant, Expr, Node, Primitive, Site};

/// A list is taken apart for a procedure with this many parameters at most.
const PARAMETERS: usize = 4;

impl Simplifier<'_> {
    /// What does the same as `%apply` of these operands, which are not yet simplified, if the list
    /// is made on the spot or the procedure is written there.
    pub fn unspread(&mut self, site: Site, operands: &mut [Expr]) -> Option<Expr> {
        let [procedure, list] = operands else { return None };
        let named = if let Node::Letrec(_, body) = &procedure.node { body } else { &*procedure };
        let var = named.variable().filter(|&var| self.census.is_stable(var))?;
        if let Some(arguments) = items(list) {
            return Some(site.node(Node::Call(Box::new(procedure.take()), arguments)));
        }
        let usage = self.census[var];
        let count = usage.shape.filter(|shape| !shape.rest && usage.reads == 1)?.required;
        if count > PARAMETERS || self.program[var].name.as_ref() != Procedure::ANONYMOUS {
            return None;
        }
        let name = self.program.variable("arguments", site.span, false);
        let part = |primitive, of| site.primitive(primitive, [of]);
        let tail = |index| (0..index).fold(site.get(name), |list, _| part(Primitive::Cdr, list));
        let ends = site.primitive(Primitive::Eq, [tail(count), site.constant(Constant::NULL)]);
        let fits = (0..count).rev().fold(ends, |rest, index| {
            let no = site.constant(Constant::boolean(false));
            site.branch(part(Primitive::Is(Kind::Pair), tail(index)), rest, no)
        });
        let arguments = (0..count).map(|index| part(Primitive::Car, tail(index))).collect();
        let call = site.node(Node::Call(Box::new(procedure.take()), arguments));
        let body = site.branch(fits, call, site.fail(FaultCode::ARITY, site.unspecified()));
        self.census[name].reads = 2 * count as u32 + 1;
        Some(site.bind(vec![(name, list.take())], body))
    }
}

/// Takes the items out of a list that is made on the spot.
fn items(list: &mut Expr) -> Option<Vec<Expr>> {
    match &mut list.node {
        Node::Constant(Constant::Special(Special::Null)) => Some(Vec::new()),
        Node::Primitive(Primitive::Cons, parts) => {
            let mut rest = items(&mut parts[1])?;
            rest.insert(0, parts[0].take());
            Some(rest)
        }
        _ => None,
    }
}
