//! What the VM asks of the firmware around it.

use core::fmt;
use core::num::NonZeroU8;

use smidge_bytecode::image::Signature;
use smidge_bytecode::{FaultCode, Features, Kind, Parts};

/// A board: a clock, a console, a table of registers and a table of SVCs. No method may block.
pub trait Host {
    /// What the board offers, as format 1's features. Give either this or [`Host::PARTS`].
    const FEATURES: Features = Self::PARTS.completed().features();

    /// The parts of the VM that the firmware has, with all that those require. The code for the
    /// others is not linked, in the fast path either.
    const PARTS: Parts = Parts::of(Self::FEATURES);

    /// Whether [`Host::parts`] may lack parts that are not peripherals, as a simulator's does.
    const PARTS_VARY: bool = false;

    /// How many procedures the firmware can keep, to call them back.
    const CALLBACKS: u8 = 0;

    /// Those of [`Host::FEATURES`] that this board has, if that is only known while it runs.
    fn features(&self) -> Features {
        Self::FEATURES
    }

    /// Those of [`Host::PARTS`] that this board has, likewise.
    #[inline(always)]
    fn parts(&self) -> Parts {
        crate::parts::offered(const { Self::PARTS.completed() }, self.features())
    }

    /// Forgets what an earlier program asked for, such as its timers. This is called in the first
    /// step after each [`crate::Vm::start`].
    fn restart(&mut self) {}

    /// Is told that a step of a live program begins, and may end the program with a fault that it
    /// cannot catch, as a watchdog does.
    #[inline(always)]
    fn begin_step(&mut self) -> Result<(), FaultCode> {
        Ok(())
    }

    /// When [`Host::begin_step`] next needs a step, however long the program sleeps or waits.
    #[inline(always)]
    fn next_step_due(&mut self) -> Option<u32> {
        None
    }

    /// Whether a program that lacks `words` of memory will get them by [`crate::Vm::move_to`]. If
    /// not, it may catch the fault itself.
    #[inline(always)]
    fn has_more_memory(&self, _words: usize) -> bool {
        false
    }

    /// Milliseconds since some moment, wrapping.
    fn now(&mut self) -> u32;

    /// Sends a byte to the console, or gives false if there is no room for it yet.
    fn write(&mut self, byte: u8) -> bool;

    /// Takes the oldest event from the queue.
    fn event(&mut self) -> Option<u8> {
        None
    }

    /// When an event is next sure to be due, so that a step can say how long to sleep.
    fn next_event_due(&mut self) -> Option<u32> {
        None
    }

    /// The signature of the first so many own registers and SVCs, if there are that many.
    fn signature(&self, registers: u8, services: u8) -> Option<Signature> {
        (registers == 0 && services == 0).then(Signature::default)
    }

    /// Reads a register, and gives its value to `call`.
    fn get(&mut self, _register: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// Sets a register to `call`'s argument 0.
    fn set(&mut self, _register: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// How many arguments an SVC takes.
    fn arity(&self, _service: u8) -> u8 {
        0
    }

    /// Runs an SVC. Its value is unspecified unless it gives `call` one.
    fn service(&mut self, _service: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }
}

/// Typed access to the arguments of an SVC or a setter, numbered from 0, and a place for its value.
///
/// An argument of the wrong type is a [`Failure`]; pass it on with `?`. The last argument that was
/// looked at is the one that a fault shows.
pub trait Call {
    /// What an argument is.
    fn kind(&self, argument: u8) -> Kind;
    /// An object's position in the heap, which a collection may lower; for any other value, a
    /// negative number that never changes.
    fn location(&self, argument: u8) -> isize;
    /// An argument as a level or a flag: only `#f` and 0 are false.
    fn boolean(&self, argument: u8) -> bool;
    /// An integer that fits in 32 bits.
    fn integer(&self, argument: u8) -> Result<i32, Failure>;
    /// An integer from 0 to 255.
    fn byte(&self, argument: u8) -> Result<u8, Failure>;
    /// Any integer.
    fn long(&self, argument: u8) -> Result<i64, Failure>;
    /// Any number.
    fn float(&self, argument: u8) -> Result<f32, Failure>;
    /// Any number, with all the precision that it has.
    fn double(&self, argument: u8) -> Result<f64, Failure>;

    /// The length of a string, bytevector, vector or BASIC array.
    fn length(&self, argument: u8) -> Result<usize, Failure>;
    /// What an item of one is.
    fn item_kind(&self, _argument: u8, _index: usize) -> Result<Kind, Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }
    /// An item of one: an integer, or a character's code.
    fn item(&self, argument: u8, index: usize) -> Result<i32, Failure>;
    /// All of a bytevector that is not a constant, for work that cannot stop between two bytes.
    fn bytes(&self, _argument: u8) -> Result<&[u8], Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }
    /// An item of one that is any number.
    fn float_item(&self, argument: u8, index: usize) -> Result<f32, Failure>;
    /// Copies as many items of a bytevector as `buffer` holds, and says how many those were.
    fn read_bytes(&self, argument: u8, buffer: &mut [u8]) -> Result<usize, Failure> {
        let length = self.length(argument)?.min(buffer.len());
        for (index, byte) in buffer.iter_mut().enumerate().take(length) {
            *byte = self.item(argument, index)?.try_into().or(Err(FaultCode::BOUNDS))?;
        }
        Ok(length)
    }
    /// Stores an integer, a byte or the character with that code. If the heap must be collected to
    /// box a large integer, this fails and the SVC runs again afterwards.
    fn set_item(&mut self, argument: u8, index: usize, value: i32) -> Result<(), Failure>;
    /// Stores a float in a vector, likewise.
    fn set_float_item(&mut self, argument: u8, index: usize, value: f32) -> Result<(), Failure>;

