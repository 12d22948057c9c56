//! The live panel, worked through a pseudo-terminal.

use smidge_tests::command::Scratch;
use smidge_tests::terminal::Terminal;

#[test]
fn keys_work_a_button_a_knob_and_the_uart() {
    let scratch = Scratch::with(
        "a.bas",
        "PinMode 3, Input\nPrint \"ready\"\n\
         Do : SleepMs 1 : Loop Until DigitalRead(3)\n\
         Do : SleepMs 1 : Loop While DigitalRead(3)\nPrint \"released\"\nAnalogWrite 9, 77\n\
         Do : SleepMs 1 : Loop Until AnalogRead(1) = 33\nPrint \"turned\"\n\
         Print \"got \"; SerialRead()",
    );
    let line = "run a.bas --board uno --panel --lcd";
    let (mut terminal, _) = Terminal::start(&scratch, line, "a.bas on uno");
    let mut press = |keys: &str, texts: &[&str]| {
        terminal.press(keys);
        texts.iter().for_each(|text| drop(terminal.wait_for(text)));
    };
    press("", &["heap 0", "+----------------+", "ready"]);
    press("\x1b[C\r", &["[3]", "~77"]);
    press("\t\x1b[C\x1b[A+", &["[1]", "turned"]);
    press("\tq", &["ended", "got 113"]);
    let leaves_the_panel = "\x1b[?1049l";
    press("q", &[leaves_the_panel, "ready\r\nreleased\r\nturned\r\ngot 113\r\n"]);
    terminal.leave();
}
