//! Cuts the power in every write of `save-settings!`, on each medium, and loads.

use embedded_storage::{ReadStorage, Storage};
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Options, compile_file};
use smidge_tests::command::Scratch;
use smidge_vm::hal::{self, Attempt, Standard, Trouble};
use smidge_vm::store::{FlashSettings, Medium};
use smidge_vm::{Outcome, Parts, Vm};

use crate::power_cuts::cut_everywhere;
use crate::storage::{AvrEeprom, Chip};
use crate::store::{nrf_flash, stm32_flash};

/// Where settings are kept.
trait Bytes {
    fn get(&mut self, index: u16) -> Option<u8>;
    fn set(&mut self, index: u16, byte: u8);
}

impl Bytes for AvrEeprom {
    fn get(&mut self, index: u16) -> Option<u8> {
        let mut byte = [0];
        (usize::from(index) < self.capacity())
            .then(|| (self.read(index.into(), &mut byte), byte[0]).1)
    }

    fn set(&mut self, index: u16, byte: u8) {
        _ = self.write(index.into(), &[byte]);
    }
}

impl<M: Medium> Bytes for FlashSettings<M, 64> {
    fn get(&mut self, index: u16) -> Option<u8> {
        FlashSettings::get(self, index.into())
    }

    fn set(&mut self, index: u16, byte: u8) {
        FlashSettings::set(self, index.into(), byte);
    }
}

/// A board whose program stops when its power fails.
struct Keeper<B> {
    bytes: B,
    supply: Chip,
    input: Option<u8>,
    output: String,
}

impl<B: Bytes> hal::Chip for Keeper<B> {
    const PARTS: Parts = Parts::ALL;

    fn milliseconds(&mut self) -> u32 {
        0
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.output.push(byte.into());
        true
    }

    fn receive(&mut self) -> Option<u8> {
        self.input.take()
    }

    fn setting(&mut self, index: u16) -> Attempt<u8> {
        self.bytes.get(index).ok_or(Trouble::BOUNDS)
    }

    fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
        self.bytes.set(index, byte);
        if self.supply.cells().has_failed() { Err(Trouble::NO_ANSWER) } else { Ok(()) }
    }
}

/// A program that writes what it loads, and then saves the datum that its input picks.
fn image(data: &[&str], settings: usize) -> Vec<u8> {
    let clauses = (0..).zip(data).map(|(index, datum)| format!("(({index}) '{datum})"));
    let source = format!(
        "(write (load-settings 0)) (save-settings! (case (serial-read) {} (else 0)))",
        clauses.collect::<String>()
    );
    let board = Board { settings, ..Board::named("uno").unwrap() };
    let mut context = Context::new(Options::new(board).with_beyond_store(true));
    compile_file(&Scratch::new().write("a.scm", source), &mut context).unwrap().image
}

fn run<B: Bytes>(image: &[u8], chip: &Chip, open: fn(&Chip) -> B, input: Option<u8>) -> String {
    let keeper = Keeper { bytes: open(chip), supply: chip.clone(), input, output: String::new() };
    let (mut host, mut vm) = (Standard::new(keeper, ()), Vm::new(vec![0_u16; 736], image));
    vm.start(&host).unwrap();
    while vm.step(10_000, &mut host) == Outcome::Running {}
    host.chip.output
}

/// Saves each of `data` in turn, three times, over `old`.
/// Says how many cuts there were.
fn series<B: Bytes>(
    chip: &Chip,
    open: fn(&Chip) -> B,
    size: usize,
    data: &[&str],
    mut old: String,
) -> usize {
    let (image, mut cuts) = (image(data, size), 0);
    for (index, new) in (0..).zip(data).cycle().take(3 * data.len()) {
        let check = |victim: &Chip| {
            let found = run(&image, victim, open, Some(index));
            assert!(found == old || found == *new, "{old}, {new}: {found}");
            assert_eq!(run(&image, victim, open, None), *new);
        };
        cuts += cut_everywhere(chip, |chip| _ = run(&image, chip, open, Some(index)), check);
        old = run(&image, chip, open, None);
        assert_eq!(old, *new);
    }
    cuts
}

const INTEGERS: [&str; 5] = ["7", "-2147483648", "300", "2147483647", "-1"];
const MIXED: [&str; 5] = ["(1 2)", "#(#t 5)", "1000", "2.5", "#u8(254 165)"];

fn on_medium<B: Bytes>(name: &str, cells: usize, open: fn(&Chip) -> B, size: usize) {
    let mut cuts = 0;
    for data in [INTEGERS, MIXED] {
        cuts += series(&Chip::blank(cells), open, size, &data, "0".into());
        // Release 1 saved 20,000 like this.
        let chip = Chip::blank(cells);
        (0..).zip([128, 160, 156, 1]).for_each(|(index, byte)| open(&chip).set(index, byte));
        cuts += series(&chip, open, size, &data[..2], "20000".into());
    }
    println!("{name}: {cuts} cuts");
    assert!(cuts > 400, "{cuts}");
}

#[test]
fn avr_eeprom() {
    on_medium("AVR EEPROM", 16, |chip| AvrEeprom(chip.clone()), 16);
}

#[test]
fn nrf51_flash() {
    on_medium("nRF51 flash", 2048, |chip| FlashSettings::<_, 64>::new(nrf_flash(chip)), 64);
}

#[test]
fn stm32f4_flash() {
    let open = |chip: &Chip| FlashSettings::<_, 64>::new(stm32_flash::<{ 16 * 1024 }>(chip));
    on_medium("STM32F4 flash", 48 * 1024, open, 64);
}
