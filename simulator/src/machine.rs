//! The VM with its word chosen at run time.

use anyhow::anyhow;
use smidge_bytecode::Parts;
use smidge_bytecode::image::Signature;
use smidge_compiler::board::Board;
use smidge_vm::{Accelerator, Datum, Failure, Outcome, Portable, Refusal, Vm, Word};

use super::host::Host;
use crate::edit::Edit;
use crate::inspect::State;

/// What the simulator does with a VM.
pub trait Machine: State + Edit {
    /// One step, and the units that it took.
    fn step(&mut self, budget: usize, host: &mut Host) -> (Outcome, u64);
    fn is_collecting(&self) -> bool;
    fn is_between_instructions(&self) -> bool;
    /// Collects all the garbage, and runs nothing else.
    fn collect(&mut self, host: &mut Host);
    /// The free bytes that the latest collection was asked to find.
    fn needed(&self) -> usize;
    /// Moves to an arena of `bytes`, if the PC has them to give.
    fn move_to(&mut self, bytes: usize) -> bool;
    /// Runs the code at `entry` of `image`, which has grown, keeping the heap and the globals.
    fn continue_at(&mut self, image: Vec<u8>, entry: u32);
    /// Whether a callback's slot holds a procedure.
    fn can_call(&self, slot: u8) -> bool;
    /// Interrupts the program with the procedure in `slot`.
    fn call(&mut self, slot: u8, arguments: &[Datum]) -> Result<(), Failure>;
}

/// A VM of `word` bits with an arena of `bytes`, about to run `image`.
pub fn start(
    word: u32,
    bytes: usize,
    image: Vec<u8>,
    host: &Host,
) -> anyhow::Result<Box<dyn Machine>> {
    match word {
        16 => start_with::<u16>(bytes, image, host),
        32 => start_with::<u32>(bytes, image, host),
        _ => start_with::<u64>(bytes, image, host),
    }
}

fn start_with<W>(bytes: usize, image: Vec<u8>, host: &Host) -> anyhow::Result<Box<dyn Machine>>
where
    W: Word + Into<u64> + TryFrom<u64>,
    Portable: Accelerator<W, Vec<u8>>,
{
    const USUAL: u8 = Board::USUAL_CALLBACKS;
    let board = &host.hardware().board;
    let slots = [0, USUAL].into_iter().find(|&slots| board.callback_slots() <= slots);
    // The slots that the board's file does not count come on top of its arena.
    let spare = slots.unwrap_or(Board::MOST_CALLBACKS) - board.callbacks.unwrap_or(0);
    let arena = arena::<W>(bytes.saturating_add(usize::from(spare) * size_of::<W>()))
        .ok_or_else(|| anyhow!("this PC cannot spare an arena of {bytes} bytes"))?;
    let mut vm = Vm::new(arena, image);
    let started = match slots {
        Some(0) => vm.start(&WithSlots::<0>(host)),
        Some(_) => vm.start(&WithSlots::<USUAL>(host)),
        None => vm.start(&WithSlots::<{ Board::MOST_CALLBACKS }>(host)),
    };
    started.map_err(|refusal| match refusal {
        Refusal::Arena => {
            anyhow!("out of memory: an arena of {bytes} bytes cannot even hold the globals")
        }
        other => anyhow!("the VM refuses the image: {other:?}"),
    })?;
    Ok(Box::new(vm))
}

/// The host that starts a VM, whose type decides how many slots for callbacks there are.
struct WithSlots<'a, const SLOTS: u8>(&'a Host);

impl<const SLOTS: u8> smidge_vm::Host for WithSlots<'_, SLOTS> {
    const PARTS: Parts = Host::PARTS;
    const PARTS_VARY: bool = Host::PARTS_VARY;
    const CALLBACKS: u8 = SLOTS;

    fn parts(&self) -> Parts {
        self.0.parts()
    }

    fn signature(&self, registers: u8, services: u8) -> Option<Signature> {
        self.0.signature(registers, services)
    }

    fn now(&mut self) -> u32 {
        self.0.hardware().clock.milliseconds() as u32
    }

    fn write(&mut self, _byte: u8) -> bool {
        false
    }
}

fn arena<W: Word>(bytes: usize) -> Option<Vec<W>> {
    let words = bytes / size_of::<W>();
    // `vec!` takes zeroed pages without touching them, but aborts where this only fails.
    Vec::<W>::new().try_reserve_exact(words).ok()?;
    Some(vec![W::default(); words])
}

impl<W> Machine for Vm<W, Vec<W>, Vec<u8>>
where
    W: Word + Into<u64> + TryFrom<u64>,
    Portable: Accelerator<W, Vec<u8>>,
{
    fn step(&mut self, budget: usize, host: &mut Host) -> (Outcome, u64) {
        let outcome = Vm::step(self, budget, host);
        (outcome, (budget as i64 - self.inspect().registers().fuel as i64) as u64)
    }

    fn is_collecting(&self) -> bool {
        self.inspect().is_collecting()
    }

    fn is_between_instructions(&self) -> bool {
        self.inspect().is_between_instructions()
    }

    fn collect(&mut self, host: &mut Host) {
        self.collect_garbage();
        // Any larger budget could be left over for the program.
        while self.inspect().is_collecting() && Vm::step(self, 1, host) == Outcome::Running {}
    }

    fn needed(&self) -> usize {
        self.inspect().needed_words().saturating_mul(size_of::<W>())
    }

    fn move_to(&mut self, bytes: usize) -> bool {
        arena(bytes).is_some_and(|arena| Vm::move_to(self, arena).is_ok())
    }

    fn can_call(&self, slot: u8) -> bool {
        Vm::can_call(self, slot)
    }

    fn call(&mut self, slot: u8, arguments: &[Datum]) -> Result<(), Failure> {
        self.call_with(slot, arguments)
    }

    fn continue_at(&mut self, image: Vec<u8>, entry: u32) {
        let length = image.len();
        *self.code_mut() = image;
        Vm::continue_at(self, entry as usize, length);
    }
}
