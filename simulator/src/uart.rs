//! The time that a chip's UART takes, and the bytes that it loses. Times are in microseconds.

use std::collections::VecDeque;

use smidge_bytecode::message::BAUD;

/// A start bit, eight of data and a stop bit.
const BITS: u64 = 10;

/// A UART. One that is not timed sends and receives at once, and loses nothing.
#[derive(Debug)]
pub struct Uart {
    /// How many bytes the firmware holds for the program, if the UART is timed.
    room: Option<usize>,
    baud: u32,
    /// When the last byte will have left.
    sent: u64,
    /// When there will be room for a byte that was refused.
    stall: Option<u64>,
    /// The bytes on the wire, each with the time at which it will have come.
    coming: VecDeque<(u64, u8)>,
    received: VecDeque<u8>,
    pub lost: u16,
}

impl Uart {
    pub fn new(room: Option<usize>) -> Self {
        let (coming, received) = Default::default();
        Self { room, baud: BAUD, sent: 0, stall: None, coming, received, lost: 0 }
    }

    pub fn is_timed(&self) -> bool {
        self.room.is_some()
    }

    pub fn set_baud(&mut self, baud: u32) {
        self.baud = baud;
    }

    fn byte_time(&self) -> u64 {
        if self.is_timed() { (BITS * 1_000_000).div_ceil(self.baud.into()) } else { 0 }
    }

    /// Whether it takes a byte now. One can wait while another leaves.
    pub fn takes_byte(&mut self, now: u64) -> bool {
        let ready = self.sent.saturating_sub(self.byte_time());
        self.stall = Some(ready).filter(|&ready| now < ready);
        if self.stall.is_none() {
            self.sent = self.sent.max(now) + self.byte_time();
        }
        self.stall.is_none()
    }

    pub fn take_stall(&mut self) -> Option<u64> {
        self.stall.take()
    }

    /// Puts `bytes` on the wire, after any that are on it.
    pub fn deliver(&mut self, now: u64, bytes: &[u8]) {
        let (start, each) =
            (self.coming.back().map_or(now, |last| last.0.max(now)), self.byte_time());
        self.coming.extend((1..).zip(bytes).map(|(count, &byte)| (start + count * each, byte)));
    }

    /// Takes in the bytes that have come by `now`.
    pub fn catch_up(&mut self, now: u64) {
        while let Some((_, byte)) = self.coming.pop_front_if(|(time, _)| *time <= now) {
            if self.room.is_some_and(|room| self.received.len() >= room) {
                self.lost = self.lost.wrapping_add(1);
            } else {
                self.received.push_back(byte);
            }
        }
    }

    pub fn take(&mut self, now: u64) -> Option<u8> {
        self.catch_up(now);
        self.received.pop_front()
    }

    /// When the next byte comes.
    pub fn next_time(&self) -> Option<u64> {
        self.coming.front().map(|(time, _)| *time)
    }

    /// Drops what the last program did not read, and goes back to the usual speed.
    pub fn restart(&mut self, now: u64) {
        self.catch_up(now);
        self.received.clear();
        self.baud = BAUD;
    }
}
