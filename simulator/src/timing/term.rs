//! The things that take time, and their names in the files of costs.

use std::fmt;

use smidge_bytecode::Op;
use smidge_bytecode::instruction::Action;
use smidge_bytecode::standard::{FIRST_OWN, REGISTERS, SERVICES};

/// Something that the VM does. Most are added to the cost of the instruction that does them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// An instruction of this family.
    Plain(Op),
    /// The same, in place of that, on a large integer or a float that the fast path holds.
    Wide(Op),
    /// One that jumps.
    Taken(Op),
    /// Each further item of a long instruction.
    Item(Op),
    /// The register with this index; the board's own count as one.
    Register(u8),
    /// The SVC with this index, likewise.
    Service(u8),
    /// What belongs to no family.
    Common(Common),
}

macro_rules! common {
    ($($name:ident $guess:literal $text:literal;)*) => {
        /// The terms that belong to no family.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Common {
            $(#[doc = $text] $name,)*
        }

        /// Each with its name and a guess at its cost.
        const COMMON: &[(Common, &str, f64)] = &[$((Common::$name, $text, $guess as f64)),*];
    };
}

common! {
    Entering 45 "beginning to hold a number";
    Leaving 20 "ceasing to hold a number";
    Unboxing 18 "a number read from its box";
    Boxing 45 "a number written to a box";
    Promised 20 "an operation after a prefix";
    FloatSum 230 "a sum of floats";
    FloatProduct 260 "a product of floats";
    FloatDivision 600 "a division of floats";
    FloatComparison 180 "a comparison of floats";
    Converted 110 "an integer made a float";
    WideProduct 130 "a wide product";
    WideFactorByte 40 "a byte of a wide product's second factor";
    WideDivision 250 "a wide division";
    WideQuotientBit 20 "a bit of a wide quotient";
    WideShiftedBit 8 "a place or a byte of a wide shift";
    Division 60 "a division";
    DivisionByPower 10 "a division by a power of two";
    QuotientBit 5 "a bit of a quotient";
    ShiftedBit 4 "a place of a shift";
    Allocated 5 "a word allocated";
    SlowArray 1800 "an array that the fast path does not make";
    SlowArrayWord 40 "a word of such an array";
    SlowGather 1800 "an argument gathered after `apply`";
    Moved 10 "a slot moved or packed";
    Constant 40 "an operand in the image";
    InPlace 10 "an instruction read in place";
    InPlaceByte 10 "a byte read in place";
    FromFlash 6 "an instruction read from flash";
    FlashByte 3 "a further byte read from flash";
    Unaccelerated 1200 "an instruction with no fast path";
    UnacceleratedNumber 2500 "a wide integer or a float without `fast-numbers`";
    Collection 2000 "a collection";
    CollectedWord 30 "a word or cell collected";
    Event 2500 "an event taken";
}

const OPS: usize = Op::ALL.len();
const FAMILIES: [fn(Op) -> Term; 4] = [Term::Plain, Term::Wide, Term::Taken, Term::Item];
const ENTRIES: usize = FIRST_OWN as usize + 1;

impl Term {
    /// Every term, in the order of [`Term::index`].
    pub fn all() -> impl Iterator<Item = Self> {
        let families =
            FAMILIES.into_iter().flat_map(|term| Op::ALL.iter().map(move |&op| term(op)));
        let entries = (0..=FIRST_OWN).map(Self::Register).chain((0..=FIRST_OWN).map(Self::Service));
        families.chain(entries).chain(COMMON.iter().map(|row| Self::Common(row.0)))
    }

    /// Its place in a tally.
    #[inline]
    pub fn index(self) -> usize {
        let entries = FAMILIES.len() * OPS;
        match self {
            Self::Plain(op) => op as usize,
            Self::Wide(op) => OPS + op as usize,
            Self::Taken(op) => 2 * OPS + op as usize,
            Self::Item(op) => 3 * OPS + op as usize,
            Self::Register(index) => entries + usize::from(index.min(FIRST_OWN)),
            Self::Service(index) => entries + ENTRIES + usize::from(index.min(FIRST_OWN)),
            Self::Common(common) => entries + 2 * ENTRIES + common as usize,
        }
    }

    /// Its cost until it has been measured, in cycles of an AVR.
    pub fn guess(self) -> f64 {
        match self {
            Self::Plain(op) => match op.row().action {
                Action::GetRegister | Action::SetRegister | Action::Service => 50.0,
                Action::Next => 20.0,
                action if action >= Action::Capture || action == Action::Resume => 1500.0,
                _ => 20.0 * f64::from(op.row().cost),
            },
            Self::Wide(_) => 50.0,
            Self::Taken(_) => 4.0,
            Self::Item(_) => 600.0,
            Self::Register(_) | Self::Service(_) => 650.0,
            Self::Common(common) => COMMON[common as usize].2,
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Plain(op) => write!(out, "{op:?}"),
            Self::Wide(op) => write!(out, "{op:?}, wide"),
            Self::Taken(op) => write!(out, "{op:?}, taken"),
            Self::Item(op) => write!(out, "{op:?}, an item"),
            Self::Register(index) => {
                let row = REGISTERS.iter().find(|row| row.index == index);
                out.write_str(row.map_or("an own register", |row| row.name))
            }
            Self::Service(index) => {
                let row = SERVICES.iter().find(|row| row.index == index);
                out.write_str(row.map_or("an own SVC", |row| row.name))
            }
            Self::Common(common) => out.write_str(COMMON[common as usize].1),
        }
    }
}
