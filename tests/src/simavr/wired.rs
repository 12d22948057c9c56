//! The simulator's devices, wired to an emulated board.

use std::sync::{Arc, Mutex, MutexGuard};

use smidge_cli::simulator::circuit::{Circuit, Drive, MICROSECOND, Medium, SpiClock, View};
use smidge_cli::simulator::stimulus::{self, Script};
use smidge_compiler::board::Board;
use xtask::avr::Arduino;
use xtask::avr::emulator::{Emulator, Models, Question};
use xtask::firmware::Target as _;

struct Bench {
    circuit: Circuit,
    script: Script,
}

/// Devices on an emulated board, and the script that works them.
#[derive(Clone)]
pub struct Wired(Arc<Mutex<Bench>>);

impl Wired {
    /// Wires the devices of the text `wiring` to `emulator`, and plays the text `stimulus` to them.
    /// That may only have events for devices; [`Emulator::drive_at`] works bare pins.
    #[track_caller]
    pub fn new(emulator: &mut Emulator, board: Arduino, wiring: &str, stimulus: &str) -> Self {
        Self::with_card(emulator, board, wiring, stimulus, None)
    }

    /// The same, with the image of the card that `wiring` has.
    #[track_caller]
    pub fn with_card(
        emulator: &mut Emulator,
        board: Arduino,
        wiring: &str,
        stimulus: &str,
        mut image: Option<Box<dyn Medium>>,
    ) -> Self {
        let board = Board::named(board.name()).expect("an Arduino is a built-in board");
        let mut circuit = Circuit::default();
        let mut open = |_: &str| image.take().ok_or("no image was given".into());
        circuit.wire(wiring, &board, &mut open).expect("the wiring is right");
        let script =
            stimulus::parse(stimulus, &board, &mut circuit).expect("the stimulus is right");
        let pins = circuit.pins().collect();
        let has_i2c = circuit.parts().iter().any(|part| part.address.is_some());
        let wired = Self(Arc::new(Mutex::new(Bench { circuit, script })));
        emulator.wire(pins, has_i2c, wired.clone()).expect("the harness takes the models");
        wired
    }

    /// What the device called `name` showed when the chip last did something, or last began to run.
    #[track_caller]
    pub fn view(&self, name: &str) -> View {
        let circuit = &self.bench().circuit;
        circuit.parts()[circuit.find(name).expect("there is such a device")].view()
    }

    /// What the devices have complained of.
    pub fn complaints(&self) -> Vec<String> {
        self.bench().circuit.complaints().iter().map(ToString::to_string).collect()
    }

    /// Does `work` with the circuit, such as to change a reading.
    pub fn with<T>(&self, work: impl FnOnce(&mut Circuit) -> T) -> T {
        work(&mut self.bench().circuit)
    }

    fn bench(&self) -> MutexGuard<'_, Bench> {
        self.0.lock().expect("no model has panicked")
    }
}

impl Models for Wired {
    fn answer(&mut self, time: u64, question: Question) -> u8 {
        let Bench { circuit, script } = &mut *self.bench();
        assert_eq!(script.due(time / MICROSECOND, circuit), [], "events are for devices only");
        circuit.advance(time);
        // The harness asks for levels, and has no use for the edges.
        circuit.take_edges();
        match question {
            Question::Poll => 0,
            Question::Pin(pin, level) => {
                let output = |high| if high { Drive::High } else { Drive::Low };
                circuit.chip_drives(time, pin, level.map_or(Drive::Released, output));
                0
            }
            Question::I2cStart(byte, hertz) => {
                circuit.i2c_start(time, byte >> 1, byte & 1 == 1, hertz).into()
            }
            Question::I2cWrite(byte) => circuit.i2c_write(time, byte).into(),
            Question::I2cRead => circuit.i2c_read(time),
            Question::Spi(byte, hertz, mode) => circuit.spi(time, byte, SpiClock { hertz, mode }),
        }
    }

    fn level(&self, pin: u8) -> Option<bool> {
        self.bench().circuit.level(pin)
    }

    fn next_time(&self) -> Option<u64> {
        let Bench { circuit, script } = &*self.bench();
        let scripted = script.next_time().map(|time| time * MICROSECOND);
        scripted.into_iter().chain(circuit.next_time()).min()
    }
}
