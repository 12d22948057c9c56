//! The SVCs of signals: their arguments checked, and their work handed to the chip.

use embedded_hal::spi::SpiBus;
use smidge_bytecode::standard::Svc;

use super::{BitTimes, Listener, WireSlot};
use crate::hal::services::{BAUDS, Served, answer, edge, number, short, within};
use crate::hal::{Chip, give};
use crate::{Call, Failure, FaultCode, has};

const LOWEST_TONE: u16 = 31;
const HIGHEST_TONE: u16 = 40_000;

/// A *moment* is a reading of the clock in microseconds with only these bits, which every VM holds
/// without allocating.
const MOMENT: u16 = (1 << 14) - 1;
/// A moment that seems further ahead than this has passed.
const FURTHEST: u16 = 6000;
/// The most microseconds that are waited within a step.
const LONGEST_SPIN: u16 = 200;
/// A shorter wait cannot hide the time between two steps.
const STEP_GAP: u16 = 120;

/// Budget units for a byte of a block on the SPI bus.
const SPI_BYTE_COST: u8 = 12;

#[inline(always)]
pub fn tone(chip: &mut impl Chip, call: &mut impl Call) -> Served {
    let (milliseconds, hertz) = (short(call, 2, u16::MAX)?, short(call, 1, HIGHEST_TONE)?);
    within(hertz == 0 || hertz >= LOWEST_TONE)?;
    Ok(chip.tone(number(call)?, hertz, milliseconds)?)
}

/// The first argument, of which a wait needs no more.
#[inline(never)]
fn low_bits(call: &impl Call) -> Served<u16> {
    Ok(call.integer(0)? as u16)
}

/// Gives the moment that lies the argument's microseconds ahead.
#[inline(always)]
pub fn moment(chip: &mut impl Chip, call: &mut impl Call) -> Served<u16> {
    // Reading the clock here and for the wait makes the two calls' ends longer than one plain call.
    let ahead = low_bits(call)?.wrapping_sub(chip.call_time() + chip.call_time() / 4);
    Ok(ahead.wrapping_add(chip.microseconds() as u16) & MOMENT)
}

/// Waits for a number of microseconds, or until a moment.
#[inline(always)]
pub fn pause(chip: &mut impl Chip, svc: Svc, call: &mut impl Call) -> Served {
    let mut left = low_bits(call)?;
    if svc == Svc::PAUSE_UNTIL {
        left = left.wrapping_sub(chip.microseconds() as u16) & MOMENT;
        // Better that the step ends now, while there is time to spare, than just after the wait.
        let can_spin = if call.fuel() < 250 { STEP_GAP } else { LONGEST_SPIN };
        if (can_spin..FURTHEST).contains(&left) {
            return Err(Failure::BUSY);
        }
    } else {
        left = left.wrapping_sub(chip.call_time());
    }
    if (1..=LONGEST_SPIN).contains(&left) {
        chip.pause(left);
        call.charge(left as u8 / 2);
    }
    Ok(())
}

#[inline(always)]
pub fn listen<C: Chip>(chip: &mut C, svc: Svc, call: &mut impl Call) -> Served {
    let listener = match svc {
        Svc::RECORD_EDGES if has!(C, CAPTURE) => Listener::Train(short(call, 2, 7)? as u8),
        Svc::WATCH_PIN if has!(C, PIN_EVENTS) => Listener::Event,
        _ => Listener::Pulse,
    };
    let edge = edge(call)?;
    Ok(chip.listen(listener, number(call)?, edge)?)
}

/// Gives the value, or -1 if there is none.
#[inline(always)]
pub fn give_if_any(call: &mut impl Call, value: Option<impl Into<u32>>) -> Served {
    give(call, value.map_or(u32::MAX, Into::into))
}

#[inline(always)]
pub fn send_bits(chip: &mut impl Chip, call: &mut impl Call) -> Served {
    let mut times = [0; 4];
    for (time, argument) in times.iter_mut().zip(2..) {
        *time = short(call, argument, u16::MAX)?;
    }
    let times = BitTimes { zero: [times[0], times[1]], one: [times[2], times[3]] };
    call.charge(u8::MAX);
    let bytes = call.bytes(1)?;
    Ok(chip.send_bits(number(call)?, bytes, times)?)
}

#[inline(always)]
pub fn one_wire(chip: &mut impl Chip, call: &mut impl Call) -> Served<u16> {
    let slot = match short(call, 1, 2)? as u8 {
        0 => WireSlot::Zero,
        1 => WireSlot::One,
        _ => {
            call.charge(u8::MAX);
            WireSlot::Reset
        }
    };
    Ok(chip.one_wire(number(call)?, slot)?.into())
}

#[inline(always)]
pub fn set_spi(chip: &mut impl Chip, call: &mut impl Call) -> Served {
    let (mode, hertz) = (short(call, 1, 3)? as u8, call.integer(0)?);
    within(hertz > 0)?;
    Ok(chip.set_spi(hertz.cast_unsigned(), mode)?)
}

/// The call's progress counts the bytes that are done.
#[inline(always)]
pub fn spi_block(chip: &mut impl Chip, call: &mut impl Call) -> Served {
    let (sent, wanted) = (call.length(0)?, call.length(1)?);
    let mut bus = chip.spi().ok_or(FaultCode::UNSUPPORTED)?;
    loop {
        let index = *call.progress();
        if index >= sent.max(wanted) {
            return Ok(());
        }
        let item = if index < sent { call.item(0, index)? } else { 0xff };
        let mut byte = [u8::try_from(item).or(Err(FaultCode::BOUNDS))?];
        answer(bus.transfer_in_place(&mut byte).and_then(|()| bus.flush()))?;
        if index < wanted {
            call.set_item(1, index, byte[0].into())?;
        }
        *call.progress() = index + 1;
        call.charge(SPI_BYTE_COST);
        if call.fuel() <= 0 {
            return Err(Failure::BUSY);
        }
    }
}

#[inline(always)]
pub fn use_uart(chip: &mut impl Chip, svc: Svc, call: &mut impl Call) -> Served {
    match svc {
        Svc::UART_BEGIN => {
            let baud = call.integer(1)?.cast_unsigned();
            within(BAUDS.contains(&baud))?;
            Ok(chip.uart_begin(number(call)?, baud)?)
        }
        Svc::UART_WRITE => {
            let byte = call.byte(1)?;
            Ok(chip.uart_write(number(call)?, byte)?)
        }
        _ => {
            let byte = chip.uart_read(number(call)?)?;
            give_if_any(call, byte)
        }
    }
}
