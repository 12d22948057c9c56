//! Pins by the names that are printed on the boards.

use smidge_tests::command::{Scratch, smidge_on};

#[test]
fn a_name_is_its_pin_s_number_unless_the_program_defines_it() {
    let cases = [("uno", "a0", 14), ("nano", "a7", 21), ("mega", "a15", 69), ("microbit", "p0", 3)];
    for (board, name, pin) in cases.into_iter().chain([("feather-f405", "d13", 33)]) {
        let run = |file, source: String| smidge_on(file, &source, &format!("run --board {board}"));
        let both = format!("{pin}\n");
        assert_eq!(run("a.scm", format!("(display {name}) (newline)")).success(), both);
        assert_eq!(run("a.bas", format!("Print {}", name.to_uppercase())).success(), both);
        let own = format!("(define (f) {name}) (define {name} 7) (display (f))");
        assert_eq!(run("a.scm", own).success(), "7");
        assert_eq!(run("a.bas", format!("Dim {name} = 7\nPrint {name}")).success(), "7\n");
    }
}

#[test]
fn a_name_reaches_its_channel_and_a_number_stays_one() {
    for (board, first, second, channel) in [("uno", "a0", "a3", 3), ("microbit", "p0", "p1", 3)] {
        let scratch = Scratch::with("in.stim", format!("0 adc {first} 100\n0 adc {second} 200\n"));
        let scheme = format!(
            "(sleep-ms 1) (for-each (lambda (pin) (display (analog-read pin))) (list {first} {second}))
             (display (analog-read {first})) (display (analog-read {channel}))"
        );
        let basic = format!(
            "Sub Show(pin)\nPrint AnalogRead(pin);\nEnd Sub\nSleep 0.001\nShow {first}\n\
             Show {second}\nPrint AnalogRead({first}); AnalogRead({channel});"
        );
        for (file, source) in [("a.scm", scheme), ("a.bas", basic)] {
            scratch.write(file, source);
            for flag in ["", "--no-optimise"] {
                let line = format!("run {file} --board {board} --stimulus in.stim {flag}");
                assert_eq!(scratch.smidge(&line).success(), "100200100200", "{line}");
            }
        }
    }
}

#[test]
fn a_named_pin_is_driven_from_a_stimulus_file() {
    let scratch = Scratch::with("in.stim", "0 pin P0 high\n");
    scratch.write("a.scm", "(sleep-ms 1) (display (list (digital-read 3) (digital-read p1)))");
    assert_eq!(
        scratch.smidge("run a.scm --board microbit --stimulus in.stim").success(),
        "(#t #f)"
    );
}

#[test]
fn a_named_pin_without_a_channel_is_not_taken_for_one() {
    smidge_on("a.scm", "(display (analog-read p19))", "run --board microbit").failure(1, &["pin"]);
}
