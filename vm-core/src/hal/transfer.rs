//! `i2c-transfer`, spread over steps: the bytes are gathered, moved in a step of their own, since
//! the bus cannot wait, and handed back.

use embedded_hal::i2c::{I2c, Operation};

use super::Chip;
use crate::{Call, Failure, FaultCode};

/// The most bytes that one transfer writes and reads together: on an AVR they fill a step.
pub const I2C_BYTES: usize = 28;

/// Budget units for copying a byte to or from an argument.
const BYTE_COST: u8 = 66;

/// The transfer under way. No other can begin, since no handler runs until this one is done.
#[derive(Debug, Default)]
pub struct Transfer {
    address: u8,
    sent: u8,
    /// The bytes sent and those wanted.
    total: u8,
    bytes: [u8; I2C_BYTES],
}

impl Transfer {
    /// The call's progress counts each byte sent, a pause, the bus, and each byte wanted.
    #[inline(always)]
    pub fn advance(&mut self, chip: &mut impl Chip, call: &mut impl Call) -> Result<(), Failure> {
        if *call.progress() == 0 {
            let sent = call.length(1)?;
            let total = sent.wrapping_add(call.length(2)?);
            if total > I2C_BYTES {
                return Err(FaultCode::BOUNDS.into());
            }
            (self.address, self.sent, self.total) = (call.byte(0)?, sent as u8, total as u8);
            if self.address > 127 {
                return Err(FaultCode::BOUNDS.into());
            }
        }
        while call.fuel() > 0 {
            call.charge(BYTE_COST);
            let position = *call.progress() as u8;
            *call.progress() = position.wrapping_add(1).into();
            if position < self.sent {
                self.gather(call, position.into())?;
                continue;
            }
            let index = position.wrapping_sub(2);
            match position - self.sent {
                0 => break,
                1 if self.use_bus(chip) => break,
                1 => return Err(FaultCode::NO_ANSWER.into()),
                _ if index >= self.total => return Ok(()),
                after => {
                    let byte = self.bytes.get(usize::from(index)).copied().unwrap_or(0);
                    call.set_item(2, (after - 2).into(), byte.into())?;
                }
            }
        }
        Err(Failure::BUSY)
    }

    #[inline(always)]
    fn gather(&mut self, call: &impl Call, index: usize) -> Result<(), Failure> {
        let byte = u8::try_from(call.item(1, index)?).ok();
        let place = self.bytes.get_mut(index).zip(byte);
        place.map(|(place, byte)| *place = byte).ok_or(FaultCode::BOUNDS.into())
    }

    #[inline(never)]
    fn use_bus(&mut self, chip: &mut impl Chip) -> bool {
        let bytes = self.bytes.get_mut(..self.total.into());
        let Some((output, input)) =
            bytes.and_then(|all| all.split_at_mut_checked(self.sent.into()))
        else {
            return false;
        };
        let operations = &mut [Operation::Write(output), Operation::Read(input)];
        let operations = match self.sent {
            all if all == self.total => &mut operations[..1],
            0 => &mut operations[1..],
            _ => operations,
        };
        chip.i2c().is_some_and(|mut bus| bus.transaction(self.address, operations).is_ok())
    }
}
