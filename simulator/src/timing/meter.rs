//! Counts what the VM does, an instruction at a time.
//!
//! The VM is given a budget of 1, so a step does one thing: an instruction that no fast path
//! takes, an item of a long one, a word of a collection, or the call of a handler. The exception is
//! the fast path here, which runs on until its time is up or it meets such an instruction.

use std::cell::RefCell;
use std::rc::Rc;

use smidge_bytecode::Op;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::instruction::Action;
use smidge_vm::accelerator::Registers;
use smidge_vm::{Accelerator, Outcome, Portable, Vm, Word};

use super::numbers::{Handling, Holder, Work};
use super::term::{Common, Term};
use super::view::{Operand, View};
use super::{Costs, Fetching};
use crate::host::Host;

pub type SharedMeter = Rc<RefCell<Meter>>;

/// The words in a number's box.
const BOX_WORDS: usize = 4;

/// An instruction that has begun, and what it found.
#[derive(Clone, Copy, Debug)]
struct Begun {
    instruction: Instruction,
    next: usize,
    length: u64,
    heap: usize,
    left: Operand,
    right: Operand,
    acc: Operand,
}

/// What a VM has done so far.
pub struct Meter {
    costs: Costs,
    /// How often each term has occurred.
    pub tally: Vec<u64>,
    /// The time that the clock has yet to be told, and how much the fast path may add to it.
    spent: u64,
    allowed: u64,
    /// The instruction at each address that has been reached, and the address after it.
    decoded: Vec<Option<(Instruction, u32)>>,
    /// The instruction that the fast path has left to the VM in this step.
    declined: Option<Begun>,
    has_run: bool,
    /// The last call of a procedure that is a value was by `apply`.
    has_spread: bool,
    holder: Holder,
    garbage: Garbage,
}

/// The VM here makes boxes that the chip does not, and so collects more often. Only the chip's
/// share of the collections takes time.
#[derive(Clone, Copy, Debug, Default)]
struct Garbage {
    /// The words that the heap has grown by since the last collection, here and on the chip.
    here: isize,
    on_chip: isize,
    /// How much of a collection the chip is owed.
    owed: f64,
    /// Whether the present collection counts, if there is one.
    counts: Option<bool>,
}

impl Garbage {
    fn collection_counts(&mut self) -> bool {
        *self.counts.get_or_insert_with(|| {
            let (here, on_chip) =
                (std::mem::take(&mut self.here), std::mem::take(&mut self.on_chip));
            self.owed +=
                if here > on_chip.max(0) { on_chip.max(0) as f64 / here as f64 } else { 1.0 };
            let counts = self.owed >= 1.0;
            self.owed = self.owed.fract();
            counts
        })
    }
}

impl Meter {
    pub fn new(costs: Costs) -> Self {
        let tally = vec![0; costs.by_term.len()];
        let (decoded, declined, holder, garbage) = Default::default();
        Self {
            costs,
            tally,
            spent: 0,
            allowed: 0,
            decoded,
            declined,
            has_run: false,
            has_spread: false,
            holder,
            garbage,
        }
    }

    /// Drops what is known of the image, which has changed.
    pub fn forget_code(&mut self) {
        self.decoded.clear();
    }

    #[inline]
    fn add(&mut self, term: Term, count: u64) {
        self.tally[term.index()] += count;
        self.spent += self.costs.by_term[term.index()] * count;
    }

    #[inline]
    fn add_common(&mut self, common: Common, count: u64) {
        self.add(Term::Common(common), count);
    }

    fn decode(&mut self, image: &[u8], address: usize) -> Option<(Instruction, u32)> {
        if self.decoded.len() < image.len() {
            self.decoded.resize(image.len(), None);
        }
        let known = self.decoded.get_mut(address)?;
        if known.is_none() {
            *known = Instruction::decode(image, address as u32);
        }
        *known
    }

    fn begin<W: Word + Into<u64>>(&mut self, view: &View<W>) -> Option<Begun> {
        let Registers { pc, heap, acc, .. } = *view.registers;
        let (instruction, next) = self.decode(view.image, pc)?;
        let (left, right) = view.inputs(&instruction);
        let (next, length) = (next as usize, u64::from(next) - pc as u64);
        Some(Begun { instruction, next, length, heap, left, right, acc: view.operand(acc) })
    }

    /// Counts an instruction's handler and its arithmetic.
    fn add_work(&mut self, work: &Work) -> Handling {
        let mut holder = self.holder;
        let handling = if self.costs.has_fast_numbers {
            holder.follow(work, &mut |term, count| self.add(term, count))
        } else {
            self.add(Term::Plain(work.op), 1);
            self.add_common(Common::UnacceleratedNumber, work.is_wide().into());
            Handling { is_held: false, boxes: false }
        };
        self.holder = holder;
        work.count(handling.is_held, &mut |common, count| self.add_common(common, count));
        handling
    }

