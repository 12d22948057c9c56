//! What evaluating an expression may do, and so whether it may be moved or dropped.

use super::Census;
use crate::ir::{Expr, Node, Primitive};

/// An expression with more nodes than this is assumed to do anything, so that asking is cheap.
const NODES_EXAMINED: usize = 48;

/// How deep arithmetic is followed to show that it cannot fault.
const OPERATIONS_EXAMINED: u32 = 3;

/// Each class includes the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It gives the same value whenever it runs.
    None,
    /// It reads what may change, or makes a new object. It may be dropped.
    Reads,
    /// It may fault.
    Faults,
    /// It may do anything.
    Writes,
}

impl Effect {
    pub fn of(expr: &Expr, census: &Census) -> Self {
        Self::within(expr, census, &mut { NODES_EXAMINED })
    }

    /// That of an expression's outermost node alone.
    pub fn of_node(expr: &Expr, census: &Census) -> Self {
        match &expr.node {
            Node::Lambda(_) | Node::CaseLambda(_) | Node::Dispatch(_) => Self::Reads,
            Node::Get(var) if !census.is_stable(*var) => Self::Reads,
            Node::Primitive(..) if cannot_fault(expr, census, OPERATIONS_EXAMINED) => Self::None,
            Node::Primitive(primitive, _) => Self::of_primitive(*primitive),
            Node::Set(..) | Node::Define(..) | Node::Call(..) | Node::Goto(..) => Self::Writes,
            _ => Self::None,
        }
    }

    /// That of a primitive, apart from its operands.
    pub fn of_primitive(primitive: Primitive) -> Self {
        use Primitive::*;
        match primitive {
            Eq | Eqv | Is(_) | IsRecord | Symbols => Self::None,
            Pack(smidge_bytecode::Kind::String) => Self::Faults,
            Cons | Pack(_) => Self::Reads,
            ToFloat | Truncate | CharToInteger | IntegerToChar | Car | Cdr | Make(_)
            | Length(_) | Ref(_) | Arity | Field | RecordRef | SymbolName => Self::Faults,
            _ if primitive.is_arithmetic() => Self::Faults,
            _ => Self::Writes,
        }
    }

    /// Whether the two may happen in either order. Of two faults, either may come first.
    pub fn commutes_with(self, other: Self) -> bool {
        self.min(other) == Self::None || self.max(other) < Self::Writes
    }

    fn within(expr: &Expr, census: &Census, nodes: &mut usize) -> Self {
        let Some(left) = nodes.checked_sub(1) else { return Self::Writes };
        *nodes = left;
        let mut effect = Self::of_node(expr, census);
        if expr.is_procedure() {
            return effect;
        }
        expr.children(|child| {
            if effect < Self::Writes {
                effect = effect.max(Self::within(child, census, nodes));
            }
        });
        effect
    }
}

/// Whether `expr` is arithmetic on integers that can neither overflow nor divide by zero.
fn cannot_fault(expr: &Expr, census: &Census, depth: u32) -> bool {
    use Primitive::*;
    let Node::Primitive(primitive, operands) = &expr.node else { return false };
    let is_integer = |operand: &Expr| match operand.node {
        Node::Get(var) => census[var].is_integer,
        _ if operand.is_computed() => depth > 0 && cannot_fault(operand, census, depth - 1),
        _ => operand.integer().is_some(),
    };
    let is_safe = match primitive {
        Compare(_) | And | Or | Xor => true,
        Add | Subtract | Multiply => census.wraps,
        Shift => census.wraps || operands[1].integer().is_some_and(|count| count <= 0),
        Quotient | Remainder | Modulo => operands[1].integer().is_some_and(|divisor| divisor > 0),
        _ => false,
    };
    is_safe && operands.iter().all(is_integer)
}
