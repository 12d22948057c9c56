//! Each peripheral, seen from outside the chip.

use smidge_bytecode::FaultCode;
use smidge_cli::wiring::hd44780::Size;
use smidge_tests::command::root;
use smidge_tests::simavr::hd44780::Wiring;
use smidge_tests::simavr::{self, Arduino, Emulator, MEGA, MILLISECOND, SECOND, UNO, Variant};

use crate::output;

fn start(board: Arduino, scheme: &str) -> Emulator {
    simavr::boot(board, Variant::Stock, &simavr::compile(board, "program.scm", scheme, &[]))
}

#[test]
fn inputs_read_what_drives_them_or_their_pull_up() {
    let scheme = "(pin-mode 6 input-pullup)
                  (display (digital-read 4)) (display (digital-read 5)) (display (digital-read 6)) (newline)";
    let basic = "PinMode 6, 2\nPrint DigitalRead(4); DigitalRead(5); DigitalRead(6)\n";
    for (name, source, expected) in [("p.scm", scheme, "#t#f#t\n"), ("p.bas", basic, "-10-1\n")] {
        for variant in [Variant::Stock, Variant::Portable] {
            let mut uno = simavr::boot(UNO, variant, &simavr::compile(UNO, name, source, &[]));
            uno.drive(4, true).unwrap();
            uno.drive(5, false).unwrap();
            assert_eq!(output(&mut uno, 1), expected);
        }
    }
}

#[test]
fn the_adc_reads_each_channel() {
    for (board, last) in [(UNO, 5), (MEGA, 7)] {
        let mut emulator = start(
            board,
            &format!(
                "(display (analog-read 0)) (newline) (display (analog-read {last})) (newline)"
            ),
        );
        emulator.set_analog(0, 5000).unwrap();
        emulator.set_analog(last, 1000).unwrap();
        assert_eq!(output(&mut emulator, 2), "1023\n204\n");
    }
}

/// simavr has no inputs for the upper eight, so this looks at the two registers that pick one.
#[test]
fn the_mega_picks_its_upper_adc_channels() {
    let mut mega = start(MEGA, "(analog-read 13) (newline)");
    output(&mut mega, 1);
    assert_eq!(mega.memory().unwrap()[0x7b..=0x7c], [8, 0x45]);
}

/// The last whole pulse on `pin`: its cycles high, and those to the next one's start.
fn last_pulse(emulator: &mut Emulator, pin: u8) -> (u64, u64) {
    emulator.watch(pin).unwrap();
    emulator.run_for(100 * MILLISECOND).unwrap();
    let rises: Vec<_> = emulator.log().edges_of(pin).filter(|edge| edge.high).collect();
    let [.., before, last] = rises[..] else { panic!("pin {pin} has no pulses") };
    (*emulator.log().pulses(pin).last().unwrap(), last.cycle - before.cycle)
}

#[test]
fn pwm_has_its_duty_on_every_pin() {
    for (board, pins) in [(UNO, &[3, 5, 6, 9, 10, 11][..]), (MEGA, &[2, 4, 6, 10, 11, 46])] {
        for &pin in pins {
            let (high, period) =
                last_pulse(&mut start(board, &format!("(analog-write {pin} 64)")), pin);
            assert!(
                high.abs_diff(4096) < 128 && period.abs_diff(16384) < 16,
                "{pin}: {high} {period}"
            );
        }
    }
}

#[test]
fn no_duty_or_a_new_mode_ends_the_pulses() {
    for stop in ["(analog-write 9 0)", "(pin-mode 9 output) (digital-write 9 #f)"] {
        let mut uno = simavr::uno(&format!("(analog-write 9 100) (sleep-ms 20) {stop}"));
        uno.watch(9).unwrap();
        uno.run_for(SECOND / 5).unwrap();
        let last = uno.log().edges_of(9).next_back().unwrap();
        assert!(!last.high && last.cycle < SECOND / 10, "{stop}: {last:?}");
    }
}

