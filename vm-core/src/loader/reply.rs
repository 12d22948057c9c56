//! Framing a reply as it is sent, so that it needs no buffer.

use smidge_bytecode::image::checksum;
use smidge_bytecode::message::frame;
use smidge_bytecode::message::wire::Sink;

use super::{Firmware, loader};

/// A [`Sink`] on the firmware's link. Its methods pass on the firmware itself, whose address an
/// AVR's compiler may know, and never a pointer to this.
pub struct Replier<'a, F, const N: usize>(pub &'a mut F);

impl<F: Firmware<N>, const N: usize> Replier<'_, F, N> {
    /// Ends the reply's frame.
    #[inline(always)]
    pub fn close(self) {
        let sum = loader(self.0).sum;
        put_short(self.0, sum.swap_bytes());
    }
}

impl<F: Firmware<N>, const N: usize> Sink for Replier<'_, F, N> {
    #[inline(always)]
    fn open(&mut self, length: u8) {
        open(self.0, length);
    }

    #[inline(always)]
    fn put(&mut self, byte: u8) {
        put(self.0, byte);
    }

    #[inline(always)]
    fn put_short(&mut self, short: u16) {
        put_short(self.0, short);
    }
}

#[inline(never)]
fn open<const N: usize>(firmware: &mut impl Firmware<N>, length: u8) {
    loader(firmware).sum = !0;
    put_short(firmware, u16::from_le_bytes([frame::REPLY, length]));
    let sequence = loader(firmware).sequence;
    put(firmware, sequence);
}

#[inline(never)]
fn put<const N: usize>(firmware: &mut impl Firmware<N>, byte: u8) {
    let sum = &mut loader(firmware).sum;
    *sum = checksum(*sum, byte);
    firmware.send(byte);
}

#[inline(never)]
fn put_short<const N: usize>(firmware: &mut impl Firmware<N>, short: u16) {
    put(firmware, short as u8);
    put(firmware, (short >> 8) as u8);
}
