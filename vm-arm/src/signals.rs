//! Tones, listeners, timed bits and 1-Wire slots, over the little that differs between the chips.

#![allow(unsafe_code)]

use smidge_vm::hal::signals::{BitTimes, Listener, Listeners, Tone, WireSlot};
use smidge_vm::hal::{Attempt, Edge, Mode, Trouble};

use crate::i2c::Lines;
use crate::mailbox::Mailbox;
use crate::pin::{Pins, is_free};
use crate::{board, events};

/// What signals need of a chip.
pub trait Timing: Lines + Pins {
    /// The microseconds that calling an SVC which pauses takes.
    const CALL_TIME: u16;

    /// The count of microseconds that the alarm goes by.
    fn alarm_clock() -> u32;
    /// Has an interrupt call [`on_alarm`] when that count has this value.
    fn set_alarm(count: u32);
    /// Has an interrupt call [`on_change`] whenever the pin changes, or no longer. Says if it can.
    fn sense(pin: u8, is_on: bool) -> bool;
    /// The register, and the word to write there, that makes an output high or low.
    fn switch(pin: u8, high: bool) -> (*mut u32, u32);
}

/// The tone, and when its next edge is due.
static TONE: Mailbox<Option<(Tone, u32)>> = Mailbox::new(None);
static LISTENERS: Mailbox<Listeners> = Mailbox::new(Listeners::new());

/// The microseconds that setting an alarm may take.
const NOTICE: u32 = 4;

fn check(pin: u8) -> Attempt {
    (pin < board::PINS && is_free(pin)).then_some(()).ok_or(Trouble::NO_SUCH_PIN)
}

fn lower(pins: &mut impl Pins, pin: u8) {
    pins.drive(pin, false);
    pins.set_mode(pin, Mode::Output);
}

pub fn tone<P: Timing>(pins: &mut P, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
    check(pin)?;
    let old = TONE.open(|tone| tone.take_if(|(old, _)| hertz > 0 || old.pin == pin));
    old.inspect(|(old, _)| pins.drive(old.pin, false));
    if hertz > 0 {
        lower(pins, pin);
        TONE.open(|tone| *tone = Some((Tone::new(pin, hertz, milliseconds), P::alarm_clock())));
        on_alarm::<P>();
    }
    Ok(())
}

pub fn on_alarm<P: Timing>() {
    let is_ahead = |time: u32, by| time.wrapping_sub(P::alarm_clock()).cast_signed() > by;
    TONE.open(|sounding| {
        // Another alarm may share the interrupt. One that rings within a microsecond is on time.
        let Some((tone, due)) = sounding.as_mut().filter(|(_, due)| !is_ahead(*due, 1)) else {
            return;
        };
        let Some((level, time)) = tone.next() else {
            *sounding = None;
            return;
        };
        let (register, word) = P::switch(tone.pin, level);
        // SAFETY: the chip vouches for the register.
        unsafe { register.write_volatile(word) };
        *due = due.wrapping_add(time.into());
        P::set_alarm(*due);
        // An alarm that has passed would not ring for an hour. After a stall, the tone starts afresh.
        while !is_ahead(*due, 0) {
            *due = P::alarm_clock().wrapping_add(NOTICE.max(time.into()));
            P::set_alarm(*due);
        }
    });
}

/// The pins that are listened to, a bit for each.
pub fn listened() -> u64 {
    LISTENERS.open(|listeners| listeners.pins().fold(0, |set, pin| set | 1 << pin))
}

/// The edges at which `pin` must interrupt, if its numbered interrupt is to see `edge`.
#[cfg(any(feature = "pico", feature = "stm32f405"))]
pub fn widened(pin: u8, edge: Edge) -> Edge {
    if listened() >> pin & 1 == 0 { edge } else { Edge::Change }
}

pub fn listen<P: Timing>(listener: Listener, pin: u8, edge: Edge) -> Attempt {
    check(pin)?;
    let before = listened();
    if edge != Edge::Never && !P::sense(pin, true) {
        return Err(Trouble::NO_SUCH_PIN);
    }
    let is_high = || <P as Lines>::is_high(pin);
    let trouble = LISTENERS.open(|all| all.listen(listener, pin, edge, is_high()).err());
    stop_sensing::<P>((before | u64::from(edge != Edge::Never) << pin) & !listened());
    trouble.map_or(Ok(()), Err)
}

