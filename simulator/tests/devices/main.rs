//! Each model, driven directly as a chip would drive it, within its data sheet and outside it.

mod card;
mod displays;
mod motion;
mod one_wire;
mod pulses;
mod registers;

use smidge_compiler::board::Board;
use smidge_simulator::circuit::{Circuit, Drive, MICROSECOND, Medium, SECOND, Time, View};
use smidge_simulator::stimulus;

/// Blocks in the image of a card.
const BLOCKS: usize = 2048;

/// A circuit and the chip's clock.
struct Bench {
    circuit: Circuit,
    now: Time,
}

impl Bench {
    /// The devices of `wiring`, at the moment that they get power.
    fn cold(wiring: &str) -> Self {
        let mut circuit = Circuit::default();
        let image = (0..BLOCKS * 512).map(|at| (at / 512) as u8);
        let mut open = |_: &str| Ok(Box::new(Vec::from_iter(image.clone())) as Box<dyn Medium>);
        circuit.wire(wiring, &Board::named("mega").unwrap(), &mut open).unwrap();
        Self { circuit, now: 0 }
    }

    /// The same, a second later.
    fn new(wiring: &str) -> Self {
        let mut bench = Self::cold(wiring);
        bench.wait(SECOND);
        bench.circuit.take_edges();
        bench
    }

    fn wait(&mut self, time: Time) {
        self.now += time;
        self.circuit.advance(self.now);
    }

    /// Does this with `pin`, and then waits.
    fn drive(&mut self, pin: u8, drive: Drive, time: Time) {
        self.circuit.chip_drives(self.now, pin, drive);
        self.wait(time);
    }

    fn set(&mut self, pin: u8, high: bool, time: Time) {
        self.drive(pin, if high { Drive::High } else { Drive::Low }, time);
    }

    /// Plays one event of a stimulus file now.
    fn event(&mut self, event: &str) {
        let board = Board::named("mega").unwrap();
        let mut script = stimulus::parse(&format!("0 {event}"), &board, &mut self.circuit).unwrap();
        script.due(0, &mut self.circuit);
    }

    /// The microseconds between the devices' edges, as far as those come within `time`.
    fn widths(&mut self, time: Time) -> Vec<Time> {
        self.wait(time);
        let edges = self.circuit.take_edges();
        edges.windows(2).map(|pair| (pair[1].time - pair[0].time) / MICROSECOND).collect()
    }

    /// An I2C transfer at 100 kHz, if it is acknowledged.
    fn i2c(&mut self, address: u8, bytes: &[u8], count: usize) -> Option<Vec<u8>> {
        self.circuit.i2c_start(self.now, address, false, 100_000).then_some(())?;
        for &byte in bytes {
            self.wait(90 * MICROSECOND);
            assert!(self.circuit.i2c_write(self.now, byte));
        }
        assert!(count == 0 || self.circuit.i2c_start(self.now, address, true, 100_000));
        Some((0..count).map(|_| self.circuit.i2c_read(self.now)).collect())
    }

    fn view(&self) -> View {
        self.circuit.parts()[0].view()
    }

    /// Asserts that these are all the complaints so far.
    #[track_caller]
    fn has_complained(&self, expected: &[&str]) {
        let complaints = self.circuit.complaints().iter();
        assert_eq!(complaints.map(|it| it.message.as_str()).collect::<Vec<_>>(), expected);
    }
}
