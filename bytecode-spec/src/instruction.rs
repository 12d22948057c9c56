//! The vocabulary of the instruction table.
//!
//! The machine has an accumulator `acc`, a stack and globals. Slot 0 is the top of the stack, and
//! there is no frame pointer: the compiler knows the depth everywhere. A frame is, oldest first,
//! the arguments, the return address (an ordinary small integer) and the temporaries. The callee
//! pops its arguments and returns its value in `acc`.
//!
//! An instruction is an [`Input`], which picks two values called `left` and `right`, followed by an
//! [`Action`]. Several encodings share an action, so the VM holds each meaning once.

/// How an operand is stored. An instruction's operands follow its opcode in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Operand {
    /// No bytes: the opcode's position in its family.
    Inline = 1,
    /// No bytes: the position in the family, divided by four.
    InlineHigh,
    /// No bytes: the position in the family, modulo four.
    InlineLow,
    /// An address: the position in the family times 256, plus one byte.
    Near,
    /// One unsigned byte.
    Byte,
    /// One byte that names a [`Place`].
    Place,
    /// One signed byte.
    SignedByte,
    /// An address: one signed byte, added to the address after it.
    Offset,
    /// Two bytes, signed, low byte first.
    Short,
    /// Unsigned LEB128, at most four bytes.
    Count,
    /// An address, stored as a [`Operand::Count`].
    Address,
}

/// Where an instruction finds `left` and `right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Input {
    /// Both are `acc`.
    Acc,
    /// Both are `acc`, which is pushed first. Slots are counted after the push.
    Push,
    /// `left` is popped and `right` is `acc`.
    Pop,
    /// `left` is `acc` and `right` is the place that the first operand names.
    Place,
    /// `left` is the place that the first operand names and `right` is `acc`. A sum is stored
    /// there too.
    PlaceFirst,
    /// `left` is `acc` and `right` is the first operand as an integer.
    Number,
    /// `left` is `acc` and `right` is the integer 1.
    One,
    /// `left` is the slot or place that the first operand names, and `right` is 1. The result is
    /// stored there too.
    Update,
}

impl Input {
    /// Whether the result of `action` also goes to the slot or place that the first operand names.
    #[inline(always)]
    pub const fn stores(self, action: Action) -> bool {
        matches!((self, action), (Self::Update, _) | (Self::PlaceFirst, Action::Add))
    }
}

/// What an instruction does; [`crate::table`] gives the exact effect of each use.
///
/// The arithmetic actions come first: their numbers are what [`Handler::Arithmetic`] receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Action {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    And,
    Or,
    Xor,
    Shift,
    Low15,
    Take,
    Local,
    SetLocal,
    Global,
    SetGlobal,
    Store,
    Drop,
    Integer,
    Special,
    Character,
    Constant,
    Jump,
    JumpSpecial,
    JumpPair,
    JumpEq,
    JumpCompare,
    JumpZero,
    Call,
    Apply,
    Enter,
    Slide,
    Return,
    Gather,
    Spread,
    Resume,
    Cons,
    Part,
    SetPart,
    Closure,
    Pack,
    Field,
    SetField,
    RecordRef,
    RecordSet,
    IsRecord,
    Make,
    Length,
    Ref,
    Set,
    SetAt,
    Is,
    Arity,
    Not,
    Eqv,
    CharToInteger,
    IntegerToChar,
    ToFloat,
    Truncate,
    Capture,
    Restore,
    Write,
    WriteText,
    Newline,
    GetRegister,
    SetRegister,
    Service,
    Deadline,
    SleepUntil,
    Alarm,
    Wait,
    Mask,
    SetHandler,
    Measure,
    Fail,
    Exit,
    Halt,
    Next,
    Bulk,
}

/// What the `Bulk` instruction does with its slots, which are `array at other from count`, oldest
/// first. It works on `count` items from index `at`, or on none if that is negative, and gives how
/// many it went past. Items are the same if `Eqv` says so. A fault comes before any change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Job {
    /// Gives them the values of the array `other` from index `from`. The two may overlap.
    Copy,
    /// Sets them to `other`.
    Fill,
    /// Stops at the first that is not the same as its match in the array `other` from index `from`.
    Match,
    /// Stops at the first that is the same as `other` or as `from`.
    Search,
}

