//! How a start and a step end.

use smidge_vm::Refusal;
use smidge_vm::bytecode::image::Damage;

/// Whether an image was started, or why not. Later versions may add reasons.
#[repr(u8)]
pub enum SmidgeStart {
    /// It is ready to be stepped.
    Ok,
    /// The bytes are blank, cut short or changed.
    Damaged,
    /// It has another format version.
    Version,
    /// It needs a part that the firmware lacks, or was built for `desktop`.
    Features,
    /// It was built for other registers or SVCs.
    Tables,
    /// The memory cannot hold its globals.
    Memory,
    /// The VM is NULL: `smidge_init` failed.
    NoVm,
    /// It was refused for none of these reasons.
    Refused,
}

impl From<Refusal> for SmidgeStart {
    #[inline(always)]
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Damaged(Damage::Version(_)) => Self::Version,
            Refusal::Damaged(_) => Self::Damaged,
            Refusal::Lacks(_) | Refusal::LacksParts(..) | Refusal::Word => Self::Features,
            Refusal::Tables => Self::Tables,
            Refusal::Arena => Self::Memory,
            _ => Self::Refused,
        }
    }
}

/// Why a step ended. Later versions may add states; a step's result says whether to go on.
#[repr(u8)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SmidgeState {
    /// The budget is spent. Step again soon.
    Running,
    /// There is nothing to do until the clock reads `value`, or input or an event arrives.
    Sleeping,
    /// There is nothing to do until input or an event arrives.
    Waiting,
    /// The procedure of a `smidge_call` returned `value`, or 0 if that was not an integer.
    Returned,
    /// The program ended with the status `code`.
    Finished,
    /// The program ended with the fault `code` at the address `value`.
    Faulted,
    /// No program has been started, or it was stopped.
    Stopped,
}

/// How a step ended.
#[repr(C)]
pub struct SmidgeOutcome {
    /// Why.
    pub state: SmidgeState,
    /// An exit status or a fault's code.
    pub code: u8,
    /// A time, a result or an address.
    pub value: i32,
}

impl SmidgeOutcome {
    pub(crate) const STOPPED: Self = Self { state: SmidgeState::Stopped, code: 0, value: 0 };
}
