//! The models of displays and I2C devices, and the Microscheme libraries that drive hardware.

use smidge_tests::command::{Outcome, Scratch, smidge_on};
use vcd::{Command, Parser, Value};

fn run(name: &str, program: &str, flags: &str) -> Outcome {
    smidge_on(name, program, &format!("run {flags}"))
}

#[test]
fn microschemes_lcd_library_prints_each_type() {
    let program = r#"(include "libraries/lcd.ms")
        (lcd-init) (print "gone") (clear)
        (print (list 0 305 #\c "text" #t '()))
        (set-cursor 1 2)
        (print (vector (cons 1 #f) cons))"#;
    let rows = ["|(0 305 c text #t ())|", "|  [<1 #f>|@p2]      |"];
    run("a.ms", program, "--lcd --lcd-size 20x2").failure(0, &rows);
}

#[test]
fn a_display_shows_nothing_unless_its_pins_match() {
    let program = r#"(include "libraries/lcd.ms")
        (set! lcdpins (vector 5 4 3 2 12 11))
        (lcd-init) (writestring "moved")"#;
    run("a.ms", program, "--board uno --lcd=12,11,5,4,3,2").failure(0, &["|moved           |"]);
    assert!(!run("a.ms", program, "--lcd").failure(0, &["|    "]).stderr.contains("moved"));
}

#[test]
fn a_display_works_behind_a_port_expander() {
    let program = "Dim out(2) : Dim none(1)
        Sub Send(byte, rs)
          For half = 0 To 4 Step 4
            out(1) = (byte Shl half And &HF0) Or rs : out(0) = out(1) Or 4
            I2cTransfer &H27, out, none
          Next
        End Sub
        Send &H33, 0 : Send &H32, 0 : Send &H28, 0 : Send &H0C, 0 : Send &HC1, 0 : Send 79, 1";
    run("a.bas", program, "--i2c lcd").failure(0, &["| O              |"]);
}

#[test]
fn an_eeprom_wraps_a_write_within_its_page() {
    let program = "(define (fetch high low) (let ((in (make-bytevector 3 0)))
          (i2c-transfer #x51 (bytevector high low) in) (write in)))
        (i2c-transfer #x51 (bytevector 1 #x3e 7 8 9) (bytevector))
        (fetch 1 #x3e) (fetch 1 0)";
    assert_eq!(run("a.scm", program, "--i2c eeprom@0x51").success(), "#u8(7 8 255)#u8(9 255 255)");
    run("a.scm", program, "--i2c eeprom").failure(1, &["does not answer"]);
}

#[test]
fn a_stimulus_sets_a_sensors_registers() {
    let scratch = Scratch::with(
        "a.bas",
        "Dim place(1) : Dim got(2)\nplace(0) = 3\nFor round = 1 To 2\n\
         I2cTransfer &H48, place, got : Print got(0); \",\"; got(1) : Sleep 1\nNext",
    );
    scratch.write("in.stim", "0 i2c 0x48 3 25 128\n500ms i2c 0x48 4 0");
    let outcome = scratch.smidge("run a.bas --i2c registers --stimulus in.stim");
    assert_eq!(outcome.success(), "25,128\n25,0\n");
}

#[test]
fn impossible_wiring_is_wrong_usage() {
    for (flags, message) in [
        ("--lcd=1,2,3", "six different pins"),
        ("--board uno --lcd=1,2,3,4,5,20", "no pin 20"),
        ("--lcd --lcd-size 40x4", "at most 80 characters"),
        ("--lcd --i2c lcd", "only one display"),
        ("--i2c sensor", "eeprom, registers and lcd"),
        ("--i2c eeprom@0x80", "seven bits"),
        ("--i2c eeprom --i2c registers@80", "two I2C devices are at 0x50"),
        ("--panel", "needs a terminal"),
    ] {
        run("a.bas", "Print 1", flags).failure(2, &[message]);
    }
}

#[test]
fn the_max7_library_sends_a_word_for_each_chip_in_the_chain() {
    let scratch = Scratch::with(
        "a.ms",
        r#"(include "libraries/max7.ms")
           (define chain (def-max7 10 11 12 2))
           (intensity chain 0 15) (digit chain 1 3 #x85) (show chain 1 #t)"#,
    );
    scratch.smidge("run a.ms --board uno --vcd a.vcd").success();
    let dump = scratch.read("a.vcd");
    let mut parser = Parser::new(&dump[..]);
    let header = parser.parse_header().unwrap();
    let [data, clock, latch] =
        ["pin10", "pin11", "pin12"].map(|pin| header.find_var(&["board", pin]).unwrap().code);
    let (mut bit, mut shifted, mut latched) = (false, 0u32, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::ChangeScalar(code, level) if code == data => bit = level == Value::V1,
            Command::ChangeScalar(code, Value::V1) if code == clock => {
                shifted = shifted << 1 | u32::from(bit);
            }
            Command::ChangeScalar(code, Value::V1) if code == latch => latched.push(shifted),
            _ => {}
        }
    }
    assert_eq!(latched, [0, 0x0000_0a0f, 0x0385_0000, 0x0c01_0000]);
}
