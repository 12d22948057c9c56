//! The target that loads and runs an image.

use std::cell::RefCell;

use smidge_bytecode::codec::read_count;
use smidge_bytecode::image::{MAGIC, VERSION, seal};
use smidge_cli::inspect::Inspection;
use smidge_cli::program::Program;
use smidge_compiler::board::Board;
use smidge_vm::hal::Standard;
use smidge_vm::{Accelerator, NoAccelerator, Outcome, Portable, Vm, Word};

use crate::fake::Fake;
use crate::text::assert_round_trip;

/// Where an image's length stands, after the magic byte, the version and the checksum.
const LENGTH_AT: usize = 4;

/// Small, so that collections are frequent.
const ARENA_WORDS: usize = 300;

const STEPS: usize = 60;

/// The most that one instruction is charged, which is for an I2C transfer.
const OVERRUN: isize = 1000;

/// The image loader and the VM, with each word and with the fast path on and off; and on the PC,
/// the fault's report and the listing. The checksum is repaired, so that the fuzzer gets in.
pub fn image(bytes: &[u8]) {
    let mut image = bytes.to_vec();
    if let Some((opening, rest)) = image.split_first_chunk_mut::<LENGTH_AT>() {
        opening[..2].copy_from_slice(&[MAGIC, VERSION]);
        let mut rest = rest.iter();
        let length = read_count(|| rest.next().copied().unwrap_or(0));
        seal(&mut image[..length.min(bytes.len())]);
    }
    // The checksum's own bytes are free to pick the budget.
    let budget = 1 + usize::from(bytes.get(2).copied().unwrap_or(0)) * 4;
    run::<u16>(&image, budget);
    run::<u32>(&image, budget);
    run::<u64>(&image, budget);
    if let Ok(program) = Program::from_image(image) {
        assert_round_trip(program);
    }
}

fn run<W>(image: &[u8], budget: usize)
where
    W: Word + Into<u64> + TryFrom<u64>,
    Portable: Accelerator<W, Vec<u8>>,
{
    run_with::<W>(image, budget, Portable);
    run_with::<W>(image, budget, NoAccelerator);
}

fn run_with<W>(image: &[u8], budget: usize, accelerator: impl Accelerator<W, Vec<u8>>)
where
    W: Word + Into<u64> + TryFrom<u64>,
{
    let mut vm = Vm::with_accelerator(vec![W::default(); ARENA_WORDS], image.to_vec(), accelerator);
    let no_medium = RefCell::new(());
    let mut host = Standard::new(Fake::<_>::new(&no_medium), ());
    if vm.start(&host).is_err() {
        return;
    }
    host.chip.received.extend(b"input\n");
    for step in 0..STEPS {
        host.chip.now += 1000;
        host.chip.events.extend((step % 8 == 7).then_some(0));
        let outcome = vm.step(budget, &mut host);
        assert!(vm.inspect().registers().fuel > -OVERRUN, "the step overran its budget");
        if let Outcome::Fault(fault) = outcome {
            Inspection { state: &vm, debug: None }.report(
                fault.code,
                image,
                &Board::default(),
                false,
            );
        }
        if !outcome.is_alive() {
            return;
        }
    }
}