impl Job {
    /// How many slots the instruction pops.
    pub const SLOTS: usize = 5;

    /// The instruction's operand, for arrays of `kind`.
    pub const fn operand(self, kind: crate::Kind) -> u8 {
        self as u8 * 4 + kind as u8
    }

    /// The job that `operand` names.
    pub const fn of(operand: u8) -> Self {
        match operand / 4 {
            0 => Self::Copy,
            1 => Self::Fill,
            2 => Self::Match,
            _ => Self::Search,
        }
    }
}

/// A stack slot or a global, as one byte names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The slot this far below the top of the stack.
    Slot(u8),
    /// The global with this index.
    Global(u8),
}

impl Place {
    /// One more than the highest index of either sort; also the byte that names global 0.
    pub const LIMIT: u8 = 128;

    /// The place that `byte` names.
    #[inline]
    pub const fn from_byte(byte: u8) -> Self {
        if byte < Self::LIMIT { Self::Slot(byte) } else { Self::Global(byte - Self::LIMIT) }
    }

    /// Where this place is in an arena that has slot 0 at `top` and global 0 at `globals`.
    #[inline(always)]
    pub const fn index(self, top: usize, globals: usize) -> usize {
        match self {
            Self::Slot(slot) => top + slot as usize,
            Self::Global(global) => globals + global as usize,
        }
    }

    /// The byte that names this place, unless its index is too high.
    pub const fn to_byte(self) -> Option<u8> {
        match self {
            Self::Slot(index) if index < Self::LIMIT => Some(index),
            Self::Global(index) if index < Self::LIMIT => Some(index + Self::LIMIT),
            _ => None,
        }
    }
}

/// A numeric comparison of `left` with `right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
#[allow(missing_docs)]
pub enum Relation {
    Less,
    Equal,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// The operand of a comparing jump that is taken when the relation's truth is `holds`.
    pub const fn condition(self, holds: bool) -> u8 {
        self as u8 * 2 + !holds as u8
    }
}

/// The four ways a comparison can come out, as bits. A NaN makes `<=` differ from "not `>`".
pub mod outcome {
    /// `left` is less than `right`.
    pub const LESS: u8 = 1;
    /// They are equal.
    pub const EQUAL: u8 = 2;
    /// `left` is greater than `right`.
    pub const GREATER: u8 = 4;
    /// One of them is a NaN.
    pub const UNORDERED: u8 = 8;

    /// The outcomes on which a jump with this [`super::Relation::condition`] is taken.
    #[inline(always)]
    pub const fn taken_on(condition: u8) -> u8 {
        let relation = condition >> 1;
        let holds = if relation < 4 { relation + 1 } else { GREATER | EQUAL };
        if condition & 1 == 0 { holds } else { holds ^ 15 }
    }
}

/// A procedure of three arguments that the VM calls by itself, once `SetHandler` has installed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Handler {
    /// `(operation left right)`, for arithmetic that the VM cannot do exactly: an overflow, an
    /// uneven division of integers, or an operand that is not a number it knows. Its value is the
    /// instruction's. `operation` is an [`Action`]'s number, or for a comparison
    /// [`Handler::COMPARE`] plus a set of [`outcome`]s, and then it answers whether one came out.
    Arithmetic,
    /// `(code value address)`, for every fault but running out of memory and bad code. If it
    /// returns, the program ends with that fault at that address, about the value returned.
    Fault,
    /// `(event 0 0)`, between two instructions, for an event from the host or
    /// [`Handler::ALARM`]. Events are masked until it returns.
    Event,
}

impl Handler {
    /// Added to a set of outcomes to make a comparison's `operation`.
    pub const COMPARE: u8 = 16;
    /// The event that the `Alarm` instruction schedules.
    pub const ALARM: u8 = 255;
}

/// What the `Measure` instruction gives, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[non_exhaustive]
pub enum Measure {
    /// The stack.
    Stack,
    /// The heap, garbage included.
    Heap,
    /// The room between them.
    Free,
    /// The room between them after a collection.
    Collected,
}
