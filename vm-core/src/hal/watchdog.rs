//! What lets a program be left alone: its watchdog, restarts, and the memory of its last fault.
//!
//! There are two watchdogs. The program feeds the one here, which is a deadline on the clock. So it
//! is the same on every board, it says where the program hung, and it cannot keep the loader out.
//! The firmware feeds the chip's own, which is for when the firmware itself hangs.

pub use smidge_bytecode::message::LastFault;

use super::{Chip, Standard};
use crate::execute::is_due;
use crate::{Fault, FaultCode, Outcome};

/// The fewest milliseconds between a fault and a restart: long enough for a PC to reach the loader.
const SHORTEST_PAUSE: u16 = 500;

/// Why the program started, numbered as `$reset-cause` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResetCause {
    /// The firmware cannot tell.
    #[default]
    Unknown,
    /// The power came on.
    Power,
    /// The reset pin, a debugger or a boot loader.
    Reset,
    /// The supply sagged.
    LowVoltage,
    /// Either watchdog.
    Watchdog,
    /// A fault, after which the program had asked to be restarted.
    Fault,
}

impl From<Fault> for LastFault {
    #[inline(always)]
    fn from(fault: Fault) -> Self {
        Self { code: fault.code.0, address: fault.address as u16 }
    }
}

/// A fault in RAM that is not cleared at reset. Any bits are a valid value, and those that the RAM
/// has when the power comes on hold no fault, but for one chance in 65,536.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct FaultRecord {
    address: u16,
    check: u16,
    code: u8,
}

impl FaultRecord {
    /// The record of `fault`.
    #[inline(always)]
    pub const fn of(LastFault { code, address }: LastFault) -> Self {
        Self { address, check: address ^ u16::from_le_bytes([code, 0xa5]), code }
    }

    /// Its fault, unless the record was never written.
    #[inline(always)]
    pub fn fault(self) -> Option<LastFault> {
        let fault = LastFault { code: self.code, address: self.address };
        (Self::of(fault).check == self.check).then_some(fault)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Off,
    /// The program must call again before the deadline.
    Watching,
    /// It has faulted, and is started again at the deadline.
    Pausing,
    /// It has faulted for good.
    Ended,
}

#[derive(Debug, Default)]
pub struct Watchdog {
    phase: Phase,
    deadline: u32,
    /// Milliseconds from a fault to a restart, or 0 for none.
    pause: u16,
    /// The fault after which the program was restarted.
    fault: LastFault,
    /// The chip's own watchdog has been asked for. Most cannot be stopped again.
    is_fed: bool,
}

impl Watchdog {
    #[inline(always)]
    pub fn set(&mut self, now: u32, milliseconds: u32) {
        self.phase = if milliseconds == 0 { Phase::Off } else { Phase::Watching };
        self.deadline = now.wrapping_add(milliseconds);
        self.is_fed |= milliseconds != 0;
    }

    #[inline(always)]
    pub fn set_pause(&mut self, milliseconds: u16) {
        self.pause = milliseconds;
    }

    #[inline(always)]
    pub fn has_expired(&self, now: u32) -> bool {
        self.phase == Phase::Watching && is_due(self.deadline, now)
    }

    /// When the program's time runs out, or its pause ends.
    #[inline(always)]
    pub fn deadline(&self) -> Option<u32> {
        matches!(self.phase, Phase::Watching | Phase::Pausing).then_some(self.deadline)
    }

    /// Forgets what the last program asked for.
    #[inline(always)]
    pub fn begin_program(&mut self) {
        if self.phase != Phase::Pausing {
            self.fault.code = 0;
        }
        (self.phase, self.pause) = (Phase::Off, 0);
    }

    #[inline(always)]
    pub fn cause(&self, chip: &mut impl Chip) -> ResetCause {
        match FaultCode(self.fault.code) {
            FaultCode(0) => chip.reset_cause(),
            FaultCode::WATCHDOG => ResetCause::Watchdog,
            _ => ResetCause::Fault,
        }
    }

    #[inline(always)]
    pub fn last_fault(&self, chip: &mut impl Chip) -> LastFault {
        if self.fault.code == 0 { chip.last_fault() } else { self.fault }
    }
}

impl<C: Chip, T, I> Standard<C, T, I> {
    /// Whether the program is to be started again now, because its watchdog ran out or it asked for
    /// that after a fault. A firmware with the part `watchdog` calls this after every step.
    #[inline(always)]
    pub fn is_restart_due(&mut self, outcome: Outcome) -> bool {
        let watchdog = &mut self.watchdog;
        if watchdog.is_fed {
            self.chip.feed_watchdog();
        }
        let Outcome::Fault(fault) = outcome else {
            if !outcome.is_alive() {
                watchdog.phase = Phase::Off;
            }
            return false;
        };
        let now = self.chip.milliseconds();
        if matches!(watchdog.phase, Phase::Off | Phase::Watching) {
            let restarts = watchdog.pause != 0 || fault.code == FaultCode::WATCHDOG;
            watchdog.phase = if restarts { Phase::Pausing } else { Phase::Ended };
            watchdog.deadline = now.wrapping_add(watchdog.pause.max(SHORTEST_PAUSE).into());
            watchdog.fault = fault.into();
        }
        watchdog.phase == Phase::Pausing && is_due(watchdog.deadline, now)
    }

    /// Whether the program has faulted, and waits to be started again.
    #[inline(always)]
    pub fn awaits_restart(&self) -> bool {
        self.watchdog.phase == Phase::Pausing
    }
}
