//! The terms of arithmetic.
//!
//! A chip's fast path unboxes a large integer or a float once, *holds* it in registers for as long
//! as the instructions that follow can use it so, and only then boxes it. The VM here boxes every
//! result, so this follows what the chip would do instead.

use smidge_bytecode::Op;
use smidge_bytecode::instruction::{Action, Input};

use super::term::{Common, Term};
use super::view::{Operand, Width};

/// An instruction that has run, and its values.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    pub op: Op,
    pub left: Operand,
    pub right: Operand,
    /// What acc was before, and is now.
    pub acc: Operand,
    pub result: Operand,
}

impl Work {
    /// Whether it computes with a number that does not fit in a word.
    pub fn is_wide(&self) -> bool {
        let action = self.op.row().action;
        let computes = action <= Action::Low15 || action == Action::ToFloat;
        let looks = matches!(action, Action::JumpCompare | Action::JumpZero | Action::Truncate);
        (computes || looks) && (self.left.is_boxed() || self.right.is_boxed())
            || computes && self.result.is_boxed()
    }

    /// Whether it only gets ready an operand of the next instruction.
    fn is_prefix(&self) -> bool {
        matches!(self.op, Op::WithShort | Op::WithConstant)
    }

    /// Whether it can work on a number that is held.
    fn takes_held(&self) -> bool {
        use Action::{Jump, JumpCompare, JumpZero, Low15, ToFloat, Truncate};
        let action = self.op.row().action;
        action <= Low15
            || matches!(action, Jump | JumpCompare | JumpZero | ToFloat | Truncate)
            || matches!(self.op, Op::Hold | Op::Renew)
            || self.is_prefix()
    }

    /// Counts the operation itself, apart from getting at its operands.
    pub fn count(&self, is_held: bool, add: &mut impl FnMut(Common, u64)) {
        let Self { op, left, right, .. } = *self;
        let action = op.row().action;
        let places = u64::from(right.integer.unsigned_abs().min(32));
        let quotient_bits = left.bits().saturating_sub(right.bits());
        let is_float = left.width.max(right.width) == Width::Float
            || action == Action::Divide && self.result.width == Width::Float;
        let is_division = (Action::Divide..=Action::Modulo).contains(&action);
        let is_wide = is_held || self.is_wide();
        match action {
            _ if is_float && (action <= Action::Divide || action == Action::JumpCompare) => {
                add(
                    Common::Converted,
                    [left, right].map(|it| u64::from(it.width != Width::Float)).iter().sum(),
                );
                let operation = match action {
                    Action::Multiply => Common::FloatProduct,
                    Action::Divide => Common::FloatDivision,
                    Action::JumpCompare => Common::FloatComparison,
                    _ => Common::FloatSum,
                };
                add(operation, 1);
            }
            Action::ToFloat => add(Common::Converted, 1),
            Action::Multiply if is_wide => {
                add(Common::WideProduct, 1);
                add(Common::WideFactorByte, right.bits().div_ceil(8));
            }
            Action::Shift if is_wide => add(Common::WideShiftedBit, places / 8 + places % 8),
            Action::Shift => add(Common::ShiftedBit, places),
            _ if is_division && is_wide => {
                add(Common::WideDivision, 1);
                add(Common::WideQuotientBit, quotient_bits);
            }
            // Only the fused forms look for a power of two.
            _ if is_division
                && op.row().input == Input::Number
                && right.integer.count_ones() == 1 =>
            {
                add(Common::DivisionByPower, 1);
            }
            _ if is_division => {
                add(Common::Division, 1);
                add(Common::QuotientBit, quotient_bits);
            }
            _ => {}
        }
    }
}

/// Whether a number is held.
#[derive(Clone, Copy, Debug, Default)]
pub struct Holder {
    holds: bool,
    /// The last instruction was a prefix.
    is_promised: bool,
}

/// What the chip makes of an instruction.
pub struct Handling {
    /// It works on a held number, and so allocates nothing.
    pub is_held: bool,
    /// A box is made before it, or for its result.
    pub boxes: bool,
}

impl Holder {
    /// Counts the handler that `work` goes to, and any boxing and unboxing.
    pub fn follow(&mut self, work: &Work, add: &mut impl FnMut(Term, u64)) -> Handling {
        let (op, row) = (work.op, work.op.row());
        let (held, is_promised) = (self.holds, self.is_promised);
        self.is_promised = work.is_prefix();
        if !(work.is_wide() || held && work.takes_held()) {
            let keeps_acc = row.input == Input::Push
                || !matches!(
                    row.action,
                    Action::Local
                        | Action::Global
                        | Action::Integer
                        | Action::Constant
                        | Action::Next
                );
            let boxes = held && keeps_acc && work.acc.is_boxed();
            add(Term::Plain(op), 1);
            add(Term::Common(Common::Leaving), held.into());
            add(Term::Common(Common::Boxing), boxes.into());
            self.holds = false;
            return Handling { is_held: false, boxes };
        }
        let in_memory = match (held, is_promised) {
            _ if work.is_prefix() => 0,
            (true, true) => 0,
            (false, true) => work.left.is_boxed().into(),
            _ => {
                let boxed = u64::from(work.left.is_boxed()) + u64::from(work.right.is_boxed());
                boxed.saturating_sub((held && work.acc.is_boxed()).into())
            }
        };
        let stores = row.input == Input::Update || matches!(op, Op::AddInto | Op::Renew | Op::Hold);
        add(Term::Common(Common::Entering), (!held).into());
        add(Term::Common(Common::Unboxing), in_memory);
        add(if held && is_promised { Term::Common(Common::Promised) } else { Term::Wide(op) }, 1);
        add(Term::Common(Common::Boxing), (stores && work.result.is_boxed()).into());
        let only_looks = matches!(row.action, Action::JumpCompare | Action::JumpZero);
        self.holds = !stores && (held || !only_looks);
        Handling { is_held: true, boxes: row.input == Input::Update && work.result.is_boxed() }
    }
}
