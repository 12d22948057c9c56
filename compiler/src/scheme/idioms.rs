//! Common calls of built-in procedures that something far cheaper can stand for.
//!
//! On a device, `(apply + readings)` would push each reading and gather them again, and
//! `(exact (round x))` would make a whole float only to convert it.

use smidge_bytecode::Kind;

use super::expander::{Expander, Result};
use crate::Numbers;
use crate::ir::{Expr, Node, Primitive, Var};
use crate::source::Span;

const NUMBERS: &str = "smidge internal numbers";
const BITWISE: &str = "smidge internal bitwise";
const STRINGS: &str = "smidge internal strings";
const VECTORS: &str = "smidge internal vectors";
const CONTROL: &str = "smidge internal control";

/// A procedure's library and its name there.
type Name = (&'static str, &'static str);

/// The procedures that combine their arguments from the left.
const FOLDS: [Name; 9] = [
    (NUMBERS, "+"),
    (NUMBERS, "-"),
    (NUMBERS, "*"),
    (NUMBERS, "/"),
    (NUMBERS, "max"),
    (NUMBERS, "min"),
    (BITWISE, "bitwise-and"),
    (BITWISE, "bitwise-ior"),
    (BITWISE, "bitwise-xor"),
];

/// With fewer arguments a call makes no list. More would nest too deeply, or fill the stack.
const SEVERAL: std::ops::RangeInclusive<usize> = 5..=32;

/// Procedures, each with the one in its library that takes the same arguments as one list.
const APPLIED: [(Name, &str); 5] = [
    ((NUMBERS, "+"), "apply-+"),
    ((NUMBERS, "*"), "apply-*"),
    ((NUMBERS, "max"), "apply-max"),
    ((NUMBERS, "min"), "apply-min"),
    ((STRINGS, "string-append"), "apply-string-append"),
];

/// The ways of rounding, each with the one that gives an exact integer.
const ROUNDINGS: [(Name, &str); 4] = [
    ((NUMBERS, "floor"), "exact-floor"),
    ((NUMBERS, "ceiling"), "exact-ceiling"),
    ((NUMBERS, "truncate"), "exact-truncate"),
    ((NUMBERS, "round"), "exact-round"),
];

impl Expander<'_> {
    /// The call of `operator` that stands at `span`, or what does the same in less time.
    pub fn cheapest_call(
        &mut self,
        operator: Expr,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Result<Node> {
        if SEVERAL.contains(&arguments.len()) {
            if self.is_named(&operator, (VECTORS, "vector"))? {
                return Ok(Node::Primitive(Primitive::Pack(Kind::Vector), arguments));
            }
            for name in FOLDS {
                if self.is_named(&operator, name)? {
                    let call = |left, right| {
                        Node::Call(Box::new(operator.clone()), vec![left, right]).at(span)
                    };
                    let mut whole = arguments.into_iter().reduce(call).expect("there are several");
                    return Ok(whole.take().node);
                }
            }
        }
        let has_tower = self.context.options.numbers == Numbers::Full;
        match &mut arguments[..] {
            [procedure, list] if self.is_named(&operator, (CONTROL, "apply"))? => {
                if let Some(var) = self.replacement(procedure, &APPLIED)? {
                    return Ok(call_of(var, &operator, list));
                }
            }
            [Expr { node: Node::Call(rounding, inner), .. }]
                if !has_tower && self.is_named(&operator, (NUMBERS, "exact"))? =>
            {
                if let [number] = &mut inner[..]
                    && let Some(var) = self.replacement(rounding, &ROUNDINGS)?
                {
                    return Ok(call_of(var, &operator, number));
                }
            }
            _ => {}
        }
        Ok(Node::Call(Box::new(operator), arguments))
    }

    /// What `table` has beside `procedure`.
    fn replacement(&mut self, procedure: &Expr, table: &[(Name, &str)]) -> Result<Option<Var>> {
        for &(name, other) in table {
            if self.is_named(procedure, name)? {
                return self.library_variable(name.0, other, procedure.span).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether `expr` is that very procedure. Other libraries have the same names.
    fn is_named(&mut self, expr: &Expr, (library, name): Name) -> Result<bool> {
        let Some(var) = expr.variable() else { return Ok(false) };
        Ok(self.is_library_variable(var, name)
            && self.library_variable(library, name, expr.span)? == var)
    }
}

/// A call of `var`, which is named in place of `operator`.
fn call_of(var: Var, operator: &Expr, argument: &mut Expr) -> Node {
    Node::Call(Box::new(Node::Get(var).at(operator.span)), vec![argument.take()])
}
