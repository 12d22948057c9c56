//! Value change dumps, read back with the vcd crate's parser.

use smidge_tests::command::Scratch;
use vcd::{Command, Parser};

/// The millisecond and the value of each change of `name`, after its first value.
fn changes(dump: &[u8], name: &str) -> Vec<(u64, String)> {
    let mut parser = Parser::new(dump);
    let header = parser.parse_header().unwrap();
    assert_eq!(header.timescale, Some((1, vcd::TimescaleUnit::US)));
    let wanted = header.find_var(&["board", name]).unwrap_or_else(|| panic!("no {name}")).code;
    let (mut now, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(time) => now = time / 1000,
            Command::ChangeScalar(code, bit) if code == wanted => {
                changes.push((now, bit.to_string()))
            }
            Command::ChangeVector(code, bits) if code == wanted => {
                let value = u16::from_str_radix(&bits.to_string(), 2);
                changes.push((now, value.map_or("x".into(), |value| value.to_string())));
            }
            _ => {}
        }
    }
    changes.split_off(1)
}

pub fn assert_changes(dump: &[u8], name: &str, expected: &[(u64, &str)]) {
    let expected: Vec<_> = expected.iter().map(|&(time, value)| (time, value.to_owned())).collect();
    assert_eq!(changes(dump, name), expected, "{name}");
}

#[test]
fn every_kind_of_signal_is_recorded_even_if_the_program_faults() {
    let scratch = Scratch::with(
        "a.bas",
        "AnalogWrite 9, 64\nSleepMs 10\nAnalogWrite 9, 255\nPrint \"$\";\nSleepMs 10\n\
         Print 1 \\ $LED",
    );
    scratch.write("in.stim", "3ms pin 2 high\n5ms adc 1 700\n7ms uart A");
    scratch.smidge("run a.bas --stimulus in.stim --vcd a.vcd").failure(1, &["division by zero"]);
    let dump = scratch.read("a.vcd");
    assert_changes(&dump, "pin2", &[(3, "1")]);
    // The fault releases the pin.
    assert_changes(&dump, "pin9", &[(0, "x"), (10, "1"), (20, "0")]);
    assert_changes(&dump, "pin9_duty", &[(0, "64"), (10, "x")]);
    assert_changes(&dump, "adc1", &[(5, "700")]);
    assert_changes(&dump, "uart_rx", &[(7, "65")]);
    assert_changes(&dump, "uart_tx", &[(10, "36")]);
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_run() {
    let scratch = Scratch::with("a.bas", "Print 1");
    assert_eq!(scratch.smidge("run a.bas --vcd no/a.vcd").failure(1, &["no/a.vcd"]).stdout, "");
    scratch.smidge("run a.bas --svg a.bas").failure(2, &["destroy the input"]);
    assert_eq!(scratch.read("a.bas"), b"Print 1");
}
