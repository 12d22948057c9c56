//! Fetching an instruction, with the instruction table packed small enough for any flash.

use smidge_bytecode::codec::read_operand;
use smidge_bytecode::instruction::{Action, Input, Operand};
use smidge_bytecode::{FaultCode, Op};

use crate::code::Code;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Value, Word};

/// Budget units for decoding and running an instruction here rather than on a fast path.
const OVERHEAD: u8 = 48;

/// How many times its cost on a fast path the rest of an instruction takes here.
const SLOWNESS: u8 = 8;

/// The budget units of calling an SVC here, which a simulator counts as time.
#[doc(hidden)]
pub const SERVICE_COST: u8 = OVERHEAD + smidge_bytecode::Op::Service.row().cost * SLOWNESS;

/// The instruction being run. It lives in the machine so that no call has to pass it on.
pub struct Instruction<W> {
    pub action: Action,
    pub input: Input,
    /// Budget units.
    pub cost: u8,
    /// The first operand, the last but one and the last. With fewer than three operands, they overlap.
    /// Counting from the end suits jumps, whose last two are always the condition and the target.
    pub first: usize,
    pub previous: usize,
    pub last: usize,
    pub left: Value<W>,
    pub right: Value<W>,
}

impl<W: Word> Default for Instruction<W> {
    fn default() -> Self {
        let (left, right) = Default::default();
        Self {
            action: Action::Add,
            input: Input::Acc,
            cost: 0,
            first: 0,
            previous: 0,
            last: 0,
            left,
            right,
        }
    }
}

#[derive(Clone, Copy)]
struct PackedRow {
    action: Action,
    input: Input,
    /// Four bits each, from the lowest: three operands, 0 for none, and the cost.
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
    /// Each row's first opcode, and then the first that is free.
    static FIRSTS: [u8; Op::ALL.len() + 1] = {
        let mut firsts = [0; Op::ALL.len() + 1];
        let mut index = 0;
        while index < Op::ALL.len() {
            firsts[index + 1] = firsts[index] + Op::ALL[index].row().count;
            index += 1;
        }
        firsts
    };
}

/// How many opcodes share an entry of [`NEARBY`].
const GROUP: u8 = 8;

crate::rom! {
    /// The row of each group's first opcode, which takes far less flash than that of every opcode.
    static NEARBY: [u8; 256 / GROUP as usize] = {
        let mut rows = [Op::ALL.len() as u8; 256 / GROUP as usize];
        let mut group = 0;
        while group < rows.len() {
            if let Some((op, _)) = Op::of(group as u8 * GROUP) {
                rows[group] = op as u8;
            }
            group += 1;
        }
        rows
    };
}

/// The number of `opcode`'s row, and its position there. A free opcode's row is past the last.
#[inline(always)]
fn locate(opcode: u8) -> (u8, u8) {
    let (mut next, mut position) = (NEARBY.get((opcode / GROUP).into()).unwrap_or(0), 0);
    while let Some(offset) = FIRSTS.get(next.into()).and_then(|first| opcode.checked_sub(first)) {
        (next, position) = (next + 1, offset);
    }
    (next.wrapping_sub(1), position)
}

const fn pack(op: Op) -> PackedRow {
    let row = op.row();
    assert!(row.cost < 16);
    let mut nibbles = (row.cost as u16) << 12;
    let mut index = 0;
    while index < row.operands.len() {
        nibbles |= (row.operands[index] as u16) << (4 * index);
        index += 1;
    }
    PackedRow { action: row.action, input: row.input, nibbles: nibbles.to_le_bytes() }
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    /// Fetches the instruction at `pc` and moves `pc` past it.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn decode(&mut self) -> Attempt {
        let (row, position) = locate(self.fetch());
        let row = ROWS.get(row.into()).ok_or(FaultCode::BAD_CODE)?;
        (self.instruction.action, self.instruction.input) = (row.action, row.input);
        self.instruction.cost = OVERHEAD + (row.nibbles[1] >> 4) * SLOWNESS;
        self.fetch_operand(row.nibbles[0], position);
        self.instruction.first = self.instruction.last;
        self.fetch_operand(row.nibbles[0] >> 4, position);
        self.fetch_operand(row.nibbles[1], position);
        Ok(())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn fetch(&mut self) -> u8 {
        let address = self.memory.registers.pc;
        self.memory.registers.pc = address.wrapping_add(1);
        self.byte(address)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn fetch_operand(&mut self, format: u8, position: u8) {
        let (format, address) = (format & 15, self.memory.registers.pc);
        if format == 0 {
            return;
        }
        self.instruction.previous = self.instruction.last;
        if format >= Operand::Count as u8 {
            (self.instruction.last, self.memory.registers.pc) = self.count_at(address);
        } else {
            self.instruction.last = read_operand(format, position, address, || self.fetch());
        }
    }
}
