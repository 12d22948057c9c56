//! The VM with its word chosen at run time.

use anyhow::anyhow;
use smidge_bytecode::image::Signature;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Parts, Special};
use smidge_compiler::board::Board;
use smidge_vm::accelerator::root;
use smidge_vm::{Accelerator, Datum, Failure, Outcome, Portable, Refusal, Value, Vm, Word};

use super::host::Host;
use super::timing::{Meter, Metered, SharedMeter};
use crate::edit::Edit;
use crate::inspect::State;

/// What the simulator does with a VM.
pub trait Machine: State + Edit {
    /// One step of about `budget` units of the host's clock, which it moves.
    fn step(&mut self, budget: usize, host: &mut Host, meter: Option<&SharedMeter>) -> Outcome;
    /// Starts the program from its beginning.
    fn start(&mut self, host: &Host) -> Result<(), Refusal>;
    /// Whether the program could catch a fault.
    fn has_fault_handler(&self) -> bool;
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
    meter: Option<&SharedMeter>,
) -> anyhow::Result<Box<dyn Machine>> {
    match (word, meter.cloned()) {
        (16, Some(meter)) => start_with::<u16, _>(bytes, image, host, Metered(meter)),
        (32, Some(meter)) => start_with::<u32, _>(bytes, image, host, Metered(meter)),
        (16, _) => start_with::<u16, _>(bytes, image, host, Portable),
        (32, _) => start_with::<u32, _>(bytes, image, host, Portable),
        _ => start_with::<u64, _>(bytes, image, host, Portable),
    }
}

/// How many slots for callbacks the VM of `board` has.
fn slots(board: &Board) -> u8 {
    let usual = [0, Board::USUAL_CALLBACKS];
    usual
        .into_iter()
        .find(|&slots| board.callback_slots() <= slots)
        .unwrap_or(Board::MOST_CALLBACKS)
}

fn start_with<W, X>(
    bytes: usize,
    image: Vec<u8>,
    host: &Host,
    accelerator: X,
) -> anyhow::Result<Box<dyn Machine>>
where
    W: Word + Into<u64> + TryFrom<u64>,
    X: Accelerator<W, Vec<u8>> + 'static,
{
    let board = &host.hardware().board;
    // The slots that the board's file does not count come on top of its arena.
    let spare = slots(board) - board.callbacks.unwrap_or(0);
    let arena = arena::<W>(bytes.saturating_add(usize::from(spare) * size_of::<W>()))
        .ok_or_else(|| anyhow!("this PC cannot spare an arena of {bytes} bytes"))?;
    let mut vm = Vm::with_accelerator(arena, image, accelerator);
    Machine::start(&mut vm, host).map_err(|refusal| match refusal {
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

impl<W, X> Machine for Vm<W, Vec<W>, Vec<u8>, X>
where
    W: Word + Into<u64> + TryFrom<u64>,
    X: Accelerator<W, Vec<u8>>,
{
    fn step(&mut self, budget: usize, host: &mut Host, meter: Option<&SharedMeter>) -> Outcome {
        host.prepare_step(if meter.is_some() { 1 } else { budget });
        if let Some(meter) = meter {
            return Meter::step(meter, self, budget as u64, host);
        }
        let outcome = Vm::step(self, budget, host);
        let spent = budget as i64 - self.inspect().registers().fuel as i64;
        host.hardware_mut().clock.spend(spent as u64);
        outcome
    }

    fn start(&mut self, host: &Host) -> Result<(), Refusal> {
        const USUAL: u8 = Board::USUAL_CALLBACKS;
        match slots(&host.hardware().board) {
            0 => Vm::start(self, &WithSlots::<0>(host)),
            USUAL => Vm::start(self, &WithSlots::<USUAL>(host)),
            _ => Vm::start(self, &WithSlots::<{ Board::MOST_CALLBACKS }>(host)),
        }
    }

    fn has_fault_handler(&self) -> bool {
        let state = self.inspect();
        let index = state.registers().base + root::HANDLERS + Handler::Fault as usize;
        state.arena().get(index).is_some_and(|&word| !Value(word).is(Special::False))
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