    /// Counts an instruction that has run, or has done its first item.
    fn end<W: Word + Into<u64>>(&mut self, begun: &Begun, view: &View<W>) {
        let Begun { instruction: Instruction { op, operands }, left, right, acc, .. } = *begun;
        let (action, result) = (op.row().action, view.operand(view.registers.acc));
        let Handling { is_held, boxes } = self.add_work(&Work { op, left, right, acc, result });
        let growth = view.registers.heap.wrapping_sub(begun.heap).cast_signed();
        self.garbage.here += growth;
        self.garbage.on_chip += if is_held { 0 } else { growth };
        self.garbage.on_chip += (usize::from(boxes) * BOX_WORDS * 16 / W::BITS).cast_signed();
        match action {
            Action::GetRegister | Action::SetRegister => {
                self.add(Term::Register(operands[0] as u8), 1)
            }
            Action::Service => self.add(Term::Service(operands[0] as u8), 1),
            Action::Slide | Action::Closure | Action::Pack => {
                self.add_common(Common::Moved, operands[0].unsigned_abs().into());
            }
            Action::Apply | Action::Enter | Action::Spread => {
                self.has_spread = action == Action::Spread;
            }
            Action::Gather => self.add_common(Common::SlowGather, self.has_spread.into()),
            Action::Make => {
                let words = growth.max(0) as u64;
                let is_slow = left.integer >= self.costs.short_array;
                self.add_common(Common::SlowArray, is_slow.into());
                self.add_common(
                    if is_slow { Common::SlowArrayWord } else { Common::Allocated },
                    words,
                );
            }
            _ if (Action::JumpSpecial..=Action::JumpZero).contains(&action) => {
                self.add(Term::Taken(op), (view.registers.pc != begun.next).into());
            }
            _ => {}
        }
        let reads = action <= Action::Low15
            || matches!(action, Action::JumpCompare | Action::Ref | Action::Length | Action::Part);
        self.add_common(
            Common::Constant,
            (reads && (left.is_constant || right.is_constant)).into(),
        );
        match self.costs.fetching {
            Fetching::Slowly => self.add_common(Common::Unaccelerated, 1),
            Fetching::FromFlash => {
                self.add_common(Common::FromFlash, 1);
                self.add_common(Common::FlashByte, begun.length - 1);
            }
            Fetching::Usual if W::BITS == 16 && view.registers.floor == 0 => {
                self.add_common(Common::InPlace, 1);
                self.add_common(Common::InPlaceByte, begun.length);
            }
            Fetching::Usual => {}
        }
    }

    /// Runs `vm` for about `time` units, moving the host's clock as it goes.
    pub fn step<W, X>(
        meter: &SharedMeter,
        vm: &mut Vm<W, Vec<W>, Vec<u8>, X>,
        time: u64,
        host: &mut Host,
    ) -> Outcome
    where
        W: Word + Into<u64>,
        X: Accelerator<W, Vec<u8>>,
    {
        let end = host.hardware().clock.units() + time;
        loop {
            let before = vm.inspect();
            let (was_collecting, was_between) =
                (before.is_collecting(), before.is_between_instructions());
            let address = before.registers().pc;
            meter.borrow_mut().allowed = end.saturating_sub(host.hardware().clock.units());
            let outcome = vm.step(1, host);

            let (after, meter) = (vm.inspect(), &mut *meter.borrow_mut());
            let view =
                View { registers: after.registers(), arena: after.arena(), image: vm.code() };
            let hardware = host.hardware_mut();
            let stall = hardware.uart.take_stall();
            let has_run = std::mem::take(&mut meter.has_run);
            if let Some(begun) = meter.declined.take() {
                meter.end(&begun, &view);
            } else if was_collecting {
                let (counts, has_ended) =
                    (meter.garbage.collection_counts(), !after.is_collecting());
                meter.add_common(Common::CollectedWord, counts.into());
                meter.add_common(Common::Collection, (counts && has_ended).into());
                meter.garbage.counts.take_if(|_| has_ended);
            } else if !has_run && outcome == Outcome::Running && stall.is_none() {
                let op = meter.decode(view.image, address).map_or(Op::Halt, |(it, _)| it.op);
                meter
                    .add(if was_between { Term::Common(Common::Event) } else { Term::Item(op) }, 1);
            }
            hardware.clock.spend(std::mem::take(&mut meter.spent).max(1));
            if let Some(ready) = stall {
                hardware.clock.skip_towards(ready, end);
            }
            if outcome != Outcome::Running || hardware.clock.units() >= end {
                return outcome;
            }
        }
    }
}

/// The portable fast path, timed. With 16-bit words it takes room for a copy of the code, as an
/// AVR's does.
pub struct Metered(pub SharedMeter);

impl<W: Word + Into<u64>> Accelerator<W, Vec<u8>> for Metered
where
    Portable: Accelerator<W, Vec<u8>>,
{
    const COPIES_CODE: bool = W::BITS == 16;

    fn run(&mut self, registers: &mut Registers<W>, arena: &mut [W], image: &Vec<u8>) {
        let meter = &mut *self.0.borrow_mut();
        while let Some(begun) = meter.begin(&View { registers, arena, image }) {
            registers.fuel = 1;
            Portable.run(registers, arena, image);
            if registers.fuel > 0 {
                // The clock must be up to date before the VM calls the host.
                meter.declined = Some(begun).filter(|_| !meter.has_run);
                break;
            }
            meter.has_run = true;
            meter.end(&begun, &View { registers, arena, image });
            if meter.spent >= meter.allowed {
                break;
            }
        }
        registers.fuel = (!meter.has_run).into();
    }
}
