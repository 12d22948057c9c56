//! Things wired to the simulated board: they see what it does and feed it inputs. Times are
//! microseconds of virtual time.

use smidge_compiler::board::{Reply, Sample};

use crate::inspect::Usage;

/// What is on a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// High or low, whoever drives it. Every pin starts low.
    Level(bool),
    /// PWM with this duty out of 255.
    Duty(u8),
    /// A servo's pulse of this many microseconds.
    Pulse(u16),
    /// A square wave of this many hertz.
    Tone(u16),
}

/// Something that the world does to the board. One that names what the board lacks is ignored.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Drives a pin high or low, or lets it go.
    Pin(u8, Option<bool>),
    /// Sets an ADC channel, from 0 to 1023.
    Analog(u8, u16),
    /// Sends bytes to the UART.
    Serial(Vec<u8>),
    /// Sends bytes to the further UART that has this number.
    Uart(u8, Vec<u8>),
    /// Sets the board's own register that has this index.
    Register(u8, Sample),
    /// Has the next call of the board's own SVC that has this index put these in its buffer.
    Fill(u8, Vec<Sample>),
    /// Calls the procedure in this callback slot with these arguments.
    Call(u8, Vec<Reply>),
    /// Ends the run as if its time were up.
    Stop,
}

/// A model, a recorder or a source of inputs.
pub trait Attachment {
    /// The signal on a pin has changed.
    fn pin_changed(&mut self, _time: u64, _pin: u8, _signal: Signal) {}

    /// The program sent a byte on the UART.
    fn output(&mut self, _time: u64, _byte: u8) {}

    /// A byte on the SPI bus. Gives the byte that this device sends back, if it does.
    fn spi(&mut self, _time: u64, _byte: u8) -> Option<u8> {
        None
    }

    /// When [`Attachment::advance`] must next be called. Neither code nor sleep runs past it.
    fn next_time(&self) -> Option<u64> {
        None
    }

    /// Called before every step: gives the inputs that are due by `time`.
    fn advance(&mut self, _time: u64, _memory: Usage) -> Vec<Input> {
        Vec::new()
    }

    /// Whether it may yet send to the UART, so that the end of stdin is not the end of input.
    fn will_send(&self) -> bool {
        false
    }

    /// Whether it may yet call a callback, so that the program's end is not the end of the run.
    fn will_call(&self) -> bool {
        false
    }

    /// The run is over, however it ended.
    fn finish(&mut self, _time: u64) -> anyhow::Result<()> {
        Ok(())
    }
}