#[test]
fn a_servo_gets_its_pulse_every_20_ms() {
    for (board, pin) in [(UNO, 10), (MEGA, 11)] {
        let scheme = format!(
            "(import (scheme base) (smidge drivers servo)) (servo-pulse! (make-servo {pin}) 1500)"
        );
        let (high, period) = last_pulse(&mut start(board, &scheme), pin);
        assert!(high.abs_diff(24_000) < 32 && period.abs_diff(320_000) < 32, "{high} {period}");
    }
}

#[test]
fn i2c_writes_and_reads_an_eeprom_and_misses_an_absent_device() {
    for board in [UNO, MEGA] {
        let mut emulator = start(
            board,
            "(i2c-write 80 (bytevector 1 0 11 22 33))
             (sleep-ms 6)
             (let ((bytes (i2c-read 80 4 (bytevector 1 0))))
               (do ((i 0 (+ i 1))) ((= i 4)) (display (bytevector-u8-ref bytes i)) (newline)))
             (i2c-read 81 1)",
        );
        emulator.attach_i2c_eeprom(80).unwrap();
        assert!(output(&mut emulator, 9).starts_with("11\n22\n33\n255\n\nfault"));
        assert_eq!(emulator.log().fault(), Some(FaultCode::NO_ANSWER));
    }
}

#[test]
fn spi_exchanges_bytes() {
    for board in [UNO, MEGA] {
        let mut emulator = start(board, "(display (spi-transfer (spi-transfer 5))) (newline)");
        assert_eq!(output(&mut emulator, 1), "5\n");
        assert_eq!(Vec::from_iter(emulator.log().spi.iter().map(|sent| sent.byte)), [5, 250]);
    }
}

#[test]
fn settings_outlast_a_reset_and_leave_the_program_alone() {
    let mut uno = simavr::uno(
        "(setting-set! 15 (bitwise-and (+ (setting-ref 15) 1) 255))
         (display (setting-ref 15)) (newline)",
    );
    let before = uno.eeprom().unwrap();
    assert_eq!(output(&mut uno, 1), "0\n");
    uno.reset().unwrap();
    assert_eq!(output(&mut uno, 2), "0\n1\n");
    assert_eq!(uno.eeprom().unwrap(), [&before[..1023], &[1]].concat());
}

#[test]
fn poke_reaches_registers_but_not_ram() {
    let mut uno = simavr::uno("(poke #x3e 77) (display (peek #x3e)) (newline) (poke #x200 0)");
    assert!(output(&mut uno, 9).starts_with("77\n"));
    assert_eq!(uno.log().fault(), Some(FaultCode::BOUNDS));
}

#[test]
fn the_uart_takes_input_and_changes_speed() {
    let mut uno = simavr::uno(
        "(serial-begin 9600)
         (do ((count 0 (+ count 1))) ((= count 3)) (serial-write (+ (serial-read) 1)))
         (display \" and more\") (newline)",
    );
    uno.run_for(SECOND / 2).unwrap();
    uno.send(b"HAL").unwrap();
    assert_eq!(output(&mut uno, 1), "IBM and more\n");
    // Double speed, with the divisor that the data sheet gives for 9600 baud at 16 MHz.
    let registers = uno.memory().unwrap();
    assert_eq!((registers[0xc0] & 2, &registers[0xc4..=0xc5]), (2, &[207, 0][..]));
}

#[test]
fn the_lcd_example_shows_its_text() {
    let wiring = Wiring { register_select: 12, enable: 11, data: [5, 4, 3, 2] };
    let eeprom = simavr::compile_file(UNO, &root().join("examples/lcd.scm"), &[]);
    let mut uno = simavr::boot(UNO, Variant::Stock, &eeprom);
    wiring.pins().for_each(|pin| uno.watch(pin).unwrap());
    uno.run_for(SECOND * 5 / 2).unwrap();
    let rows = wiring.text(&uno.log().edges, Size { columns: 16, rows: 2 }).unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.trim_end())),
        ["Hello, Smidge!", "Count: 2"]
    );
}
