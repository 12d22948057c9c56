//! Drives a command through a pseudo-terminal, as a person at a keyboard would.

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::command::{PATIENCE, Scratch, assert_contains};

/// What the line editor sends as it starts on a line: bracketed paste on.
pub const EDITING_BEGINS: &str = "\x1b[?2004h";
const EDITING_ENDS: &str = "\x1b[?2004l";

/// A running command and its prompt.
pub struct Terminal {
    session: PtySession,
    prompt: &'static str,
}

impl Terminal {
    /// Runs `smidge` in `scratch`, which also gets its history, with the words of `line`, and gives
    /// what it shows before its first `prompt`.
    pub fn start(scratch: &Scratch, line: &str, prompt: &'static str) -> (Self, String) {
        let mut command = scratch.command();
        command.args(line.split_whitespace()).env("TERM", "xterm");
        command.env("HOME", scratch.path("")).env("XDG_STATE_HOME", scratch.path("state"));
        let mut session =
            spawn_command(command, Some(PATIENCE.as_millis() as u64 / 2)).expect("a pty");
        session.process_mut().set_kill_timeout(Some(1000));
        let mut terminal = Self { session, prompt };
        let greeting = terminal.wait_for(prompt);
        (terminal, greeting)
    }

    /// Types `keys`.
    pub fn press(&mut self, keys: &str) {
        self.session.send(keys).and_then(|_| self.session.flush()).expect("the pty takes keys");
    }

    /// Waits until `text` is shown, and gives what came before it.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        self.session.exp_string(text).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Types `keys` and Enter, and waits until the editor has let go of the line.
    pub fn enter(&mut self, keys: &str) {
        self.press(&format!("{keys}\r"));
        self.wait_for(EDITING_ENDS);
        self.wait_for("\n");
    }

    /// Asserts that each of `phrases` is shown before the next prompt, and gives all that is.
    #[track_caller]
    pub fn shows(&mut self, phrases: &[&str]) -> String {
        let answer = self.wait_for(self.prompt).replace('\r', "");
        assert_contains(&answer, phrases);
        answer
    }

    /// Enters `keys`, and asserts that the answer has each of `phrases`.
    #[track_caller]
    pub fn ask(&mut self, keys: &str, phrases: &[&str]) -> String {
        self.enter(keys);
        self.shows(phrases)
    }

    /// Presses Ctrl-D, and asserts that the command ends well.
    #[track_caller]
    pub fn leave(mut self) {
        self.press("\x04");
        let last = self.session.exp_eof().expect("the command ends");
        let status = self.session.process().wait().expect("the command has a status");
        assert!(matches!(status, WaitStatus::Exited(_, 0)), "{status:?} after {last}");
    }
}
