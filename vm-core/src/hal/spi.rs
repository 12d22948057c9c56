//! An SPI bus for a driver that can only exchange one byte for another.

use embedded_hal::spi::{Error, ErrorType, SpiBus};

/// The [`SpiBus`] made of a function that sends a byte and gives the one received meanwhile.
#[derive(Debug)]
pub struct BytewiseSpi<F>(pub F);

impl<E: Error, F: FnMut(u8) -> Result<u8, E>> ErrorType for BytewiseSpi<F> {
    type Error = E;
}

impl<E: Error, F: FnMut(u8) -> Result<u8, E>> SpiBus for BytewiseSpi<F> {
    fn read(&mut self, received: &mut [u8]) -> Result<(), E> {
        self.transfer(received, &[])
    }

    fn write(&mut self, sent: &[u8]) -> Result<(), E> {
        self.transfer(&mut [], sent)
    }

    fn transfer(&mut self, received: &mut [u8], sent: &[u8]) -> Result<(), E> {
        for index in 0..received.len().max(sent.len()) {
            let answer = self.0(sent.get(index).copied().unwrap_or(0))?;
            received.get_mut(index).into_iter().for_each(|byte| *byte = answer);
        }
        Ok(())
    }

    #[inline(always)]
    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), E> {
        for byte in bytes {
            *byte = self.0(*byte)?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), E> {
        Ok(())
    }
}
