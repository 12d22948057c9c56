//! Which parts an instruction needs. The compiler's check, the VM's dispatch and the fast paths'
//! tables all ask here.

use crate::codec::Instruction;
use crate::instruction::{Action, Handler};
use crate::standard::Contract;
use crate::{Kind, Op, Parts};

/// The part that a family of opcodes belongs to, or the operand that picks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// This part. Every VM has the families whose part is [`Parts::NONE`].
    Part(Parts),
    /// `vectors` if the last operand is [`Kind::Vector`], and otherwise `data`.
    Array,
    /// The part of the [`Handler`] that the first operand numbers; after those come the callbacks.
    Handler,
    /// The part of the register that the first operand numbers.
    Register,
    /// The part of the SVC that the first operand numbers.
    Service,
}

impl Need {
    /// A VM that has any of these parts has the family. [`Parts::NONE`] means that every VM does.
    pub const fn any_of(self) -> Parts {
        match self {
            Self::Part(part) => part,
            // `data` requires `vectors`.
            Self::Array => Parts::VECTORS,
            Self::Handler => Parts::CONTINUATIONS.with(Parts::CALLBACKS),
            Self::Register | Self::Service => Parts::NONE,
        }
    }
}

impl Action {
    /// A VM that has any of these parts has the action. [`Parts::NONE`] means that every VM does.
    pub const fn any_of(self) -> Parts {
        let (mut parts, mut index) = (Parts::NONE, 0);
        while index < Op::ALL.len() {
            let op = Op::ALL[index];
            if op.row().action as u8 == self as u8 {
                if op.need().any_of().0 == Parts::NONE.0 {
                    return Parts::NONE;
                }
                // A quicker form of an action is of no use without that action's own part.
                if parts.0 == Parts::NONE.0 || !Parts::PREFERRED.has(op.need().any_of()) {
                    parts = parts.with(op.need().any_of());
                }
            }
            index += 1;
        }
        parts
    }
}

impl Instruction {
    /// All the parts that a VM must have to run this instruction. What its operands hold may need
    /// more: adding floats needs `floats`.
    pub fn parts(&self) -> Parts {
        let first = self.operands[0];
        let parts_of = |row: Option<Contract>| row.map_or(Parts::NONE, |row| row.parts);
        match self.op.need() {
            Need::Part(part) => part,
            Need::Array => {
                let kind = self.operands[self.op.row().operands.len() - 1];
                if kind == Kind::Vector as i32 { Parts::VECTORS } else { Parts::DATA }
            }
            Need::Handler if first > Handler::Event as i32 => Parts::CLOSURES,
            Need::Handler if first == Handler::Event as i32 => {
                Parts::CONTINUATIONS.with(Parts::EVENTS)
            }
            Need::Handler => Parts::CONTINUATIONS,
            Need::Register => parts_of(Contract::of_register(first as u8)),
            Need::Service => parts_of(Contract::of_service(first as u8)),
        }
    }
}
