//! What the firmware itself sends. It waits for the UART, so it is never used inside a step.

use smidge_bytecode::image::checksum;
use smidge_bytecode::message::frame;
use smidge_bytecode::message::wire::Sink;

use super::Inbox;
use crate::hal::{Chip, Standard};

/// The reply being sent. It lies beside the inbox, where an AVR needs no pointer to reach it.
#[derive(Debug, Default)]
pub struct Outbox {
    /// The number of the last request.
    pub sequence: u8,
    sum: u16,
}

impl<C: Chip, T, const N: usize> Standard<C, T, Inbox<N>> {
    /// Ends the reply's frame.
    pub(super) fn close_reply(&mut self) {
        self.put_short(self.input.outbox.sum.swap_bytes());
    }
}

impl<C: Chip, T, const N: usize> Sink for Standard<C, T, Inbox<N>> {
    #[inline(never)]
    fn open(&mut self, length: u8) {
        self.input.outbox.sum = !0;
        self.put_short(u16::from_le_bytes([frame::REPLY, length]));
        self.put(self.input.outbox.sequence);
    }

    #[inline(never)]
    fn put(&mut self, byte: u8) {
        self.input.outbox.sum = checksum(self.input.outbox.sum, byte);
        send(&mut self.chip, byte);
    }
}

#[inline(never)]
pub fn send(chip: &mut impl Chip, byte: u8) {
    while !chip.transmit(byte) {}
}
