//! Finds where a value that is used once can be computed instead of being bound.

use crate::analysis::{Census, Effect};
use crate::ir::{Expr, Node, Var};

/// The search gives up after this many nodes, which keeps the time linear.
const NODES_SEARCHED: usize = 40;

/// The read of `var` in `body`, if all that runs before it commutes with `effect`, and it is not in
/// a loop or a procedure. It is within a branch only if `effect` may be dropped.
pub fn sink<'e>(
    body: &'e mut Expr,
    var: Var,
    effect: Effect,
    census: &Census,
) -> Option<&'e mut Expr> {
    Search { var, effect, census, nodes: NODES_SEARCHED }.visit(body).err()?
}

struct Search<'a> {
    var: Var,
    effect: Effect,
    census: &'a Census,
    nodes: usize,
}

/// `Ok` if the value can move past the expression; else the read, if that is what stopped it.
type Outcome<'e> = Result<(), Option<&'e mut Expr>>;

impl Search<'_> {
    fn visit<'e>(&mut self, expr: &'e mut Expr) -> Outcome<'e> {
        self.nodes = self.nodes.checked_sub(1).ok_or(None)?;
        if expr.variable() == Some(self.var) {
            return Err(Some(expr));
        }
        let own = Effect::of_node(expr, self.census);
        match &mut expr.node {
            Node::If(test, yes, no) => {
                self.visit(test)?;
                return match (self.visit(yes), self.visit(no)) {
                    (Ok(()), Ok(())) => Ok(()),
                    (Err(Some(read)), _) | (_, Err(Some(read))) => {
                        Err((self.effect <= Effect::Reads).then_some(read))
                    }
                    _ => Err(None),
                };
            }
            Node::Labels(_, body) => return self.visit(body).and(Err(None)),
            Node::Letrec(_, body) => self.visit(body)?,
            Node::Let(bindings, body) => {
                for (var, value) in bindings {
                    self.visit(value)?;
                    // A call that moved past this would share the variable each time it returned.
                    if self.effect == Effect::Writes && self.census.is_shareable(*var) {
                        return Err(None);
                    }
                }
                self.visit(body)?;
            }
            Node::Set(_, value) | Node::Define(_, value) => self.visit(value)?,
            Node::Call(operator, arguments) => {
                arguments.iter_mut().try_for_each(|argument| self.visit(argument))?;
                self.visit(operator)?;
            }
            Node::Sequence(items) | Node::Primitive(_, items) | Node::Goto(_, items) => {
                items.iter_mut().try_for_each(|item| self.visit(item))?;
            }
            _ => {}
        }
        if own.commutes_with(self.effect) { Ok(()) } else { Err(None) }
    }
}
