//! Instructions and headers come back from their bytes as they went in.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use smidge_bytecode::codec::{COUNT_LIMIT, Instruction};
use smidge_bytecode::image::{self, Damage, Header, Signature, Tables, VERSION, checksum, seal};
use smidge_bytecode::instruction::Operand;
use smidge_bytecode::{Features, Op, Parts};

const ADDRESS: u32 = 200;

fn operand(format: Operand, op: Op) -> BoxedStrategy<i32> {
    let count = i32::from(op.row().count);
    match format {
        Operand::Inline => (0..count).boxed(),
        Operand::InlineHigh => (0..count / 4).boxed(),
        Operand::InlineLow => (0..4).boxed(),
        Operand::Near => (0..count * 256).boxed(),
        Operand::Byte | Operand::Place => (0..256).boxed(),
        Operand::SignedByte => (-128..128).boxed(),
        Operand::Offset => (ADDRESS as i32 - 120..ADDRESS as i32 + 128).boxed(),
        Operand::Short => (-16384..16384).boxed(),
        Operand::Count | Operand::Address => {
            (0..COUNT_LIMIT as i32, 0..28).prop_map(|(n, shift)| n >> shift).boxed()
        }
    }
}

fn instruction() -> impl Strategy<Value = Instruction> {
    prop::sample::select(Op::ALL).prop_flat_map(|op| {
        let operands: Vec<_> =
            op.row().operands.iter().map(|&format| operand(format, op)).collect();
        operands.prop_map(move |operands| Instruction::new(op, &operands))
    })
}

prop_compose! {
    fn image()(
        flags in any::<[bool; 3]>(),
        needs in 0..Features::FURTHER.0,
        globals in 0..1usize << 20,
        own in any::<(u8, u8, u16)>(),
        body in prop::collection::vec(any::<u8>(), 0..300),
    ) -> (Header, usize, Vec<u8>) {
        let own = Tables { registers: own.0, services: own.1, signature: Signature(own.2) };
        let tables = if flags[2] { own } else { Tables::default() };
        let mut header = Header { length: 0, in_place: flags[0], wrapping: flags[1], needs: Features(needs), globals, tables };
        while header.length != header.encode().len() + body.len() {
            header.length = header.encode().len() + body.len();
        }
        let mut image = [&header.encode()[..], &body].concat();
        seal(&mut image);
        (header, header.encode().len(), image)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_parts_come_back_from_a_header(bits: u64, thinned: u64) {
        let parts = Parts(bits & thinned).among(Parts::ALL).without(Parts::FIRMWARE);
        let length = Header::default().encode_for(parts).len();
        let mut bytes = Header { length, ..Header::default() }.encode_for(parts);
        seal(&mut bytes);
        prop_assert_eq!(image::parts(&bytes), Ok(parts));
        let (header, entry) = Header::parse(&bytes).unwrap();
        prop_assert_eq!(entry, length);
        prop_assert_eq!(header.needs.has(Features::FURTHER), parts != Parts::of(parts.features()));
    }

    #[test]
    fn instructions_decode_as_they_were_encoded(instruction in instruction()) {
        let image = [&[0; ADDRESS as usize][..], &instruction.encode(ADDRESS).unwrap()].concat();
        prop_assert_eq!(Instruction::decode(&image, ADDRESS), Some((instruction, image.len() as u32)));
        prop_assert_eq!(Instruction::decode(&image[..image.len() - 1], ADDRESS), None);
    }

    #[test]
    fn images_read_as_they_were_written((header, entry, image) in image()) {
        prop_assert_eq!(Header::parse(&image), Ok((header, entry)));
        prop_assert!(Header::parse(&image[..image.len() - 1]).is_err());
    }

    #[test]
    fn any_changed_byte_is_noticed((_, _, mut image) in image(), at in any::<prop::sample::Index>(), change in 1..=255u8) {
        *at.get_mut(&mut image) ^= change;
        prop_assert!(Header::parse(&image).is_err());
    }
}

#[test]
fn operands_that_do_not_fit_are_refused() {
    for (op, operands) in [
        (Op::Local, &[12][..]),
        (Op::Byte, &[256]),
        (Op::AddByte, &[-129]),
        (Op::Short, &[16384]),
        (Op::Jump, &[ADDRESS as i32 + 130]),
        (Op::Call, &[1024]),
        (Op::Return, &[0, 4]),
        (Op::Return, &[4, 0]),
        (Op::JumpFar, &[-1]),
    ] {
        assert_eq!(Instruction::new(op, operands).encode(ADDRESS), None, "{op:?} {operands:?}");
    }
}

#[test]
fn format_1_keeps_its_opcodes_and_blank_memory_is_none() {
    assert_eq!((Op::Halt.first(), Op::of(u8::MAX)), (238, None));
}

#[test]
fn the_checksum_is_crc_16_ibm_3740() {
    assert_eq!(b"123456789".iter().fold(!0, |sum, &byte| checksum(sum, byte)), 0x29b1);
}

#[test]
fn blank_storage_and_later_formats_are_named() {
    assert_eq!(Header::parse(&[0xff; 64]), Err(Damage::NotAnImage));
    let mut later = Header::default().encode();
    later[1] = VERSION + 1;
    assert_eq!(Header::parse(&later), Err(Damage::Version(VERSION + 1)));
}
