//! The simulated chip's tones, timed bits and further UARTs. Their edges have the exact times, which
//! are finer than the clock can tell.

use std::collections::{BTreeMap, VecDeque};

use embedded_hal::digital::{InputPin, OutputPin};
use smidge_vm::hal::signals::{BitTimes, Listeners, WireSlot};
use smidge_vm::hal::{Attempt, Mode, Pin, Trouble};

use super::Signal;
use super::circuit::{MICROSECOND, MILLISECOND, Time};
use super::hardware::Hardware;
use super::pin::Wire;

/// What a further UART sends is shown a line at a time, or else in pieces this long.
const LONGEST_LINE: usize = 64;

#[derive(Default)]
pub struct Signals {
    pub listeners: Listeners,
    /// When the input that is being applied was due.
    pub input_time: Option<Time>,
    /// The pin that has a tone, and when that ends.
    tone: Option<(u8, Option<Time>)>,
    uarts: BTreeMap<u8, Uart>,
}

#[derive(Default)]
pub struct Uart {
    pub is_started: bool,
    pub received: VecDeque<u8>,
    unshown: Vec<u8>,
}

impl Signals {
    pub fn tone_end(&self) -> Option<Time> {
        self.tone?.1
    }
}

impl Hardware {
    fn existing(&mut self, pin: u8, time: Time) -> Attempt<Wire<'_>> {
        self.wire_at(pin, time).ok_or(Trouble::NO_SUCH_PIN)
    }

    pub fn start_tone(&mut self, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
        let now = self.clock.nanoseconds();
        self.existing(pin, now)?;
        // A tone is stopped by one on another pin, and by 0 Hz on its own.
        if let Some((old, _)) = self.signals.tone.take_if(|(old, _)| (*old == pin) == (hertz == 0))
        {
            self.existing(old, now)?.give_to_timer(None);
        }
        if hertz > 0 {
            let end = (milliseconds > 0).then(|| now + Time::from(milliseconds) * MILLISECOND);
            self.existing(pin, now)?.give_to_timer(Some(Signal::Tone(hertz)));
            self.signals.tone = Some((pin, end));
        }
        Ok(())
    }

    pub fn end_tone_by(&mut self, time: Time) {
        let is_over = |(_, end): &mut (u8, Option<Time>)| end.is_some_and(|end| end <= time);
        if let Some((pin, Some(end))) = self.signals.tone.take_if(is_over) {
            self.wire_at(pin, end).iter_mut().for_each(|wire| wire.give_to_timer(None));
        }
    }

    pub fn play_bits(&mut self, pin: u8, bytes: &[u8], times: BitTimes) -> Attempt {
        let start = self.clock.nanoseconds();
        self.existing(pin, start)?.give_to_timer(None);
        let mut time = start;
        for [high, low] in times.of(bytes) {
            for (level, length) in [(true, high), (false, low)] {
                let Ok(()) = self.existing(pin, time)?.set_state(level.into());
                time += Time::from(length);
            }
        }
        self.clock.delay((time - start).div_ceil(MICROSECOND));
        Ok(())
    }

    pub fn play_slot(&mut self, pin: u8, slot: WireSlot) -> Attempt<bool> {
        let [low, wait, rest] = slot.times().map(Time::from);
        let start = self.clock.nanoseconds();
        self.existing(pin, start)?.give_to_timer(None);
        self.existing(pin, start + low * MICROSECOND)?.set_mode(Mode::Input);
        let Ok(is_high) = self.existing(pin, start + (low + wait) * MICROSECOND)?.is_high();
        self.clock.delay(low + wait + rest);
        Ok(is_high)
    }

    pub fn uart(&mut self, number: u8) -> Attempt<&mut Uart> {
        let exists = (1..=self.board.limits.uarts).contains(&number);
        exists.then(|| self.signals.uarts.entry(number).or_default()).ok_or(Trouble::NO_SUCH_PIN)
    }

    /// Bytes that come before the UART has been started are lost.
    pub fn receive_on_uart(&mut self, number: u8, bytes: &[u8]) {
        if let Ok(Uart { is_started: true, received, .. }) = self.uart(number) {
            received.extend(bytes);
        }
    }

    pub fn send_on_uart(&mut self, number: u8, byte: u8) -> Attempt {
        let uart = Some(self.uart(number)?).filter(|it| it.is_started).ok_or(Trouble::NO_ANSWER)?;
        uart.unshown.push(byte);
        if byte == b'\n' || uart.unshown.len() == LONGEST_LINE {
            self.show_uart(number);
        }
        Ok(())
    }

    /// Shows what is left of their output, at the end of a run.
    pub fn show_uarts(&mut self) {
        (1..=self.board.limits.uarts).for_each(|number| self.show_uart(number));
    }

    fn show_uart(&mut self, number: u8) {
        let bytes = self.uart(number).map(|uart| std::mem::take(&mut uart.unshown));
        if let Some(bytes) = bytes.ok().filter(|bytes| !bytes.is_empty()) {
            self.log(format_args!("uart{number} \"{}\"", bytes.escape_ascii()));
        }
    }
}
