//! Printing on the console, a character at a time and never waiting for room.

use smidge_bytecode::instruction::Action;
use smidge_bytecode::{FaultCode, Kind};

use super::long;
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::has;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::word::{Integer, Word};

/// Budget units for a character, and again for each division that finds a digit.
const COST: u8 = 32;

/// The progress at which five digits are left to print. A small integer of 16 bits has no more, so
/// printing one skips to here.
const AT_FIFTH_LAST_DIGIT: usize = 7;

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn print<H: Host, X: Accelerator<W, C>>(&mut self, host: &mut H) -> Attempt {
        let mut value = self.acc();
        if self.is(value, Kind::Symbol) && has!(H, DATA) {
            value = self.item(value, 0);
        }
        let kind = self.kind(value);
        let count = match self.instruction.action {
            Action::WriteText => self.instruction.last,
            Action::Write if self.is_long::<H>(value) => 1 + usize::from(long::DIGITS),
            Action::Write if kind == Kind::Integer as u8 => 1 + usize::from(W::Integer::DIGITS),
            Action::Write if !has!(H, DATA) => return Err(FaultCode::NOT_AN_INTEGER.into()),
            Action::Write if kind != Kind::Character as u8 => {
                self.expect(value, Kind::String as u8)?;
                self.length(value)
            }
            _ => 1,
        };
        loop {
            self.flush(host)?;
            if !self.next_item(count)? {
                return Ok(());
            }
            let index = self.item_index();
            self.charge(COST);
            match self.instruction.action {
                Action::WriteText => {
                    self.queue(self.byte(self.instruction.first.wrapping_add(index)))
                }
                Action::Newline => self.queue(b'\n'),
                _ if self.is_long::<H>(value) => match self.long_character::<X>(index as u8) {
                    0 => {}
                    character => self.queue(character),
                },
                _ if kind == Kind::Integer as u8 || !has!(H, DATA) => {
                    self.queue_digit(self.bits(value), index as u8)
                }
                _ => {
                    let character =
                        if kind == Kind::Character as u8 { value } else { self.item(value, index) };
                    self.queue_utf8(self.bits(character).low_32() as u32);
                }
            }
        }
    }

    /// Puts a byte in front of those that are still to be sent.
    #[cfg_attr(target_os = "none", inline(never))]
    fn queue(&mut self, byte: u8) {
        if let Some(place) = self.state.unsent.get_mut(usize::from(self.state.unsent_count)) {
            *place = byte;
            self.state.unsent_count += 1;
        }
    }

    fn flush(&mut self, host: &mut impl Host) -> Attempt {
        while let Some(&byte) =
            self.state.unsent.get(usize::from(self.state.unsent_count.wrapping_sub(1)))
        {
            if !host.write(byte) {
                return Err(Failure::BUSY);
            }
            self.state.unsent_count -= 1;
        }
        Ok(())
    }

    fn queue_utf8(&mut self, mut code: u32) {
        // The leading byte's marker grows by a bit for each byte that follows it.
        let (mut marker, mut limit) = (0u8, 0x80u8);
        while code >= limit.into() && limit > 0 {
            self.queue(0x80 | code as u8 & 0x3f);
            code >>= 6;
            marker = marker >> 1 | 0xc0;
            limit = (!marker >> 1) + 1;
        }
        self.queue(marker | code as u8);
    }

    /// Queues the sign at position 0, and later the digits, unless they are leading zeros.
    #[cfg_attr(target_os = "none", inline(never))]
    fn queue_digit(&mut self, number: W::Integer, position: u8) {
        let zero = W::Integer::ZERO;
        if position == 0 {
            if W::BITS == 16 && self.acc().is_small() {
                self.state.progress = AT_FIFTH_LAST_DIGIT;
            }
            if number < zero {
                self.queue(b'-');
            }
            return;
        }
        let ten = W::Integer::from(10);
        let power = (position..W::Integer::DIGITS)
            .fold(W::Integer::from(1), |power, _| power.wrapping_mul(ten));
        let leading = number.divide_magnitudes(power);
        self.charge(2 * COST);
        if leading != zero || position == W::Integer::DIGITS {
            let tens = leading.divide_magnitudes(ten).low_32() as u8;
            self.queue(b'0' + (leading.low_32() as u8).wrapping_sub(tens.wrapping_mul(10)));
        }
    }
}
