//! What only the emulated Pico can show, all over its USB port. Its I2C driver and its record of
//! edges and faults are those of the other Cortex-M boards too.

mod buses;
mod pins;
mod power;
mod signals;
mod usb;

use smidge_tests::command::Outcome;
use smidge_tests::emulated::{Desk, Emulator};
use xtask::arm::pico;

/// A Pico with the stock firmware, and a desk beside it.
struct Bench {
    board: pico::Emulator,
    desk: Desk,
}

impl Bench {
    fn new() -> Self {
        let (Emulator::Pico(board), desk) = Emulator::start("pico") else { unreachable!() };
        Self { board, desk }
    }

    #[track_caller]
    fn ask(&mut self, command: &str) -> String {
        self.board.ask(command).unwrap()
    }

    #[track_caller]
    fn number(&mut self, command: &str) -> u32 {
        self.ask(command).parse().unwrap()
    }

    /// Uploads `source`, which may use any SVC, and follows it to its end.
    fn run(&self, source: &str) -> Outcome {
        self.desk.upload(&with_imports(source), "--monitor")
    }

    /// Waits until the chip's clock has moved on that far.
    fn wait(&mut self, milliseconds: u32) {
        let end = self.number("milliseconds") + milliseconds;
        while self.number("milliseconds") < end {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    }
}

fn with_imports(source: &str) -> String {
    format!(
        "(import (scheme base) (scheme write) (scheme process-context) (smidge board)
           (only (smidge primitives) %servo-pulse %i2c-speed %count-edges %edge-count %edge-time
             %watchdog))
         {source}"
    )
}
