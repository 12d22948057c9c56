//! What Microscheme promises of the hardware, on the stock Uno firmware in simavr.

use smidge_cli::wiring::hd44780::Size;
use smidge_tests::command::root;
use smidge_tests::simavr::hd44780::Wiring;
use smidge_tests::simavr::{self, Emulator, MILLISECOND, SECOND, UNO, Variant};

const LED: u8 = 13;

fn start(eeprom: &[u8]) -> Emulator {
    let mut uno = simavr::boot(UNO, Variant::Stock, eeprom);
    uno.watch(LED).unwrap();
    uno
}

/// How often the LED lights before it first pauses, counting no further than eight.
fn blinks(program: &str) -> usize {
    let mut uno =
        start(&simavr::compile_file(UNO, &root().join("tests/programs").join(program), &[]));
    let mut count = 0;
    while count < 8 {
        let patience = if count == 0 { 2 * SECOND } else { 700 * MILLISECOND };
        let lit = |log: &simavr::Log| log.edges_of(LED).filter(|edge| edge.high).count() > count;
        if uno.run_until(patience, lit).is_err() {
            break;
        }
        count += 1;
    }
    count
}

#[test]
fn faults_blink_in_microschemes_counts() {
    let faults = [
        "not-a-procedure",
        "arity",
        "not-a-number",
        "not-a-pair",
        "not-a-vector",
        "bounds",
        "division",
        "error",
    ];
    let counts = faults.map(|fault| blinks(&format!("microscheme/faults/{fault}.ms")));
    assert_eq!(counts, [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn a_basic_fault_blinks_too() {
    assert_eq!(blinks("basic/faults/string.bas"), 3);
}

#[test]
fn serial_init_counts_in_hundreds_of_baud() {
    // UBRR0L divides 16 MHz, by 8 if the U2X bit of UCSR0A is set and otherwise by 16.
    let program = "(serial-init 96)
        (display (* (+ (register-state #xc4) 1) (if (digital-state #xc0 2) 8 16))) (newline)";
    let mut uno = start(&simavr::compile(UNO, "a.ms", program, &[]));
    let divisor: u32 = uno.run_until_lines(SECOND, 1).unwrap().trim().parse().unwrap();
    assert_eq!(16_000_000 / divisor / 100, 96);
}

#[test]
fn io_memory_and_the_pin_procedures_reach_the_same_pin() {
    let program = "(define port (vector-ref arduino-ports 13))
        (define bit (vector-ref arduino-pins 13))
        (set-digital-state (+ port 1) bit #t)
        (set-digital-state (+ port 2) bit #t)
        (display (high? 13)) (low 13) (display (digital-state port bit)) (newline)";
    let mut uno = start(&simavr::compile(UNO, "a.ms", program, &[]));
    assert_eq!(uno.run_until_lines(SECOND, 1).unwrap(), "#t#f\n");
    assert_eq!(uno.log().edges_of(LED).filter(|edge| edge.high).count(), 1);
}

#[test]
fn the_lcd_library_keeps_to_the_displays_timing() {
    let program = r#"(include "libraries/lcd.ms")
        (lcd-init) (print "Smidge") (set-cursor 1 3) (print 42) (newline)"#;
    let wiring = Wiring { register_select: 8, enable: 9, data: [4, 5, 6, 7] };
    let mut uno = start(&simavr::compile(UNO, "a.ms", program, &[]));
    wiring.pins().for_each(|pin| uno.watch(pin).unwrap());
    uno.run_until_lines(SECOND, 1).unwrap();
    let rows = wiring.text(&uno.log().edges, Size::default()).unwrap();
    assert_eq!(rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>(), ["Smidge", "   42"]);
}
