//! What an instruction finds when it begins, as far as that bears on its time.

use smidge_bytecode::Kind;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Input, Place};
use smidge_vm::accelerator::Registers;
use smidge_vm::{Value, Word};

/// How a number is held, cheapest first. Any other value counts as narrow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    #[default]
    Narrow,
    Wide,
    Float,
}

/// A value that an instruction works on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Operand {
    pub width: Width,
    pub is_constant: bool,
    /// Its low 32 bits, if it is an integer.
    pub integer: i32,
}

impl Operand {
    pub fn is_boxed(self) -> bool {
        self.width != Width::Narrow
    }

    /// How many bits its magnitude has.
    pub fn bits(self) -> u64 {
        (32 - self.integer.unsigned_abs().leading_zeros()).into()
    }
}

/// The VM's state between two instructions.
pub struct View<'a, W> {
    pub registers: &'a Registers<W>,
    pub arena: &'a [W],
    pub image: &'a [u8],
}

impl<W: Word + Into<u64>> View<'_, W> {
    fn read(&self, index: usize) -> Value<W> {
        Value(self.arena.get(index).copied().unwrap_or_default())
    }

    pub fn operand(&self, value: Value<W>) -> Operand {
        let bits = |value: Value<W>| value.0.into();
        if value.is_small() {
            let unused = 64 - W::BITS;
            let integer = (bits(value) << unused).cast_signed() >> (unused + 1);
            return Operand { integer: integer as i32, ..Operand::default() };
        }
        let (kind, integer) = if let Some(address) = value.as_constant() {
            let rest = self.image.get(address..).unwrap_or_default();
            let bytes = rest.get(1..).and_then(|bytes| bytes.first_chunk().copied());
            let kind = rest.first().map(|tag| tag & !(Tag::FIRST | Tag::VARIANT));
            (kind, i32::from_le_bytes(bytes.unwrap_or_default()))
        } else if let Some(index) = value.as_heap().filter(|&it| self.read(it).is_header()) {
            let integer =
                bits(self.read(index + 1)) | bits(self.read(index + 2)) << W::BITS.min(32);
            (Some(self.read(index).header_kind()), integer as i32)
        } else {
            (None, 0)
        };
        let width = match kind {
            Some(kind) if kind == Kind::Integer as u8 => Width::Wide,
            Some(kind) if kind == Kind::Float as u8 => Width::Float,
            _ => Width::Narrow,
        };
        Operand { width, is_constant: value.as_constant().is_some(), integer }
    }

    /// The left and the right operand of `instruction`. One that has only acc has a right one of 0.
    pub fn inputs(&self, instruction: &Instruction) -> (Operand, Operand) {
        let Registers { acc, top, globals, .. } = *self.registers;
        let first = instruction.operands[0];
        let place = || self.read(Place::from_byte(first as u8).index(top, globals));
        let (left, right) = match instruction.op.row().input {
            Input::Pop => (self.read(top), acc),
            Input::Place => (acc, place()),
            Input::PlaceFirst => (place(), acc),
            Input::Number => (acc, Value::from_operand(first as usize)),
            Input::Update => (place(), Value::from_count(1)),
            _ => (acc, Value::from_count(0)),
        };
        (self.operand(left), self.operand(right))
    }
}
