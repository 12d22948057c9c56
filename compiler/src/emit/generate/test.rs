//! Tests, as conditional jumps.

use smidge_bytecode::instruction::Relation;
use smidge_bytecode::{Kind, Op, Special};

use super::Generator;
use super::builder::Join;
use crate::ir::{Constant, Expr, Node, Primitive};

impl Generator<'_> {
    /// Goes to `no` if `expr`, which has no control structure of its own, is false, else to `yes`.
    pub fn test(&mut self, expr: &Expr, yes: Join, no: Join) {
        match &expr.node {
            Node::Constant(constant) => self.code.jump(if constant.is_true() { yes } else { no }),
            Node::Primitive(Primitive::Compare(relation), operands) => {
                self.compare(*relation, &operands[0], &operands[1], yes, no);
            }
            Node::Primitive(Primitive::Eq, operands) => {
                self.identical(&operands[0], &operands[1], yes, no);
            }
            Node::Primitive(Primitive::Is(Kind::Pair), operands) => {
                self.value(&operands[0]);
                self.code.branch(Op::JumpPair, &[0], None, yes, no);
            }
            _ => {
                self.value(expr);
                self.test_acc(yes, no);
            }
        }
    }

    pub fn test_acc(&mut self, yes: Join, no: Join) {
        self.test_special(Special::False, no, yes);
    }

    fn test_special(&mut self, special: Special, same: Join, other: Join) {
        self.code.branch(Op::JumpSpecial, &[special as i32], Some(special), same, other);
    }

    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr, yes: Join, no: Join) {
        let (relation, left, right) = if self.swaps(Primitive::Compare(relation), left, right) {
            (mirrored(relation), right, left)
        } else {
            (relation, left, right)
        };
        let condition = relation.condition(true).into();
        self.value(left);
        let (op, operands) = match right.byte() {
            Some(0) if relation == Relation::Equal => (Op::JumpZero, [0, 0]),
            Some(byte) => (Op::CompareByte, [byte.into(), condition]),
            None if self.has_place(right) => (Op::ComparePlace, [self.place(right), condition]),
            None => {
                self.second_number(left, right);
                (Op::Compare, [condition, 0])
            }
        };
        self.code.branch(op, &operands, None, yes, no);
    }

    fn identical(&mut self, left: &Expr, right: &Expr, yes: Join, no: Join) {
        let special = |operand: &Expr| match operand.constant() {
            Some(&Constant::Special(special @ (Special::False | Special::Null))) => Some(special),
            _ => None,
        };
        let swaps = self.swaps(Primitive::Eq, left, right);
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        self.value(left);
        if let Some(special) = special(right) {
            self.test_special(special, yes, no);
        } else if self.has_place(right) {
            let place = self.place(right);
            self.code.branch(Op::JumpEqPlace, &[place, 0], None, yes, no);
        } else {
            self.second(right);
            self.code.branch(Op::JumpEq, &[0], None, yes, no);
        }
    }
}

/// The relation that holds when the operands change sides.
fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::Equal => Relation::Equal,
        Relation::LessOrEqual => Relation::GreaterOrEqual,
        Relation::Greater => Relation::Less,
        Relation::GreaterOrEqual => Relation::LessOrEqual,
    }
}
