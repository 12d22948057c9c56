//! `i2c-transfer`: a byte at a time and across steps, or all at once on an embedded-hal bus.

use super::{Chip, Trouble};
use crate::{Call, Failure, FaultCode};

/// The most bytes that one transfer on [`Chip::i2c`] writes and reads together. They lie on the
/// native stack. With [`Chip::i2c_step`] there is no limit.
pub const I2C_BYTES: usize = if usize::BITS == 16 { 64 } else { 260 };

/// Budget units for a byte: copying it, and its 90 µs on the wire.
const BYTE_COST: u8 = 90;

/// The milliseconds for which a device may stretch the clock.
const PATIENCE: u16 = 250;

/// One thing to do on an I2C bus. A transfer is a message that writes, one that reads or both, and
/// then `Stop`. A message is `Start`, `Address` and its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum I2cStep {
    /// Sends a start, or a repeated one. If a device holds the data line low while the bus is idle,
    /// the clock is first pulsed until it lets go.
    Start,
    /// Sends this byte: the address, and in its lowest bit whether the message reads.
    Address(u8),
    /// Sends a byte.
    Write(u8),
    /// Receives a byte. This many follow it, or 255 if more; the last is not acknowledged.
    Read(u8),
    /// Sends a stop if the bus allows, and lets go of it without waiting longer. This also follows
    /// any trouble.
    Stop,
}

/// The transfer under way. No other can begin, since no handler runs until this one is done.
#[derive(Debug, Default)]
pub struct Transfer {
    /// The chip has answered the current step with [`Trouble::NOT_YET`].
    is_begun: bool,
    /// The clock's low bits when that step began.
    since: u16,
}

impl Transfer {
    #[inline(always)]
    pub fn advance<C: Chip>(&mut self, chip: &mut C, call: &mut impl Call) -> Result<(), Failure> {
        let (sent, wanted, address) = (call.length(1)?, call.length(2)?, call.byte(0)?);
        if address > 127 {
            return Err(FaultCode::BOUNDS.into());
        }
        if !C::HAS_I2C_STEPS {
            return all_at_once(chip, call, address);
        }
        if *call.progress() == 0 {
            self.is_begun = false;
            *call.progress() = if sent == 0 && wanted > 0 { 3 } else { 1 };
        }
        let result = self.take_steps(chip, call, address << 1, sent, wanted);
        if result != Err(Failure::BUSY) {
            _ = chip.i2c_step(I2cStep::Stop, false);
        }
        result
    }

    /// The call's progress numbers the steps of both messages, from 1.
    #[inline(always)]
    fn take_steps(
        &mut self,
        chip: &mut impl Chip,
        call: &mut impl Call,
        address: u8,
        sent: usize,
        wanted: usize,
    ) -> Result<(), Failure> {
        while call.fuel() > 0 {
            call.charge(BYTE_COST);
            let position = call.progress().wrapping_sub(1);
            let in_second = position.checked_sub(sent.wrapping_add(2));
            let (reads, place) = (in_second.is_some(), in_second.unwrap_or(position));
            let index = place.wrapping_sub(2);
            let step = match place {
                _ if reads && (wanted == 0 || index == wanted) => return Ok(()),
                0 => I2cStep::Start,
                1 => I2cStep::Address(address | u8::from(reads)),
                _ if reads => I2cStep::Read(wanted.wrapping_sub(index + 1).min(255) as u8),
                _ => I2cStep::Write(byte_to_send(call, index)?),
            };
            let (now, is_begun) = (chip.milliseconds() as u16, core::mem::take(&mut self.is_begun));
            if !is_begun {
                self.since = now;
            }
            match chip.i2c_step(step, is_begun) {
                Err(Trouble::NOT_YET) if now.wrapping_sub(self.since) <= PATIENCE => {
                    self.is_begun = true;
                    break;
                }
                // The address is the value that the fault shows.
                Err(_) => return call.byte(0).and(Err(FaultCode::NO_ANSWER.into())),
                Ok(byte) if matches!(step, I2cStep::Read(_)) => {
                    call.set_item(2, index, byte.into())?
                }
                Ok(_) => {}
            }
            *call.progress() = position.wrapping_add(2);
        }
        Err(Failure::BUSY)
    }
}

#[inline(always)]
fn byte_to_send(call: &impl Call, index: usize) -> Result<u8, Failure> {
    Ok(u8::try_from(call.item(1, index)?).or(Err(FaultCode::BOUNDS))?)
}

#[inline(never)]
fn all_at_once(chip: &mut impl Chip, call: &mut impl Call, address: u8) -> Result<(), Failure> {
    // On an AVR a function with so large a frame reaches its own variables only at great cost.
    exchange(chip, call, address, &mut [0; I2C_BYTES])
}

#[inline(never)]
fn exchange(
    chip: &mut impl Chip,
    call: &mut impl Call,
    address: u8,
    bytes: &mut [u8; I2C_BYTES],
) -> Result<(), Failure> {
    let (sent, wanted) = (call.length(1)?, call.length(2)?);
    let all = bytes.get_mut(..sent.wrapping_add(wanted));
    let (output, input) =
        all.and_then(|it| it.split_at_mut_checked(sent)).ok_or(FaultCode::BOUNDS)?;
    for (index, byte) in output.iter_mut().enumerate() {
        *byte = byte_to_send(call, index)?;
    }
    call.charge(u8::MAX);
    if !chip.i2c_exchange(address, output, input) {
        return call.byte(0).and(Err(FaultCode::NO_ANSWER.into()));
    }
    input.iter().enumerate().try_for_each(|(index, &byte)| call.set_item(2, index, byte.into()))
}
