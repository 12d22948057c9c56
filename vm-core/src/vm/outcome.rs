//! What the VM answers when it is started or stepped.

use core::error::Error;
use core::fmt::{self, Display, Formatter};

use smidge_bytecode::image::Damage;
use smidge_bytecode::{FaultCode, Features, Parts};

#[cfg(doc)]
use crate::{Host, Inspector, Vm};

/// Why a step ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The budget is spent, or the console is full. Step again soon.
    Running,
    /// There is nothing to do until the clock reads `until`, or input or an event arrives.
    Sleeping {
        /// A reading of [`Host::now`].
        until: u32,
    },
    /// There is nothing to do until input or an event arrives.
    Waiting,
    /// The procedure of a [`Vm::call`] returned; until the next step, [`Inspector::result`] has
    /// its value.
    Returned,
    /// The program ended with this status.
    Finished(u8),
    /// The program ended with a fault. [`Inspector::culprit`] has the value concerned.
    Fault(Fault),
    /// No program has been started, or it was stopped.
    Stopped,
}

impl Outcome {
    /// Whether more steps will run more of the program.
    pub fn is_alive(self) -> bool {
        !matches!(self, Self::Finished(_) | Self::Fault(_) | Self::Stopped)
    }
}

/// What ended a program, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What went wrong.
    pub code: FaultCode,
    /// The instruction's address in the image.
    pub address: usize,
}

impl Display for Fault {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} at address {}", self.code.describe(), self.address)
    }
}

impl Error for Fault {}

/// Why an image was not started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The storage holds no whole image of this format.
    Damaged(Damage),
    /// It needs these features, which the board lacks.
    Lacks(Features),
    /// It was built for other tables.
    Tables,
    /// It needs another word: 64 bits if and only if it is wide, more than 16 if it is large.
    Word,
    /// The arena cannot even hold its globals, or is too large for the fast path.
    Arena,
    /// It needs parts that the board lacks, of those that are finer or newer than features.
    /// [`Refusal::lacking`] names at least one.
    LacksParts(u8, u8),
    /// On an AVR: the native stack has run into the firmware's statics, as it does when the arena
    /// is a large local array. Make that a static.
    Stack,
}

impl Refusal {
    /// The parts that the image needs and the board lacks.
    pub const fn lacking(self) -> Parts {
        match self {
            Self::Lacks(features) => Parts::exactly(features),
            Self::LacksParts(group, bits) => Parts::in_group(group, bits),
            _ => Parts::NONE,
        }
    }
}

impl Display for Refusal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Damaged(damage) => damage.fmt(out),
            Self::Lacks(features) => {
                out.write_str("the image needs features that the board lacks:")?;
                features.names().try_for_each(|name| write!(out, " {name}"))
            }
            Self::LacksParts(..) => {
                out.write_str("the image needs parts that the board lacks:")?;
                self.lacking().names().try_for_each(|name| write!(out, " {name}"))
            }
            Self::Stack => {
                out.write_str("the native stack has overflowed: make the arena a static")
            }
            Self::Tables => out.write_str("the image was built for other registers and SVCs"),
            Self::Word => out.write_str("the image was built for a word of another size"),
            Self::Arena => out.write_str(
                "the arena is too small for the image's globals, or too large for the fast path",
            ),
        }
    }
}

impl Error for Refusal {}
