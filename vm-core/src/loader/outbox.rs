//! What the firmware itself sends. It waits for the UART, so it is never used inside a step.

use smidge_bytecode::image::checksum;
use smidge_bytecode::message::frame;
use smidge_bytecode::message::wire::Sink;

use crate::hal::Chip;

/// The UART, and the checksum of what has been put.
pub struct Outbox<'a, C> {
    pub chip: &'a mut C,
    sequence: u8,
    sum: u16,
}

impl<'a, C: Chip> Outbox<'a, C> {
    /// For the reply to the request numbered `sequence`.
    pub fn new(chip: &'a mut C, sequence: u8) -> Self {
        Self { chip, sequence, sum: !0 }
    }

    /// Ends the frame.
    pub fn close(&mut self) {
        self.put_short(self.sum.swap_bytes());
    }
}

impl<C: Chip> Sink for Outbox<'_, C> {
    #[inline(never)]
    fn open(&mut self, length: u8) {
        self.put_short(u16::from_le_bytes([frame::REPLY, length]));
        self.put(self.sequence);
    }

    #[inline(never)]
    fn put(&mut self, byte: u8) {
        self.sum = checksum(self.sum, byte);
        send(self.chip, byte);
    }
}

#[inline(never)]
pub fn send(chip: &mut impl Chip, byte: u8) {
    while !chip.transmit(byte) {}
}
