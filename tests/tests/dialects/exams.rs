//! `smidge test`.

use smidge_tests::command::{Outcome, Scratch};

use crate::wiring::OLED;

const DOORBELL: &str = "PinMode 2, InputPullup : PinMode 13, Output : Print \"ready\"
Do : SleepMs 1 : Loop While DigitalRead(2)
DigitalWrite 13, 1 : AnalogWrite 3, 128 : Print \"ding\" : SleepMs 500 : AnalogWrite 3, 0";

fn test(lines: &str) -> Outcome {
    let scratch = Scratch::with("bell/a.bas", DOORBELL);
    scratch.write("bell/a.wiring", "buzzer pin 3\nds3231\nws2812 data 6");
    scratch.write("bell/a.stim", "1s pin 2 low");
    let heading = "program a.bas\nboard uno\nwiring a.wiring\nstimulus a.stim";
    scratch.write("bell/a.test", format!("{heading}\n{lines}"));
    scratch.smidge("test")
}

#[test]
fn a_test_passes_when_all_that_it_expects_holds() {
    let lines = r#"0 ds3231 time 2030 5 6 7 8 9
        900ms expect output "ready\n"
        +0s expect not output ding
        +0s expect pin 13 low
        +0s expect pin A0 low
        1.1s expect output ding
        +0s expect pin 3 duty 128
        +0s expect buzzer level 490 within 1
        +0s expect ws2812 light 7 000000
        10s expect ds3231 text "07:08:19"
        end expect pin 13 high
        end expect status 0"#;
    assert_eq!(test(lines).success(), "ok     bell/a.test\n1 passed, 0 failed\n");
}

#[test]
fn an_unmet_expectation_fails_with_what_was_found() {
    for (lines, found) in [
        ("500ms expect output ding", r#"the new output is "ready\n""#),
        ("2s expect output ding\n2s expect output ready", r#"the new output is "\n""#),
        ("1.2s expect pin 13 low", "pin 13 is high"),
        ("1.2s expect not pin 3 duty 128", "has a duty of 128"),
        ("1.2s expect buzzer level 440 within 5", "490.2 Hz"),
        ("2s expect ds3231 text 1999", "|2000-01-01 00:00:02|"),
        ("2s expect ws2812 light 0 ff0000", "000000 000000"),
        ("end expect status 3", "ended with status 0"),
        ("end expect fault overflow", "ended with status 0"),
        ("for 500ms\nend expect status 0", "has not ended"),
        ("100ms stop\n1s expect pin 13 low", "the run was over by then"),
    ] {
        let outcome = test(lines).failure(1, &["bell/a.test:", found]);
        assert_eq!(outcome.stdout, "FAILED bell/a.test\n0 passed, 1 failed\n");
    }
}

#[test]
fn a_mistake_in_a_test_fails_it() {
    for (lines, message) in [
        ("", "a test needs a line such as"),
        ("board mega", "given twice"),
        ("1s expect status 0", "after `end`"),
        ("end pin 2 low", "expected `expect`"),
        ("1s expect buzzer text a", "expected `level`"),
        ("1s expect ws2812 light 8 000000", "a light from 0 to 7"),
    ] {
        test(lines).failure(1, &[message]);
    }
    Scratch::new().smidge("test").failure(1, &["no .test file"]);
    Scratch::with("a.test", "1s expect output a").smidge("test").failure(1, &["`program FILE`"]);
}

#[test]
fn faults_statuses_and_complaints_fail_unless_they_are_expected() {
    let scratch = Scratch::with("fault.scm", "(display 1) (error \"no sensor\")");
    scratch.write("status.scm", "(display 1) (exit 3)");
    scratch.write("hasty.scm", "(display 1) (pin-mode 2 output) (pin-mode 2 input)");
    scratch.write("a.wiring", "dht22 data 2");
    for (name, program, expected) in [
        ("a", "fault", "output 1"),
        ("b", "fault", "fault \"no sensor\""),
        ("c", "status", "output 1"),
        ("d", "status", "status 3"),
        ("e", "hasty", "output 1"),
    ] {
        let text = format!("program {program}.scm\nwiring a.wiring\nend expect {expected}");
        scratch.write(&format!("{name}.test"), text);
    }
    let outcome = scratch.smidge("test").failure(1, &["no sensor", "status 3", "error: dht22 at"]);
    let verdicts = "FAILED a.test\nok     b.test\nFAILED c.test\nok     d.test\nFAILED e.test\n";
    assert_eq!(outcome.stdout, format!("{verdicts}2 passed, 3 failed\n"));
}

#[test]
fn a_saved_picture_serves_as_an_expectation() {
    let scratch = Scratch::with("a.scm", OLED);
    scratch.write("a.wiring", "ssd1306 name oled");
    let lines = "end expect oled pixel 0 7 on\nend expect oled pixel 0 8 off\nend expect oled picture a.png";
    scratch.write("a.test", format!("program a.scm\nwiring a.wiring\n{lines}"));
    scratch.smidge("test").failure(1, &["cannot read a.png"]);
    scratch.smidge("run a.scm --wiring a.wiring --png a.png").success();
    scratch.smidge("test a.test").success();
    scratch.write("a.scm", format!("{OLED} (i2c-write #x3c #u8(#x40 1))"));
    scratch.smidge("test a.test").failure(1, &["a.test:5:1", "oled shows", "|⡏"]);
}
