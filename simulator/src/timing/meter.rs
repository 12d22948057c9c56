//! Counts what the VM does, an instruction at a time.
//!
//! The VM is given a budget of 1, so a step does one thing: an instruction that no fast path
//! takes, an item of a long one, a word of a collection, or the call of a handler. The exception is
//! the fast path here, which runs on until its time is up or it meets such an instruction.

use std::cell::RefCell;
use std::rc::Rc;

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Action, Input, Place};
use smidge_bytecode::{Kind, Op};
use smidge_vm::accelerator::Registers;
use smidge_vm::{Accelerator, Outcome, Portable, Value, Vm, Word};

use super::term::{Common, Term};
use super::{Costs, Fetching};
use crate::host::Host;

pub type SharedMeter = Rc<RefCell<Meter>>;

/// How a number is held, cheapest first. Any other value counts as narrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Width {
    Narrow,
    Wide,
    Float,
}

/// An instruction that has begun, and what it found.
#[derive(Clone, Copy, Debug)]
struct Begun {
    instruction: Instruction,
    next: usize,
    length: u64,
    heap: usize,
    width: Width,
    reads_image: bool,
    /// Its operands, where they are small integers.
    left: Option<i64>,
    right: Option<i64>,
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
}

/// The state that an instruction is judged by.
struct View<'a, W> {
    registers: &'a Registers<W>,
    arena: &'a [W],
    image: &'a [u8],
}

impl<W: Word + Into<u64>> View<'_, W> {
    fn read(&self, index: usize) -> Value<W> {
        Value(self.arena.get(index).copied().unwrap_or_default())
    }

    fn width(&self, value: Value<W>) -> Width {
        if value.is_small() {
            return Width::Narrow;
        }
        let header = value.as_heap().map(|index| self.read(index)).filter(|it| it.is_header());
        let tag = value.as_constant().and_then(|address| self.image.get(address));
        let kind =
            tag.map(|tag| tag & !(Tag::FIRST | Tag::VARIANT)).or(header.map(Value::header_kind));
        match kind {
            Some(kind) if kind == Kind::Integer as u8 => Width::Wide,
            Some(kind) if kind == Kind::Float as u8 => Width::Float,
            _ => Width::Narrow,
        }
    }

    /// The two values that `instruction` works on.
    fn inputs(&self, instruction: &Instruction) -> (Value<W>, Value<W>) {
        let Registers { acc, top, globals, .. } = *self.registers;
        let first = instruction.operands[0];
        let place = || self.read(Place::from_byte(first as u8).index(top, globals));
        match instruction.op.row().input {
            Input::Pop => (self.read(top), acc),
            Input::Place => (acc, place()),
            Input::PlaceFirst => (place(), acc),
            Input::Number => (acc, Value::from_operand(first as usize)),
            Input::Update => (place(), Value::from_count(1)),
            _ => (acc, acc),
        }
    }
}

fn small<W: Word + Into<u64>>(value: Value<W>) -> Option<i64> {
    let unused = 64 - W::BITS;
    value.is_small().then(|| (value.0.into() << unused).cast_signed() >> (unused + 1))
}

impl Meter {
    pub fn new(costs: Costs) -> Self {
        let tally = vec![0; costs.by_term.len()];
        let (decoded, declined) = Default::default();
        Self { costs, tally, spent: 0, allowed: 0, decoded, declined, has_run: false }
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
        let Registers { pc, heap, .. } = *view.registers;
        let (instruction, next) = self.decode(view.image, pc)?;
        let (left, right) = view.inputs(&instruction);
        let action = instruction.op.row().action;
        let is_numeric = action <= Action::Shift
            || matches!(
                action,
                Action::JumpCompare | Action::JumpZero | Action::Store | Action::Eqv
            );
        let is_access = matches!(action, Action::Ref | Action::Length | Action::Part);
        Some(Begun {
            instruction,
            next: next as usize,
            length: u64::from(next) - pc as u64,
            heap,
            width: if is_numeric { view.width(left).max(view.width(right)) } else { Width::Narrow },
            reads_image: (is_numeric || is_access)
                && left.as_constant().or(right.as_constant()).is_some(),
            left: small(left),
            right: small(right),
        })
    }

    /// Counts an instruction that has run, or has done its first item.
    fn end<W: Word + Into<u64>>(&mut self, begun: &Begun, view: &View<W>) {
        let Instruction { op, operands } = begun.instruction;
        let action = op.row().action;
        self.add(Term::Plain(op), 1);
        let mut width = begun.width;
        if action <= Action::Shift || action == Action::Constant {
            width = width.max(view.width(view.registers.acc));
        }
        match width {
            Width::Narrow => {}
            Width::Wide => self.add(Term::Wide(op), 1),
            Width::Float => self.add(Term::Float(op), 1),
        }
        match action {
            _ if action <= Action::Shift => self.add_arithmetic(action, begun, width),
            Action::GetRegister | Action::SetRegister => {
                self.add(Term::Register(operands[0] as u8), 1)
            }
            Action::Service => self.add(Term::Service(operands[0] as u8), 1),
            Action::Slide | Action::Closure | Action::Pack => {
                self.add_common(Common::Moved, operands[0].unsigned_abs().into());
            }
            Action::Make => {
                let words = view.registers.heap.saturating_sub(begun.heap);
                self.add_common(Common::Allocated, words as u64);
            }
            _ if (Action::JumpSpecial..=Action::JumpZero).contains(&action) => {
                self.add(Term::Taken(op), (view.registers.pc != begun.next).into());
            }
            _ => {}
        }
        self.add_common(Common::Constant, begun.reads_image.into());
        let is_number =
            width != Width::Narrow && action != Action::Constant && action != Action::Store;
        self.add_common(
            Common::UnacceleratedNumber,
            (is_number && !self.costs.has_fast_numbers).into(),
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

    fn add_arithmetic(&mut self, action: Action, begun: &Begun, width: Width) {
        let (is_wide, is_float) = (width == Width::Wide, width == Width::Float);
        self.add_common(Common::WideArithmetic, is_wide.into());
        self.add_common(Common::FloatArithmetic, is_float.into());
        self.add_common(Common::Boxing, (width > begun.width).into());
        let bits = |number: i64| u64::from(64 - number.unsigned_abs().leading_zeros());
        match action {
            Action::Multiply if is_wide => self.add_common(Common::WideProduct, 1),
            Action::Multiply if !is_float => self.add_common(Common::Product, 1),
            Action::Divide if is_float => self.add_common(Common::FloatDivision, 1),
            Action::Divide | Action::Quotient | Action::Remainder | Action::Modulo => {
                let is_power = begun.right.is_some_and(|it| it > 0 && it.count_ones() == 1);
                // Only the fused forms look for a power of two.
                if is_power && begun.instruction.op.row().input == Input::Number {
                    self.add_common(Common::DivisionByPower, 1);
                } else if let Some((left, right)) = begun.left.zip(begun.right) {
                    self.add_common(Common::Division, 1);
                    self.add_common(Common::QuotientBit, bits(left).saturating_sub(bits(right)));
                } else {
                    self.add_common(Common::WideDivision, 1);
                }
            }
            Action::Shift => {
                let places = begun.right.unwrap_or(0).unsigned_abs().min(32);
                self.add_common(
                    if is_wide { Common::WideShiftedBit } else { Common::ShiftedBit },
                    places,
                );
            }
            _ => {}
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
                meter.add_common(Common::CollectedWord, 1);
                meter.add_common(Common::Collection, (!after.is_collecting()).into());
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