/// The numbers of the pins in a set.
pub fn each(mut pins: u64) -> impl Iterator<Item = u8> {
    core::iter::from_fn(move || {
        let lowest = (pins != 0).then(|| pins.trailing_zeros() as u8);
        pins &= pins.wrapping_sub(1);
        lowest
    })
}

fn stop_sensing<P: Timing>(pins: u64) {
    each(pins).for_each(|pin| _ = P::sense(pin, false));
}

pub fn on_change<P: Timing>(time: u32) {
    LISTENERS.open(|listeners| listeners.look(time, <P as Lines>::is_high, events::raise));
}

pub fn pulse_width() -> Option<u32> {
    LISTENERS.open(|listeners| listeners.pulse_width())
}

pub fn next_interval() -> Option<u8> {
    LISTENERS.open(Listeners::next_interval)
}

pub fn release<P: Timing>() {
    TONE.open(|tone| *tone = None);
    let pins = listened();
    LISTENERS.open(|listeners| *listeners = Listeners::new());
    stop_sensing::<P>(pins);
}

/// How many turns of a delay loop last that long; at least one.
fn turns<P: Lines>(nanoseconds: u32) -> u32 {
    (nanoseconds.wrapping_mul(P::TURNS_A_SECOND / 100_000) / 10_000).max(1)
}

/// `cortex_m::asm::delay` may take twice as long as it is asked to.
#[inline(always)]
pub fn spin(turns: u32) {
    // SAFETY: it changes only its own register and the flags.
    unsafe {
        core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) turns => _, options(nostack))
    }
}

pub fn pause<P: Timing>(microseconds: u16) {
    spin(turns::<P>(u32::from(microseconds) * 1000));
}

pub fn send_bits<P: Timing>(pins: &mut P, pin: u8, bytes: &[u8], times: BitTimes) -> Attempt {
    check(pin)?;
    lower(pins, pin);
    let ((set, set_word), (clear, clear_word)) = (P::switch(pin, true), P::switch(pin, false));
    let [zero, one] = [times.zero, times.one].map(|it| it.map(|time| turns::<P>(time.into())));
    cortex_m::interrupt::free(|_| {
        // A first byte that sets no pin brings the loop from flash into the cache.
        for (&byte, word) in
            [(&0x55, 0)].into_iter().chain(bytes.iter().zip(core::iter::repeat(set_word)))
        {
            for bit in (0..8).rev() {
                let [high, low] = if byte >> bit & 1 == 0 { zero } else { one };
                // SAFETY: the chip vouches for the registers.
                unsafe {
                    core::arch::asm!(
                        "str {word}, [{set}]", "nop", "nop",
                        "2: subs {high}, #1", "bne 2b",
                        "str {clear_word}, [{clear}]",
                        word = in(reg) word, set = in(reg) set, high = inout(reg) high => _,
                        clear_word = in(reg) clear_word, clear = in(reg) clear,
                        options(nostack),
                    );
                }
                spin(low);
            }
        }
    });
    Ok(())
}

/// Interrupts wait for at most 70 µs. A reset may be longer than it need be, so they go on during that.
pub fn one_wire<P: Timing>(pins: &mut P, pin: u8, slot: WireSlot) -> Attempt<bool> {
    check(pin)?;
    if pins.is_pulsing(pin) {
        pins.set_mode(pin, Mode::Input);
    }
    P::make_open_drain(pin);
    let [mut low, wait, rest] = slot.times().map(|time| turns::<P>(u32::from(time) * 1000));
    if slot == WireSlot::Reset {
        P::set(pin, false);
        spin(core::mem::replace(&mut low, 1));
    }
    let is_high = cortex_m::interrupt::free(|_| {
        P::set(pin, false);
        spin(low);
        P::set(pin, true);
        spin(wait);
        <P as Lines>::is_high(pin)
    });
    spin(rest);
    Ok(is_high)
}
