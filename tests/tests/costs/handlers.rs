//! What each instruction costs at the least on an Uno, read from the emulator's own count.
//!
//! Instructions that always occur together cannot be told apart by the times of whole kernels, so
//! the fit starts from these.

use std::collections::HashMap;

use smidge_bytecode::Op;
use smidge_tests::simavr::{self, SECOND, UNO, Variant};
use smidge_vm::store;
use xtask::bench::profile::Landmarks;
use xtask::firmware;

/// For each family that `images` run, the fewest cycles from one of its instructions to the next.
pub fn shortest(images: impl Iterator<Item = Vec<u8>>) -> HashMap<Op, u64> {
    let elf = firmware::build(&UNO, Variant::Stock).unwrap();
    let landmarks = Landmarks::among(&firmware::symbols(&UNO, &elf).unwrap()).unwrap();
    let mut shortest = HashMap::new();
    for image in images {
        let stored: Vec<_> = store::contents(&image).collect();
        let mut uno = simavr::boot(UNO, Variant::Stock, &stored);
        uno.start_profile_with(landmarks.first_table()).unwrap();
        uno.run_until_lines(60 * SECOND, 2).unwrap();
        for sample in uno.profile().unwrap().iter().filter(|sample| sample.shortest > 0) {
            if let Some((op, _)) = landmarks.opcode_at(sample.address).and_then(Op::of) {
                let known = shortest.entry(op).or_insert(u64::MAX);
                *known = sample.shortest.min(*known);
            }
        }
    }
    shortest
}
