//! The VM with its word chosen at run time.

use anyhow::anyhow;
use smidge_vm::{Accelerator, Outcome, Portable, Refusal, Vm, Word};

use super::host::{CALLBACKS, Host};
use crate::inspect::State;

/// What the simulator does with a VM.
pub trait Machine: State {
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
    let is_stock = host.hardware().board.callback_slots() == 0;
    // A description need not say how many slots for callbacks there are, so they come on top.
    let slots = if is_stock { 0 } else { usize::from(CALLBACKS) * size_of::<W>() };
    let arena = arena::<W>(bytes.saturating_add(slots))
        .ok_or_else(|| anyhow!("this PC cannot spare an arena of {bytes} bytes"))?;
    let mut vm = Vm::new(arena, image);
    // The host that starts a VM decides how many slots it has.
    let started = if is_stock { vm.start(&host.standard) } else { vm.start(host) };
    started.map_err(|refusal| match refusal {
        Refusal::Arena => {
            anyhow!("out of memory: an arena of {bytes} bytes cannot even hold the globals")
        }
        other => anyhow!("the VM refuses the image: {other:?}"),
    })?;
    Ok(Box::new(vm))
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

    fn continue_at(&mut self, image: Vec<u8>, entry: u32) {
        let length = image.len();
        *self.code_mut() = image;
        Vm::continue_at(self, entry as usize, length);
    }
}
