//! The live panel, worked through a pseudo-terminal.
#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::time::Instant;

use serialport::{SerialPort, TTYPort};
use smidge_tests::command::{PATIENCE, Scratch};

struct Session {
    child: Child,
    terminal: TTYPort,
}

impl Session {
    /// Presses `keys`, and waits until the panel has drawn each of `texts` since.
    fn press(&mut self, keys: &str, texts: &[&str]) {
        self.terminal.write_all(keys.as_bytes()).unwrap();
        let (start, mut drawn) = (Instant::now(), Vec::new());
        while !texts.iter().all(|text| String::from_utf8_lossy(&drawn).contains(text)) {
            let running = self.child.try_wait().unwrap().is_none();
            let mut buffer = [0; 4096];
            let count = self.terminal.read(&mut buffer).unwrap_or(0);
            let hopeful = (running || count > 0) && start.elapsed() < PATIENCE;
            assert!(hopeful, "no {texts:?} in {}", drawn.escape_ascii());
            drawn.extend(&buffer[..count]);
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn keys_work_a_button_a_knob_and_the_uart() {
    let scratch = Scratch::new();
    scratch.write(
        "a.bas",
        "PinMode 3, InputPullup\nPrint \"ready\"\n\
         Do : SleepMs 1 : Loop While DigitalRead(3)\n$LED = 1\n\
         Do : SleepMs 1 : Loop Until DigitalRead(3)\nPrint \"released\"\n\
         Do : SleepMs 1 : Loop Until AnalogRead(1) = 33\nPrint \"turned\"\n\
         Print \"got \"; SerialRead()",
    );
    let (terminal, far_end) = TTYPort::pair().unwrap();
    let open = || File::options().read(true).write(true).open(far_end.name().unwrap()).unwrap();
    let mut command = scratch.command();
    command.args(["run", "a.bas", "--board", "uno", "--panel", "--lcd"]);
    let child = command.stdin(open()).stderr(open()).stdout(Stdio::piped()).spawn().unwrap();
    let mut session = Session { child, terminal };

    session.press("", &["a.bas on uno", "LED ○", "heap 0", "+----------------+", "ready"]);
    session.press("\x1b[C\r", &["[3]", "LED ●", "released"]);
    session.press("\t\x1b[C\x1b[A+", &["[1]", "turned"]);
    session.press("\tq", &["got 113", "ended"]);
    session.press("q", &["\x1b[?1049l"]);
    assert!(session.child.wait().unwrap().success());
    let stdout = std::io::read_to_string(session.child.stdout.take().unwrap()).unwrap();
    assert_eq!(stdout, "ready\nreleased\nturned\ngot 113\n");
}