    /// Keeps a procedure in a slot below [`Host::CALLBACKS`], where the collector tracks it, for
    /// [`crate::Vm::call`].
    fn keep(&mut self, argument: u8, slot: u8) -> Result<(), Failure>;

    /// Makes the value a boolean, which BASIC sees as -1 or 0.
    fn give_boolean(&mut self, value: bool);
    /// Makes the value an integer.
    fn give_integer(&mut self, value: i32);
    /// Makes the value an integer, wrapped to the program's width.
    fn give_long(&mut self, value: i64);
    /// Makes the value a float.
    fn give_float(&mut self, value: f32);
    /// Makes the value a float, rounded to the program's width.
    fn give_double(&mut self, value: f64);

    /// Makes sure that the heap has `words` free. A string or a bytevector takes at most three
    /// more words than it has items, and each item of a list six.
    ///
    /// Giving one of those fails if the heap must be collected first, and the SVC then runs again.
    /// So call this before doing what must not be done twice, such as emptying a buffer.
    fn reserve(&mut self, _words: usize) -> Result<(), Failure> {
        Ok(())
    }
    /// Makes the value a new string.
    fn give_string(&mut self, _text: &str) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }
    /// Makes the value a new bytevector.
    fn give_bytes(&mut self, _bytes: &[u8]) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }
    /// Makes the value a new list, which is also how an SVC gives several values. `item` is called
    /// with 0, 1 and so on. It gives that item as if it were the call's value and returns true, or
    /// returns false at the end.
    fn give_list(
        &mut self,
        _item: impl FnMut(&mut Self, usize) -> Result<bool, Failure>,
    ) -> Result<(), Failure>
    where
        Self: Sized,
    {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// Takes `units` from the step's budget, for work that took long.
    fn charge(&mut self, units: u8);
    /// What is left of the step's budget.
    fn fuel(&self) -> isize;
    /// A number that is 0 when the SVC is first called, and is kept when it is retried. While it
    /// is not 0, no handler or other thread runs.
    fn progress(&mut self) -> &mut usize;
}

/// Why an SVC, a getter or a setter did not complete: a [`FaultCode`], or a request to be retried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure(NonZeroU8);

impl Failure {
    /// Run this again at the next step, which should come soon: the step ends as running.
    pub const BUSY: Self = Self::new(255);
    /// Run this again once there is input: the step ends as waiting.
    pub const WAIT: Self = Self::new(254);
    /// Run this again at the time in the accumulator.
    pub(crate) const SLEEP: Self = Self::new(253);
    /// Run this again after a collection.
    pub(crate) const COLLECT: Self = Self::new(252);
    /// The program has finished.
    pub(crate) const FINISH: Self = Self::new(251);
    /// A procedure that the firmware called has returned.
    pub(crate) const RETURN: Self = Self::new(250);

    const fn new(number: u8) -> Self {
        match NonZeroU8::new(number) {
            Some(number) => Self(number),
            None => Self(NonZeroU8::MAX),
        }
    }

    /// This as a number from 1 up, to pass through C. A fault's is its code.
    pub const fn number(self) -> u8 {
        self.0.get()
    }

    /// The failure with that number, unless it is 0. What only the VM may give is a fault.
    pub fn from_number(number: u8) -> Option<Self> {
        let failure = Self(NonZeroU8::new(number)?);
        Some(if matches!(failure, Self::BUSY | Self::WAIT | Self::COLLECT) {
            failure
        } else {
            FaultCode(number).into()
        })
    }

    /// The fault, if this is one.
    #[inline]
    pub fn fault(self) -> Option<FaultCode> {
        (self.0 < Self::RETURN.0).then_some(FaultCode(self.0.get()))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.fault().map_or("not now: try again", FaultCode::describe))
    }
}

impl core::error::Error for Failure {}

impl From<FaultCode> for Failure {
    #[inline(always)]
    fn from(code: FaultCode) -> Self {
        let valid = code.0 != 0 && code.0 < Self::RETURN.0.get();
        Self::new(if valid { code.0 } else { FaultCode::BAD_CODE.0 })
    }
}
