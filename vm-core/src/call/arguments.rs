//! What the host sees of the machine during a call.

use core::marker::PhantomData;
use core::mem::offset_of;

use smidge_bytecode::{FaultCode, Kind, Special};

use crate::code::Code;
use crate::execute::FIRMWARE;
use crate::has;
use crate::host::{Call, Host};
use crate::long::Halves;
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Float, Integer, Value, Word};

/// Fails unless the host has that part, without which the program could do nothing with the result.
macro_rules! require {
    ($host:ty, $part:ident) => {
        if !has!($host, $part) {
            return Err(FaultCode::UNSUPPORTED.into());
        }
    };
}

/// The VM's [`Call`]. Only the C library needs to name it.
#[doc(hidden)]
#[repr(transparent)]
pub struct Arguments<W, A, C, H>(pub(crate) Machine<W, A, C>, PhantomData<fn(H)>);

impl<W: Word, A: Arena<W>, C: Code, H: Host> Arguments<W, A, C, H> {
    /// A reference to the machine itself stays a constant where the VM is a static, which one to a
    /// structure around that reference would not. On an AVR that saves much flash and time.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn of(machine: &mut Machine<W, A, C>) -> &mut Self {
        // SAFETY: the type is transparent.
        unsafe { &mut *core::ptr::from_mut(machine).cast() }
    }

    /// How far from the start of a VM its call's value lies, and the value that a fault shows. The C
    /// header for AVR writes small integers there itself.
    pub const OFFSETS: [usize; 2] =
        [offset_of!(Machine<W, A, C>, call.answer), offset_of!(Machine<W, A, C>, state.culprit)];

    /// The word after argument 0; later arguments lie below that one. At least
    /// [`crate::accelerator::RESERVE`] - 1 words of the arena come before it.
    #[inline(always)]
    pub fn end(&self) -> *const W {
        let registers = &self.0.memory.registers;
        let end = registers.top.wrapping_add(self.0.call.count.into()).min(registers.base);
        self.0.memory.arena.as_ref().as_ptr().wrapping_add(end)
    }

    /// The argument that was last looked at.
    #[inline(always)]
    pub fn blamed(&self) -> W {
        self.0.state.culprit.get().0
    }

    #[inline(always)]
    fn answer(&mut self, word: W) {
        self.0.call.answer = Value(word);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn value(&self, argument: u8) -> Value<W> {
        super::keep_quick();
        let slot = self.0.call.count.wrapping_sub(argument).wrapping_sub(1);
        let index = self.0.memory.registers.top.wrapping_add(slot.into());
        let value = Value(self.0.memory.arena.as_ref().get(index).copied().unwrap_or_default());
        self.0.state.culprit.set(value);
        value
    }

    /// The bits of `value`, which must be an integer but no long. BASIC rounds a float, as it does for its own
    /// statements: `10 / 2` is one.
    #[cfg_attr(target_os = "none", inline(never))]
    fn whole(&self, value: Value<W>) -> Attempt<W::Integer> {
        if self.0.memory.registers.wrapping && self.0.is(value, Kind::Float) && has!(H, FLOATS) {
            let (nearest, fits) = W::Float::from_bits(self.0.bits(value)).nearest();
            return if fits { Ok(nearest) } else { Err(FaultCode::OVERFLOW.into()) };
        }
        if self.0.is_long::<H>(value) {
            return Err(FaultCode::BOUNDS.into());
        }
        self.0.integer(value)
    }

    /// An array argument that has an item `index`.
    fn array(&self, argument: u8, index: usize) -> Attempt<Value<W>> {
        if !has!(H, VECTORS) {
            return Err(FaultCode::NOT_A_VECTOR.into());
        }
        if index >= self.length(argument)? {
            return Err(FaultCode::BOUNDS.into());
        }
        Ok(self.value(argument))
    }

    fn store(&mut self, array: Value<W>, index: usize, kind: Kind, bits: W::Integer) -> Attempt {
        require!(H, VECTORS);
        if kind == Kind::Character && has!(H, DATA) {
            Machine::<W, A, C>::expect_scalar_value(bits)?;
        }
        self.0.claim_box(kind, bits)?;
        let value = self.0.scalar(kind, bits);
        self.0.set_item(array, index, value)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn give_number(&mut self, number: W::Integer) {
        match Value::small(number) {
            Some(Value(word)) => self.answer(word),
            None => self.0.call.give_box(Kind::Integer, number),
        }
    }
}

impl<W: Word, A: Arena<W>, C: Code, H: Host> Call for Arguments<W, A, C, H> {
    fn kind(&self, argument: u8) -> Kind {
        Kind::from_number(self.0.kind(self.value(argument)))
    }

    fn location(&self, argument: u8) -> isize {
        let value = self.value(argument);
        value
            .as_heap()
            .map_or(!((value.0.low() & usize::MAX >> 3) as isize), |index| index as isize)
    }

    fn boolean(&self, argument: u8) -> bool {
        let value = self.value(argument);
        if value.is_small() {
            return value != Value::from_count(0);
        }
        if self.0.memory.registers.wrapping && self.0.is(value, Kind::Float) && has!(H, FLOATS) {
            // As in BASIC's `If`, only a zero of either sign is false.
            return self.0.bits(value).shift_left(1) != Integer::ZERO;
        }
        !value.is(Special::False) && self.0.integer(value) != Ok(Integer::ZERO)
    }

    #[inline(always)]
    fn integer(&self, argument: u8) -> Attempt<i32> {
        let value = self.value(argument);
        let number = if value.is_small() { value.number() } else { self.whole(value)? };
        Ok(number.narrow().ok_or(FaultCode::BOUNDS)?)
    }

    fn byte(&self, argument: u8) -> Attempt<u8> {
        let value = self.value(argument);
        if value.0 & !W::new(0x1fe) == W::new(0) {
            return Ok(value.count() as u8);
        }
        let byte = self.whole(value)?.narrow().and_then(|whole| whole.try_into().ok());
        Ok(byte.ok_or(FaultCode::BOUNDS)?)
    }

    fn long(&self, argument: u8) -> Attempt<i64> {
        let value = self.value(argument);
        if self.0.is_long::<H>(value) {
            return Ok(self.0.halves(value).into());
        }
        Ok(self.whole(value)?.into())
    }

    fn float(&self, argument: u8) -> Attempt<f32> {
        Ok(self.0.float::<H>(self.value(argument))?.single())
    }

    fn double(&self, argument: u8) -> Attempt<f64> {
        Ok(self.0.float::<H>(self.value(argument))?.into())
    }

    fn length(&self, argument: u8) -> Attempt<usize> {
        let array = self.value(argument);
        if self.0.kind(array) > Kind::Bytevector as u8 || !has!(H, VECTORS) {
            return Err(FaultCode::NOT_A_VECTOR.into());
        }
        Ok(self.0.length(array))
    }

    fn item_kind(&self, argument: u8, index: usize) -> Attempt<Kind> {
        Ok(Kind::from_number(self.0.kind(self.0.item(self.array(argument, index)?, index))))
    }

    fn item(&self, argument: u8, index: usize) -> Attempt<i32> {
        let item = self.0.item(self.array(argument, index)?, index);
        let bits =
            if self.0.is(item, Kind::Character) { self.0.bits(item) } else { self.whole(item)? };
        Ok(bits.narrow().ok_or(FaultCode::BOUNDS)?)
    }

    fn read_bytes(&self, argument: u8, buffer: &mut [u8]) -> Attempt<usize> {
        let bytevector = self.value(argument);
        self.0.expect(bytevector, Kind::Bytevector as u8)?;
        Ok(self.0.copy_bytes(bytevector, buffer))
    }

    #[inline(always)]
    fn bytes(&self, argument: u8) -> Attempt<&[u8]> {
        let value = self.value(argument);
        let (start, length) = self.0.items(value);
        let is_here = value.as_heap().is_some() && self.0.is(value, Kind::Bytevector);
        let words = self.0.memory.arena.as_ref().get(start..).filter(|_| is_here);
        let bytes = words.and_then(|words| W::as_bytes(words).get(..length));
        Ok(bytes.ok_or(FaultCode::NOT_A_BYTEVECTOR)?)
    }

    fn float_item(&self, argument: u8, index: usize) -> Attempt<f32> {
        Ok(self.0.float::<H>(self.0.item(self.array(argument, index)?, index))?.single())
    }

    fn set_item(&mut self, argument: u8, index: usize, value: i32) -> Attempt {
        let array = self.array(argument, index)?;
        let kind = if self.0.is(array, Kind::String) { Kind::Character } else { Kind::Integer };
        self.store(array, index, kind, value.into())
    }

    fn set_float_item(&mut self, argument: u8, index: usize, value: f32) -> Attempt {
        self.store(self.array(argument, index)?, index, Kind::Float, W::Float::from(value).bits())
    }

    fn keep(&mut self, argument: u8, slot: u8) -> Attempt {
        require!(H, CLOSURES);
        let procedure = self.value(argument);
        self.0.expect(procedure, Kind::Procedure as u8)?;
        self.0.set_handler(usize::from(FIRMWARE) + usize::from(slot), procedure)
    }

    fn give_boolean(&mut self, value: bool) {
        self.answer(self.0.outside(if value { Special::True } else { Special::False }).0);
    }

    #[inline(always)]
    fn give_integer(&mut self, value: i32) {
        // Where the value is known to have 16 bits, as most have, little is left of this.
        match i16::try_from(value).ok().and_then(|short| short.checked_add(short)) {
            Some(doubled) => self.answer(W::wrap(i32::from(doubled).into())),
            None => self.give_number(value.into()),
        }
    }

    fn give_long(&mut self, value: i64) {
        let halves = Halves::from(value);
        self.give_number(Integer::wrap(value));
        if halves.is_long() && self.0.makes_longs::<H>() {
            self.0.call.give_box(Kind::Integer, halves.low.into());
            self.0.call.high = halves.high;
            self.answer(Machine::<W, A, C>::long_header().0);
        }
    }

    fn give_float(&mut self, value: f32) {
        self.0.call.give_box(Kind::Float, W::Float::from(value).bits());
    }

    fn give_double(&mut self, value: f64) {
        self.0.call.give_box(Kind::Float, W::Float::from_double(value).bits());
    }

    fn reserve(&mut self, items: usize) -> Attempt {
        self.0.reserve(items)
    }

    fn give_string(&mut self, text: &str) -> Attempt {
        require!(H, DATA);
        self.0.string(text).map(|string| self.answer(string.0))
    }

    fn give_bytes(&mut self, bytes: &[u8]) -> Attempt {
        require!(H, DATA);
        self.0.bytevector(bytes).map(|bytevector| self.answer(bytevector.0))
    }

    fn give_list(&mut self, mut item: impl FnMut(&mut Self, usize) -> Attempt<bool>) -> Attempt {
        require!(H, PAIRS);
        let mut list = Value::special(Special::Null);
        let (mut last, mut index) = (None::<Value<W>>, 0);
        while item(self, index)? {
            let pair = self.0.pair_of_answer::<H>()?;
            match last.replace(pair) {
                Some(before) => self.0.memory.write(before.index() + 1, pair),
                None => list = pair,
            }
            index += 1;
        }
        self.answer(list.0);
        Ok(())
    }

    fn charge(&mut self, units: u8) {
        self.0.charge(units);
    }

    fn fuel(&self) -> isize {
        self.0.memory.registers.fuel
    }

    fn progress(&mut self) -> &mut usize {
        &mut self.0.state.progress
    }
}
