//! What the loader asks of a firmware, and what it tells it.

#[cfg(doc)]
use super::Load;
use super::Loader;
use crate::hal::LastFault;
use crate::store::{Medium, Slot};
use crate::{Accelerator, Arena, Code, Host, Tables, Vm, Word};

/// The VM of the firmware `F`.
pub type VmOf<F, const N: usize> = Vm<
    <F as Firmware<N>>::Word,
    <F as Firmware<N>>::Arena,
    <F as Firmware<N>>::Code,
    <F as Firmware<N>>::Accelerator,
>;

/// A firmware that has a [`Loader`] with a buffer of `N` bytes.
///
/// Its pieces are asked for in pairs, because the loader uses the two at once. Pieces of different
/// pairs may contain each other, as when the host holds the loader and the medium. On an AVR, a
/// firmware at a static address takes much less flash.
pub trait Firmware<const N: usize>: Sized {
    /// The VM's word.
    type Word: Word;
    /// The VM's arena.
    type Arena: Arena<Self::Word>;
    /// How the VM reads a stored program.
    type Code: Code;
    /// The VM's fast path.
    type Accelerator: Accelerator<Self::Word, Self::Code>;
    /// What the program runs on.
    type Host: Host;
    /// Where programs are stored.
    type Medium: Medium;

    /// The name of its board description, in at most 127 bytes.
    fn name(&self) -> &'static str;

    /// The VM and its host.
    fn vm_and_host(&mut self) -> (&mut VmOf<Self, N>, &mut Self::Host);

    /// The loader and the medium.
    fn loader_and_medium(&mut self) -> (&mut Loader<N>, &mut Self::Medium);

    /// The host's own registers and SVCs, or `&()`.
    fn own_tables(&self) -> &impl Tables;

    /// The bytes of a slot of the medium.
    fn code(&mut self, slot: Slot) -> Self::Code;

    /// Takes the next byte that the link received. [`Load::feed`] is the other way to deliver them.
    fn receive(&mut self) -> Option<u8> {
        None
    }

    /// Sends a byte of a reply, waiting if need be. A reply has at most 150 bytes.
    fn send(&mut self, byte: u8);

    /// Undoes what a program may have done to the link, such as changing the UART's speed. It is
    /// called after the reply to a request to start.
    fn restore_link(&mut self) {}

    /// Stops whatever the program left running, such as a motor on a PWM pin. It is called when the
    /// program is stopped to be replaced, erased or started again.
    fn release(&mut self) {}

    /// Whether this may be done. A firmware that says no to anything should say no by default.
    fn permits(&mut self, _change: Change) -> bool {
        true
    }

    /// Whether an upload that fits beside the stored program is put on trial: it runs, but becomes
    /// the stored program only at [`Load::confirm`]. The answer must not change during a trial.
    fn has_trials(&self) -> bool {
        false
    }

    /// The fault that last ended the stored program, for `smidge info`.
    fn last_fault(&mut self) -> LastFault {
        LastFault::default()
    }

    /// Is told what has become of the program.
    fn notice(&mut self, _notice: Notice) {}
}

/// What [`Firmware::permits`] is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// To stop the program and make room for an upload or a session.
    Begin {
        /// How many bytes will come.
        length: usize,
        /// Whether the stored program must be removed first, because the two do not fit. It is
        /// then lost even if the upload is refused later.
        displaces: bool,
    },
    /// To accept an upload, which is whole and which this firmware can start. Both slots are in the
    /// medium, where [`crate::store::Store::bytes`] reads them.
    Accept {
        /// The image.
        image: Slot,
        /// What was appended to it, such as a signature. It may be empty.
        appended: Slot,
    },
    /// To run code for a REPL, which [`Change::Accept`] never sees.
    Session,
    /// To stop the program.
    Stop,
    /// To remove the stored program.
    Erase,
}

/// What [`Firmware::notice`] is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A program or a session has started, so the callbacks of the one before are gone.
    Started,
    /// The program that has just started is on trial.
    OnTrial,
    /// Another program is now the stored one: an upload was accepted, or a trial confirmed.
    Replaced,
    /// A trial was given up. The stored program starts next.
    Reverted,
}
