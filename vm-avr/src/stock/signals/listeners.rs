//! Timing a pulse, recording a train of edges, and events from any pin. This does what vm-core's
//! `Listeners` does, in few enough cycles to tell the time within 8 µs.
//!
//! One handler serves every pin-change interrupt. On a Mega most pins have none, and while such a pin
//! is listened to, a spare timer calls the handler instead.

use core::mem::offset_of;

use smidge_vm::Parts;
use smidge_vm::hal::signals::{EDGES_KEPT, FIRST_PIN_EVENT, Listener, WATCHED_PINS};
use smidge_vm::hal::{Attempt, Edge, Trouble};

use crate::board;
use crate::io::Register;
use crate::pins::Pin;
use crate::stock::interrupts::{self, atomically};

const ENABLES: Register = Register(0x68);
const MASKS: Register = Register(0x6b);

/// Timer 5, and its two control registers for clearing at a top that counts cycles.
const SAMPLER: Register = Register(board::TIMERS[5]);
const SAMPLER_TOP: Register = SAMPLER.plus(8);
const SAMPLER_COUNT: Register = SAMPLER.plus(4);
const SAMPLER_MASK: Register = Register(0x73);
const SAMPLER_SETTING: [u8; 2] = [0, 1 << 3 | 1];
const AT_TOP: u8 = 1 << 1;
/// The cycles between two samples for a pulse or a fine train, and otherwise.
const QUICK: u16 = 192;
const SLOW: u16 = 1024;

const fn count(part: Parts, slots: usize) -> usize {
    if board::PARTS.has(part) { slots } else { 0 }
}

/// Where each sort of listener's slots begin.
const TRAIN: usize = count(Parts::PULSE_IN, 1);
const EVENTS: usize = TRAIN + count(Parts::CAPTURE, 1);
const SLOTS: usize = EVENTS + count(Parts::PIN_EVENTS, WATCHED_PINS);

#[derive(Clone, Copy)]
#[repr(C)]
struct Slot {
    input: Register,
    /// 0 while the slot is free.
    mask: u8,
    /// The masked input as it was last seen, and as it is after an edge that does not count.
    level: u8,
    ignored: u8,
    /// The edges that have counted, less those that have been taken.
    count: u8,
    /// The last edge's time in units of 4 µs, or a pulse's width. An event's number is the first.
    time: [u8; 3],
}

#[repr(C)]
struct Listening {
    slots: [Slot; SLOTS],
    power: u8,
    /// Where the oldest of the intervals is. They wrap round.
    first: u8,
    intervals: [u8; count(Parts::CAPTURE, EDGES_KEPT)],
}

// SAFETY: any bytes will do.
static mut LISTENING: Listening = unsafe { core::mem::zeroed() };

assemble!(
    include_str!("listeners.s"),
    slots = const SLOTS,
    has_pulse = const TRAIN,
    has_train = const EVENTS - TRAIN,
    first_vector = const board::CHANGE_VECTORS[0],
    second_vector = const board::CHANGE_VECTORS[1],
    third_vector = const board::CHANGE_VECTORS[2],
    sampler_vector = const board::SAMPLER_VECTOR,
    state = sym LISTENING,
    size = const size_of::<Slot>(),
    mask = const offset_of!(Slot, mask),
    level = const offset_of!(Slot, level),
    ignored = const offset_of!(Slot, ignored),
    count = const offset_of!(Slot, count),
    time = const offset_of!(Slot, time),
    power = const offset_of!(Listening, power),
    first = const offset_of!(Listening, first),
    intervals = const offset_of!(Listening, intervals),
    kept = const EDGES_KEPT,
    clock = sym interrupts::SHARED,
    milliseconds = const interrupts::MILLISECONDS_OFFSET,
    parts = const interrupts::PARTS_OFFSET,
);

#[inline(always)]
fn with_state<T>(work: impl FnOnce(&mut Listening) -> T) -> T {
    let state = &raw mut LISTENING;
    // SAFETY: interrupts are off, and no caller is inside another.
    atomically(|| work(unsafe { &mut *state }))
}

