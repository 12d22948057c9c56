//! The I2C bus as its master, at 400 kHz. No wait is unbounded, so a stuck bus is an error.

use embedded_hal::i2c::{self, ErrorKind, ErrorType, Operation};
use smidge_vm::hal::Mode;
use smidge_vm::rom;

use crate::io::Register;
use crate::pins;
use crate::{HERTZ, board};

const BIT_RATE: Register = Register(0xb8);
const STATUS: Register = Register(0xb9);
const DATA: Register = Register(0xbb);
const CONTROL: Register = Register(0xbc);

const ENABLE: u8 = 1 << 2;
const STOP: u8 = 1 << 4;
const START: u8 = 1 << 5;
const ACKNOWLEDGE: u8 = 1 << 6;
const DONE: u8 = 1 << 7;

rom! {
    /// Whether each status, divided by eight, means success. The others say that the bus was lost,
    /// or that an address or a byte was not acknowledged.
    static SUCCESSES: [bool; 12] =
        [false, true, true, true, false, true, false, false, true, false, true, true];
}

/// How often to look at the bus before giving up: for about 100 µs, or four times a byte's time.
const PATIENCE: u8 = 255;
const LOOKS_IN_A_BYTE: u8 = 36;

/// The bus.
pub struct I2c;

impl ErrorType for I2c {
    type Error = ErrorKind;
}

impl i2c::I2c for I2c {
    #[inline(always)]
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        for pin in board::I2C_PINS {
            pins::set_mode(pin, Mode::InputPullup);
        }
        BIT_RATE.write(((HERTZ / 400_000 - 16) / 2) as u8);
        let succeeded = operations.iter_mut().all(|operation| perform(address, operation));
        CONTROL.write(DONE | ENABLE | STOP);
        wait_while(STOP, STOP);
        release();
        if succeeded { Ok(()) } else { Err(ErrorKind::Other) }
    }
}

/// Gives the pins back to their port, which also clears a stuck transfer.
#[inline(always)]
fn release() {
    CONTROL.write(0);
}

/// Each operation opens with a start, so adjacent ones must differ in direction, as the SVC's do.
#[inline(always)]
fn perform(address: u8, operation: &mut Operation) -> bool {
    let is_read = matches!(operation, Operation::Read(_));
    act(START)
        && send(address << 1 | u8::from(is_read))
        && match operation {
            Operation::Write(bytes) => bytes.iter().all(|&byte| send(byte)),
            Operation::Read(bytes) => {
                let mut left = bytes.len() as u8;
                bytes.iter_mut().all(|byte| {
                    left = left.wrapping_sub(1);
                    let received = act(if left == 0 { 0 } else { ACKNOWLEDGE });
                    *byte = DATA.read();
                    received
                })
            }
        }
}

#[inline(always)]
fn send(byte: u8) -> bool {
    DATA.write(byte);
    act(0)
}

/// Has the bus do its next thing, and says whether that went well.
#[inline(never)]
fn act(bits: u8) -> bool {
    CONTROL.write(DONE | ENABLE | bits);
    // A byte takes longer than this on any bus. simavr says "done" before its status is ready.
    for _ in 0..LOOKS_IN_A_BYTE {
        CONTROL.read();
    }
    wait_while(DONE, 0) && SUCCESSES.get((STATUS.read() / 8).into()) == Some(true)
}

#[inline(never)]
fn wait_while(bit: u8, value: u8) -> bool {
    let mut patience = PATIENCE;
    while CONTROL.read() & bit == value && patience > 0 {
        patience -= 1;
    }
    patience > 0
}
