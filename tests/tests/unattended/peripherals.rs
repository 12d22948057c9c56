//! What the data sheets ask of the drivers.

use smidge_tests::command::Scratch;
use smidge_tests::simavr::{MEGA, UNO};

use crate::{chip, printed, simulate};

const I2C_RATE: usize = 0xb8;

#[test]
fn an_i2c_transfer_has_any_length_and_runs_at_100_khz() {
    let source = "(define page (make-bytevector 66 7))
        (bytevector-u8-set! page 0 0) (bytevector-u8-set! page 1 0)
        (i2c-write 80 page) (sleep-ms 10)
        (let ((all (i2c-read 80 300 (bytevector 0 0))))
          (for-each (lambda (i) (display (bytevector-u8-ref all i))) '(0 63 64 299)))";
    assert_eq!(simulate(source, "", "--board uno --i2c eeprom").success(), "77255255");
    let mut uno = chip(UNO, source);
    uno.attach_i2c_eeprom(80).unwrap();
    assert_eq!(printed(&mut uno, 300), "77255255");
    assert_eq!(16_000_000 / (16 + 8 * u32::from(uno.memory().unwrap()[I2C_RATE])), 100_000);
}

#[test]
fn the_i2c_bus_is_never_faster_than_it_was_asked_to_be() {
    for (asked, hertz) in [(400_000, 400_000), (10_000, 10_000), (300_000, 285_714)] {
        let mut mega = chip(MEGA, &format!("(i2c-speed {asked})"));
        printed(&mut mega, 20);
        assert_eq!(16_000_000 / (16 + 8 * u32::from(mega.memory().unwrap()[I2C_RATE])), hertz);
    }
}

#[test]
fn a_stuck_i2c_bus_gets_nine_pulses() {
    let mut uno = chip(UNO, "(sleep-ms 20) (i2c-write 80 (bytevector))");
    uno.drive(18, false).unwrap();
    printed(&mut uno, 10);
    uno.watch(19).unwrap();
    uno.attach_i2c_eeprom(80).unwrap();
    printed(&mut uno, 50);
    assert_eq!(uno.log().pulses(19).len(), 9);
}

#[test]
fn writing_a_pin_stops_its_pwm_and_spi_starts_unselected() {
    const PORT_B: usize = 0x25;
    const TIMER_1: usize = 0x80;
    let mut uno = chip(UNO, "(analog-write 9 255) (digital-write 9 #f) (spi-transfer 1)");
    printed(&mut uno, 20);
    let memory = uno.memory().unwrap();
    assert_eq!((memory[TIMER_1] & 0xc0, memory[PORT_B] & 6), (0, 4));
}

#[test]
fn the_uart_runs_at_57600_baud_as_the_arduino_cores_does() {
    const STATUS: usize = 0xc0;
    const DIVISOR: usize = 0xc4;
    let mut uno = chip(UNO, "(serial-begin 57600)");
    printed(&mut uno, 300);
    let memory = uno.memory().unwrap();
    assert_eq!((memory[STATUS] & 2, memory[DIVISOR]), (0, 16));
}

#[test]
fn one_number_is_kept_in_a_small_image() {
    let source = "(define boots (load-settings 0)) (save-settings! (+ boots 1)) (display boots)";
    let scratch = Scratch::with("a.scm", source);
    scratch.smidge("build a.scm --board uno -o a.smg").success();
    assert!(scratch.read("a.smg").len() < 200, "{}", scratch.read("a.smg").len());
    let mut uno = chip(UNO, source);
    for _ in 0..4 {
        printed(&mut uno, 60);
        uno.reset().unwrap();
    }
    assert_eq!(uno.log().text(), "0123");
}

#[test]
fn a_program_that_saves_other_data_loads_them_whatever_its_default() {
    let source = "(display (load-settings 0)) (save-settings! 2.5) (display (load-settings 0))
                  (save-settings! -7) (display (load-settings 0))";
    assert_eq!(simulate(source, "", "").success(), "02.5-7");
}
