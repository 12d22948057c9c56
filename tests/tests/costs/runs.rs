//! One image's time in a board's emulator, and its time and terms in the simulator.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use smidge_cli::simulator::{Attachment, Program, Setup, Simulator};
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Options, compile_file};
use smidge_link::Edition;
use smidge_tests::simavr::{self, Arduino, MEGA, SECOND, UNO, Variant};
use smidge_vm::store;
use xtask::arm::{CortexM, MICROBIT, STM32F405, counter};
use xtask::firmware;

/// A board that has an emulator.
pub struct Target {
    pub board: Board,
    emulator: Emulator,
    /// The edition of its firmware, unless that is the stock one.
    edition: Option<Edition>,
    /// How many of the emulator's cycles or instructions take a millisecond.
    pub pace: u32,
}

#[derive(Clone, Copy)]
enum Emulator {
    Simavr(Arduino),
    Qemu(&'static CortexM),
}

impl Target {
    pub fn named(name: &str) -> Self {
        // QEMU counts no cycles, so a Cortex-M is taken to need three for two instructions.
        let (emulator, pace) = match name {
            "uno" => (Emulator::Simavr(UNO), 16_000),
            "mega" => (Emulator::Simavr(MEGA), 16_000),
            "microbit" => (Emulator::Qemu(&MICROBIT), 16_000 * 2 / 3),
            "stm32f405" => (Emulator::Qemu(&STM32F405), 168_000 * 2 / 3),
            _ => panic!("{name} has no costs"),
        };
        Self { board: Board::named(name).unwrap(), emulator, edition: None, pace }
    }

    /// The same board with each other edition of its firmware.
    pub fn editions(&self) -> impl Iterator<Item = Self> {
        let others = Edition::all(&self.board).into_iter().filter(|edition| edition.in_flash);
        others.map(|edition| Self { board: edition.board.clone(), edition: Some(edition), ..*self })
    }

    /// What to call it in a report.
    pub fn title(&self) -> String {
        let edition = self.edition.as_ref().map(|edition| format!(" `{}`", edition.name));
        format!("{}{}", self.board.name, edition.unwrap_or_default())
    }

    pub fn is_avr(&self) -> bool {
        matches!(self.emulator, Emulator::Simavr(_))
    }

    /// The image of the program at `path`, unless the firmware cannot store or run it.
    pub fn compile(&self, path: &Path, in_place: bool) -> Option<Vec<u8>> {
        let mut options = Options::new(self.board.clone()).with_beyond_store(true);
        options.in_place = in_place;
        let mut context = Context::new(options);
        let image = compile_file(path, &mut context).ok()?.image;
        let runs = Program::from_image(image.clone()).unwrap().check_needs(&self.board).is_ok();
        (runs && image.len() <= self.board.image).then_some(image)
    }

    /// The cycles or instructions that the work of `image` takes.
    pub fn emulate(&self, image: &[u8], ends: Ends) -> f64 {
        let stored: Vec<_> = store::contents(image).collect();
        match self.emulator {
            Emulator::Simavr(board) => {
                let mut chip = match &self.edition {
                    Some(edition) => simavr::uploaded(board, edition, image),
                    None => simavr::boot(board, Variant::Stock, &stored),
                };
                chip.run_until_lines(60 * SECOND, 2).unwrap();
                let log = chip.log();
                assert!(!log.text().contains("\nfault"), "{}", log.text());
                let sent: Vec<_> = log.uart.iter().map(|it| (it.cycle, it.byte)).collect();
                ends.between(&sent) as f64
            }
            Emulator::Qemu(board) => {
                let elf = firmware::build(board, Variant::Stock).unwrap();
                counter::count(board, &elf, &stored).unwrap().instructions as f64
            }
        }
    }

    fn start(&self, image: &[u8], budget: Option<usize>) -> (Simulator, Sent) {
        let sent = Sent::default();
        let setup = Setup { budget, attachments: vec![Box::new(sent.clone())], ..Setup::default() };
        let program = Program::from_image(image.into()).unwrap();
        (Simulator::new(&program, &self.board, setup).unwrap(), sent)
    }

    /// The simulator's time between a benchmark's two lines, in the emulator's unit.
    pub fn simulate(&self, image: &[u8]) -> f64 {
        let (mut simulator, sent) = self.start(image, None);
        simulator.run().unwrap();
        let microseconds = Ends::AtNextByte.between(&sent.0.borrow());
        microseconds as f64 * f64::from(self.pace) / 1000.0
    }

    /// The terms of a kernel, between its first line and its full stop.
    pub fn tally(&self, image: &[u8]) -> Vec<u64> {
        let (mut simulator, sent) = self.start(image, Some(1));
        let mut tally_at = |byte| {
            while sent.0.borrow().last().is_none_or(|last| last.1 != byte) {
                assert_eq!(simulator.run_briefly().unwrap(), None);
            }
            simulator.tally()
        };
        let (before, after) = (tally_at(b'\n'), tally_at(b'.'));
        after.iter().zip(before).map(|(after, before)| after - before).collect()
    }
}

/// Where the work ends that begins with the first line feed.
#[derive(Clone, Copy)]
pub enum Ends {
    AtNextByte,
    AtFullStop,
}

impl Ends {
    fn between(self, sent: &[(u64, u8)]) -> u64 {
        let first = sent.iter().position(|it| it.1 == b'\n').unwrap();
        let is_end = |it: &&(u64, u8)| matches!(self, Self::AtNextByte) || it.1 == b'.';
        sent[first + 1..].iter().find(is_end).unwrap().0 - sent[first].0
    }
}

/// The bytes that a simulated program has sent, each with its time.
#[derive(Clone, Default)]
struct Sent(Rc<RefCell<Vec<(u64, u8)>>>);

impl Attachment for Sent {
    fn output(&mut self, time: u64, byte: u8) {
        self.0.borrow_mut().push((time, byte));
    }
}