#[inline(always)]
pub fn listen(listener: Listener, number: u8, edge: Edge) -> Attempt {
    let (input, mask) = Pin::numbered(number).ok_or(Trouble::NO_SUCH_PIN)?.place();
    let (event, is_stop) = (FIRST_PIN_EVENT | number, edge == Edge::Never);
    let ignored = match edge {
        Edge::Falling => mask,
        Edge::Rising => 0,
        _ => u8::MAX,
    };
    let index = match listener {
        Listener::Event if SLOTS > EVENTS => {
            let own = find(|slot| slot.mask != 0 && slot.time[0] == event);
            let Some(index) = own.or_else(|| find(|slot| slot.mask == 0)) else {
                return if is_stop { Ok(()) } else { Err(Trouble::BOUNDS) };
            };
            index
        }
        Listener::Train(_) if EVENTS > TRAIN => TRAIN,
        _ => 0,
    };
    let mask = if is_stop { 0 } else { mask };
    with_state(|state| {
        if let Listener::Train(power) = listener {
            state.power = power;
        }
        if let Some(slot) = state.slots.get_mut(index) {
            let level = input.read() & mask;
            *slot = Slot { input, mask, level, ignored, count: 0, time: [event, 0, 0] };
        }
    });
    enable_interrupts();
    Ok(())
}

/// The first slot for events that is `wanted`.
#[inline(always)]
fn find(wanted: impl Fn(&Slot) -> bool) -> Option<usize> {
    (EVENTS..SLOTS).find(|&index| with_state(|state| state.slots.get(index).is_some_and(&wanted)))
}

#[inline(never)]
fn enable_interrupts() {
    let (mut masks, mut period) = ([0; 3], None);
    for index in 0..SLOTS {
        let (input, mask, power) =
            with_state(|state| (state.slots[index].input, state.slots[index].mask, state.power));
        match board::change_group(input.0).and_then(|group| masks.get_mut(group)) {
            Some(masks) => *masks |= mask,
            None if board::SAMPLER_VECTOR != 0 && mask != 0 => {
                let is_fine = index < TRAIN || index < EVENTS && power < 3;
                period = period.or(Some(if is_fine { QUICK } else { SLOW }));
            }
            None => {}
        }
    }
    MASKS.write(masks[0]);
    MASKS.plus(1).write(masks[1]);
    MASKS.plus(2).write(masks[2]);
    ENABLES.write(0b111);
    if board::SAMPLER_VECTOR != 0 {
        SAMPLER_MASK.write(0);
        if let Some(period) = period {
            SAMPLER.write(SAMPLER_SETTING[0]);
            SAMPLER.plus(1).write(SAMPLER_SETTING[1]);
            SAMPLER_TOP.write_word(period - 1);
            SAMPLER_COUNT.write_word(0);
            SAMPLER_MASK.write(AT_TOP);
        }
    }
}

#[inline(always)]
pub fn pulse_width() -> Option<u32> {
    // The handler no longer touches a slot whose second edge has come.
    let slot = with_state(|state| state.slots.first().map(|slot| (slot.count, slot.time)))?;
    let (2, [low, middle, high]) = slot else { return None };
    Some(u32::from_le_bytes([low, middle, high, 0]) * 4)
}

#[inline(always)]
pub fn next_interval() -> Option<u8> {
    with_state(|state| {
        let (slot, first) = (state.slots.get_mut(TRAIN)?, state.first);
        slot.count = slot.count.checked_sub(1)?;
        state.first = if first == EDGES_KEPT as u8 - 1 { 0 } else { first + 1 };
        state.intervals.get(usize::from(first)).copied()
    })
}

#[inline(always)]
pub fn next_event() -> Option<u8> {
    (EVENTS..SLOTS).find_map(|index| {
        with_state(|state| {
            let slot = state.slots.get_mut(index)?;
            slot.count = slot.count.checked_sub(1)?;
            Some(slot.time[0])
        })
    })
}

#[inline(always)]
pub fn release() {
    if SLOTS > 0 {
        with_state(|state| {
            state.slots.iter_mut().for_each(|slot| (slot.mask, slot.count) = (0, 0))
        });
        enable_interrupts();
    }
}
