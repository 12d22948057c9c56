//! Conditionals and sequences.

use super::{Simplifier, Use};
use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Site};

/// Arms with more nodes than this are not compared.
const NODES_COMPARED: usize = 12;

impl Simplifier<'_> {
    pub fn conditional(
        &mut self,
        site: Site,
        test: Expr,
        mut yes: Expr,
        mut no: Expr,
        usage: Use,
    ) -> Expr {
        let mut test = self.expr(test, Use::Test);
        let mut effects = Vec::new();
        loop {
            test = match test.node {
                Node::Sequence(mut items) if !items.is_empty() => {
                    let last = items.pop().expect("it is not empty");
                    effects.append(&mut items);
                    last
                }
                Node::If(inner, first, second)
                    if first.is_boolean(false) && second.is_boolean(true) =>
                {
                    std::mem::swap(&mut yes, &mut no);
                    *inner
                }
                _ => break,
            };
        }
        let result = match test.constant() {
            Some(constant) => self.expr(if constant.is_true() { yes } else { no }, usage),
            None => {
                let (yes, no) = (self.expr(yes, usage), self.expr(no, usage));
                self.choice(site, test, yes, no, usage)
            }
        };
        site.sequence(effects, result)
    }

    /// The conditional of three simplified parts.
    fn choice(&mut self, site: Site, test: Expr, yes: Expr, no: Expr, usage: Use) -> Expr {
        let idle = usage == Use::Effect && yes.constant().is_some() && no.constant().is_some();
        if idle || same(&yes, &no, &mut { NODES_COMPARED }) {
            self.abandon(&no);
            return self.after([test], yes);
        }
        let is_its_own_truth = usage == Use::Test || self.kinds(&test).is_within(Kinds::BOOLEAN);
        // A call would become a tail call, which the source did not ask for.
        if yes.is_boolean(true)
            && no.is_boolean(false)
            && is_its_own_truth
            && !matches!(test.node, Node::Call(..))
        {
            return test;
        }
        site.branch(test, yes, no)
    }

    /// A simplified expression, or what it is sure to count as in a test.
    pub fn truth(&mut self, expr: Expr) -> Expr {
        match self.kinds(&expr) {
            Kinds::NONE => expr,
            kinds => match kinds.decide(Kinds::FALSE) {
                Some(is_false) => {
                    let truth = expr.site().constant(Constant::boolean(!is_false));
                    self.after([expr], truth)
                }
                None => expr,
            },
        }
    }

    pub fn sequence(&mut self, site: Site, mut items: Vec<Expr>, usage: Use) -> Expr {
        let last = items.pop().unwrap_or_else(|| site.unspecified());
        let mut effects = Vec::new();
        for item in items {
            let item = self.expr(item, Use::Effect);
            self.discard(item, &mut effects);
            if let Some(end) = effects.pop_if(|effect| leaves(effect)) {
                return site.sequence(effects, end);
            }
        }
        let mut rest = self.expr(last, usage);
        if usage == Use::Effect {
            self.discard(rest, &mut effects);
            rest = effects.pop().unwrap_or_else(|| site.unspecified());
        }
        // What follows a conditional that may leave belongs to its other arm. That puts the way out
        // in tail position.
        while let Some(index) = effects.iter().rposition(leaves_or_stays) {
            rest = site.sequence(effects.split_off(index + 1), rest);
            let mut conditional = effects.remove(index);
            if let Node::If(_, yes, no) = &mut conditional.node {
                let staying = if leaves(yes) { no } else { yes };
                **staying = self.after([staying.take()], rest);
            }
            rest = conditional;
        }
        site.sequence(effects, rest)
    }
}

/// Whether `expr` plainly never reaches its end.
fn leaves(expr: &Expr) -> bool {
    match &expr.node {
        Node::Goto(..) => true,
        Node::Primitive(primitive, _) => primitive.never_returns(),
        Node::Sequence(items) => items.last().is_some_and(leaves),
        _ => false,
    }
}

fn leaves_or_stays(expr: &Expr) -> bool {
    matches!(&expr.node, Node::If(_, yes, no) if leaves(yes) || leaves(no))
}

/// Whether two expressions are the same, and cannot fault on lines of their own.
fn same(left: &Expr, right: &Expr, nodes: &mut usize) -> bool {
    let Some(left_over) = nodes.checked_sub(1) else { return false };
    *nodes = left_over;
    match (&left.node, &right.node) {
        (Node::Constant(a), Node::Constant(b)) => {
            a.immediate().is_some() && a.immediate() == b.immediate()
        }
        (Node::Get(a), Node::Get(b)) => a == b,
        (Node::Primitive(a, these), Node::Primitive(b, those)) => {
            let is_alike = a == b && these.len() == those.len();
            is_alike
                && (left.span == right.span || *a == Primitive::Write)
                && these.iter().zip(those).all(|(this, that)| same(this, that, nodes))
        }
        _ => false,
    }
}
