//! Where a jump may land, so that code never runs off the image's end.
//!
//! Instructions are not checked as they follow one another. That is safe if four blank bytes come
//! after the image, as in a store: they are no handler's opcode, and longer than any operands.
//!
//! Otherwise the image's last bytes are surveyed, backwards. An address *escapes* if the instruction
//! there is cut off, or goes on to an address that escapes. No valid instruction does, but data and
//! operands may. Once [`LONGEST`] addresses in a row do not, no earlier one can, and the survey ends.

#![cfg_attr(not(cortex_m), allow(dead_code))]

use smidge_bytecode::Op;
use smidge_bytecode::instruction::{Action, Operand};

use super::parts_for;

/// Bytes in the longest instruction that a handler takes.
const LONGEST: u32 = 5;

const TAIL: [u8; LONGEST as usize - 1] = [0xff; _];

const _: () = assert!(parts_for(TAIL[0]).is_none());

/// In an opcode's shape: how many bytes of operands it has, not counting an address at their end;
/// whether there is such an address; and whether a handler may go on to the next instruction.
const BYTES: u8 = 3;
const HAS_ADDRESS: u8 = 4;
const GOES_ON: u8 = 8;

/// The shapes, two to a byte.
static SHAPES: [u8; 128] = {
    let (mut shapes, mut opcode) = ([0; 128], 0);
    while opcode < 256 {
        shapes[opcode / 2] |= shape(opcode as u8) << (opcode % 2 * 4);
        opcode += 1;
    }
    shapes
};

const fn shape(opcode: u8) -> u8 {
    use Action::{Apply, Call, Enter, Jump, Return};
    let (Some((op, _)), Some(_)) = (Op::of(opcode), parts_for(opcode)) else { return 0 };
    let (row, mut index) = (op.row(), 0);
    let mut shape =
        if matches!(row.action, Jump | Call | Apply | Enter | Return) { 0 } else { GOES_ON };
    while index < row.operands.len() {
        shape += match (row.operands[index], op) {
            (Operand::Inline | Operand::InlineHigh | Operand::InlineLow, _) => 0,
            (Operand::Short, _) => 2,
            (Operand::Address, _) => HAS_ADDRESS,
            // These take a long count, and the others decline it.
            (_, Op::LocalFar | Op::SetLocalFar | Op::GlobalFar | Op::SetGlobalFar) => HAS_ADDRESS,
            _ => 1,
        };
        index += 1;
    }
    shape
}

/// A survey of the addresses from `address` to the end of an image of `length` bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    length: usize,
    address: usize,
    /// A bit for each address from `address` on, which is set if that does not escape.
    safe: u32,
}

impl Edge {
    /// The finished survey of the first `length` of `bytes`, if blank bytes follow those.
    #[inline(always)]
    pub fn of_padded(bytes: &[u8], length: usize) -> Option<(usize, u32)> {
        let is_tail = |&[a, b, c, d]: &[u8; TAIL.len()]| a & b & c & d == TAIL[0];
        let rest = bytes.get(length..)?;
        // Bytes that were appended to an image lie between it and its tail.
        (is_tail(rest.first_chunk()?) || is_tail(rest.last_chunk()?)).then_some((length, 0))
    }

    /// Goes on while there is `fuel`. When it is done, this gives an address below which none
    /// escapes, and a bit for each from there on, which is set if that does not. Four more bytes
    /// can be read after any address below that one, as where blank bytes follow.
    pub fn survey(&mut self, image: &[u8], fuel: &mut isize) -> Option<(usize, u32)> {
        if self.length != image.len() {
            *self = Self { length: image.len(), address: image.len(), safe: 0 };
        }
        while self.safe & ((1 << LONGEST) - 1) != (1 << LONGEST) - 1 && self.address > 0 {
            if *fuel <= 0 {
                return None;
            }
            *fuel -= 1;
            self.address -= 1;
            self.safe <<= 1;
            self.safe |=
                u32::from(image.get(self.address..).is_some_and(|code| self.is_safe(code)));
        }
        let lowest = (self.address + 1, self.safe >> 1);
        Some(if self.address > 0 { lowest } else { (0, self.safe) })
    }

    fn is_safe(&self, code: &[u8]) -> bool {
        let Some(&opcode) = code.first() else { return false };
        let shape = SHAPES[usize::from(opcode / 2)] >> (opcode % 2 * 4);
        let mut length = 1 + usize::from(shape & BYTES);
        if shape & HAS_ADDRESS != 0 {
            let more = code.iter().skip(length).take(2).take_while(|&&byte| byte >= 0x80);
            length += 1 + more.count();
        }
        if shape & GOES_ON == 0 { length <= code.len() } else { self.safe >> length & 1 != 0 }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use smidge_bytecode::codec::Instruction;

    use super::*;

    fn may_land(image: &[u8], address: usize) -> bool {
        let mut edge = Edge::default();
        let mut steps = core::iter::repeat_with(|| edge.survey(image, &mut 2));
        let (edge, beyond) = steps.find_map(|found| found).unwrap();
        address < edge || beyond.unbounded_shr((address - edge) as u32) & 1 != 0
    }

    /// Follows the code with the bytecode crate's decoder, for as long as a handler would.
    fn runs_off(image: &[u8], address: usize) -> bool {
        let Some(&opcode) = image.get(address) else { return true };
        let padded = [image, &[0; 16]].concat();
        let Some((instruction, next)) = Instruction::decode(&padded, address as u32) else {
            return false;
        };
        let next = next as usize;
        let is_long = padded[address + 1..next].iter().any(|&byte| byte >= 0x80);
        let has_count = instruction.op.row().operands.contains(&Operand::Count);
        let is_declined = parts_for(opcode).is_none() || next - address > 4 || has_count && is_long;
        !is_declined
            && (next > image.len() || shape(opcode) & GOES_ON != 0 && runs_off(image, next))
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_jump_may_land_where_code_runs_off_the_end(image in prop::collection::vec(any::<u8>(), 1..60)) {
            for address in (0..image.len() + 2).filter(|&address| may_land(&image, address)) {
                prop_assert!(!runs_off(&image, address), "at {address}");
            }
        }
    }

    #[test]
    fn valid_code_is_open_to_its_last_byte_although_an_operand_escapes() {
        let [load, byte, back] = [Op::Local, Op::Byte, Op::Return].map(Op::first);
        let image = [load, load, load, load, load, load, byte, byte, byte, byte, back];
        let closed = (0..=image.len()).filter(|&address| !may_land(&image, address));
        assert!(closed.eq([7, 9, 11]));
    }
}
