//! Fetching an instruction, with the instruction table packed small enough for any flash.

use smidge_bytecode::Op;
use smidge_bytecode::codec::read_operand;
use smidge_bytecode::instruction::{Action, Input};

use crate::code::Code;
use crate::machine::Machine;
use crate::memory::Arena;
use crate::word::Word;

/// An instruction, ready to run.
pub struct Decoded {
    pub operands: [usize; 3],
    /// The last two operands again, which for a jump are its condition and its target.
    pub condition: u8,
    pub target: usize,
    /// The address after it.
    pub next: usize,
    pub action: Action,
    pub input: Input,
    pub cost: u8,
}

#[derive(Clone, Copy)]
struct PackedRow {
    action: Action,
    input: Input,
    first: u8,
    /// Four bits each, from the lowest: the cost, then the operands.
    nibbles: [u8; 2],
}

crate::rom! {
    static ROWS: [PackedRow; Op::ALL.len()] = {
        let mut rows = [pack(Op::Halt); Op::ALL.len()];
        let mut index = 0;
        while index < rows.len() {
            rows[index] = pack(Op::ALL[index]);
            index += 1;
        }
        rows
    };
}

crate::rom! {
    /// The row of each opcode; a free one has none.
    static ROW_OF: [u8; 256] = {
        let mut rows = [u8::MAX; 256];
        let mut opcode = 0;
        while let Some((op, _)) = Op::of(opcode) {
            rows[opcode as usize] = op as u8;
            opcode += 1;
        }
        rows
    };
}

const fn pack(op: Op) -> PackedRow {
    let row = op.row();
    assert!(row.cost < 16);
    let mut nibbles = row.cost as u16;
    let mut index = 0;
    while index < row.operands.len() {
        nibbles |= (row.operands[index] as u16) << (4 * index + 4);
        index += 1;
    }
    PackedRow {
        action: row.action,
        input: row.input,
        first: op.first(),
        nibbles: nibbles.to_le_bytes(),
    }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// The instruction at `address`, unless its opcode is free.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn decode(&self, address: usize) -> Option<Decoded> {
        let opcode = self.byte(address);
        let row = ROWS.get(ROW_OF.get(opcode.into())?.into())?;
        let mut decoded = Decoded {
            operands: [0; 3],
            condition: 0,
            target: 0,
            next: address.wrapping_add(1),
            action: row.action,
            input: row.input,
            cost: row.nibbles[0] & 15,
        };
        let mut formats = u16::from_le_bytes(row.nibbles) >> 4;
        for operand in &mut decoded.operands {
            if formats == 0 {
                break;
            }
            *operand = read_operand(
                formats as u8 & 15,
                opcode.wrapping_sub(row.first),
                decoded.next,
                || {
                    let byte = self.byte(decoded.next);
                    decoded.next = decoded.next.wrapping_add(1);
                    byte
                },
            );
            (decoded.condition, decoded.target) = (decoded.target as u8, *operand);
            formats >>= 4;
        }
        Some(decoded)
    }
}
