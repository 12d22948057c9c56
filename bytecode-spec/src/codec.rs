//! Instructions to bytes and back, as the table describes them.

use crate::instruction::Operand;
use crate::table::Op;

/// The most bytes in one instruction.
pub const LONGEST: usize = 13;

/// One more than the highest value of a [`Operand::Count`], and so of any address.
pub const COUNT_LIMIT: u32 = 1 << 28;

/// An instruction with its operands; addresses among them count from the start of the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    /// The family.
    pub op: Op,
    /// The operands in table order; those that the family lacks are zero.
    pub operands: [i32; 3],
}

impl Instruction {
    /// The instruction `op` with the first of its operands, and zero for the others.
    pub fn new(op: Op, given: &[i32]) -> Self {
        let mut operands = [0; 3];
        operands.iter_mut().zip(given).for_each(|(operand, value)| *operand = *value);
        Self { op, operands }
    }

    /// The bytes of this instruction when it stands at `address`, unless an operand does not fit.
    pub fn encode(&self, address: u32) -> Option<heapless::Vec<u8, LONGEST>> {
        let row = self.op.row();
        let mut bytes = heapless::Vec::from_array([0]);
        let mut position = 0;
        for (&operand, &value) in row.operands.iter().zip(&self.operands) {
            let mut put = |byte: u8| bytes.push(byte).ok();
            match operand {
                Operand::Inline => position = u8::try_from(value).ok()?,
                Operand::InlineHigh => position = u8::try_from(value).ok()?.checked_mul(4)?,
                Operand::InlineLow => {
                    position += u8::try_from(value).ok().filter(|&low| low < 4)?
                }
                Operand::Near => {
                    let [low, high] = u16::try_from(value).ok()?.to_le_bytes();
                    position = high;
                    put(low)?;
                }
                Operand::Byte | Operand::Place => put(u8::try_from(value).ok()?)?,
                Operand::SignedByte => put(i8::try_from(value).ok()? as u8)?,
                Operand::Offset => {
                    let next = i64::from(address) + bytes.len() as i64 + 1;
                    bytes.push(i8::try_from(i64::from(value) - next).ok()? as u8).ok()?;
                }
                Operand::Short => {
                    let short = i16::try_from(value).ok()?.checked_mul(2)? / 2;
                    short.to_le_bytes().into_iter().try_for_each(put)?;
                }
                Operand::Count | Operand::Address => {
                    let count = u32::try_from(value).ok().filter(|&count| count < COUNT_LIMIT)?;
                    count_bytes(count).try_for_each(put)?;
                }
            }
        }
        (position < row.count).then(|| {
            bytes[0] = self.op.first() + position;
            bytes
        })
    }

    /// The instruction at `address` of `image` and the address after it, unless the opcode is free
    /// or the image ends first.
    pub fn decode(image: &[u8], address: u32) -> Option<(Self, u32)> {
        let mut at = address as usize;
        let (op, position) = Op::of(*image.get(at)?)?;
        at += 1;
        let mut operands = [0; 3];
        for (value, &operand) in operands.iter_mut().zip(op.row().operands) {
            let before = at;
            let mut next = || {
                at += 1;
                image.get(at - 1).copied().unwrap_or(0)
            };
            *value = read_operand(operand as u8, position, before, &mut next) as i32;
        }
        (at <= image.len()).then_some((Self { op, operands }, at as u32))
    }
}

/// Reads the operand whose [`Operand`] number is `operand`, for the opcode at `position` in its
/// family. `next` gives the bytes from the address `at` on. Negative values wrap.
#[inline(always)]
pub fn read_operand(operand: u8, position: u8, at: usize, mut next: impl FnMut() -> u8) -> usize {
    if operand < Operand::Near as u8 {
        return usize::from(match operand {
            _ if operand == Operand::InlineHigh as u8 => position >> 2,
            _ if operand == Operand::InlineLow as u8 => position & 3,
            _ => position,
        });
    }
    if operand >= Operand::Count as u8 {
        return read_count(next);
    }
    let byte = next();
    match operand {
        _ if operand == Operand::Near as u8 => usize::from(u16::from_le_bytes([byte, position])),
        _ if operand == Operand::SignedByte as u8 => byte as i8 as usize,
        _ if operand == Operand::Offset as u8 => {
            at.wrapping_add(1).wrapping_add(byte as i8 as usize)
        }
        _ if operand == Operand::Short as u8 => i16::from_le_bytes([byte, next()]) as usize,
        _ => usize::from(byte),
    }
}

/// Reads a [`Operand::Count`]. Bits that a `usize` cannot hold are lost.
#[inline(always)]
pub fn read_count(mut next: impl FnMut() -> u8) -> usize {
    let mut value = 0;
    let mut shift = 0u8;
    loop {
        let byte = next();
        value |= usize::from(byte & 0x7f).unbounded_shl(shift.into());
        shift += 7;
        if byte < 0x80 || shift == 28 {
            return value;
        }
    }
}

/// The bytes of `count` as a [`Operand::Count`].
pub fn count_bytes(count: u32) -> impl Iterator<Item = u8> {
    core::iter::successors(Some(count), |rest| (*rest >= 0x80).then_some(rest >> 7))
        .map(|rest| if rest >= 0x80 { rest as u8 | 0x80 } else { rest as u8 })
}
