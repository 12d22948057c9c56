//! The boards in their emulators, each on a pty, and the real command aimed at one.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use xtask::firmware::{self, Variant};
use xtask::{arm, avr};

use crate::command::{Outcome, PATIENCE, Scratch};

/// A board that runs in real time until it is dropped.
pub enum Emulator {
    /// In simavr.
    Avr(avr::emulator::Emulator),
    /// In QEMU.
    Arm(arm::emulator::Emulator),
    /// In rp2040js.
    Pico(arm::pico::Emulator),
}

/// A user's folder, and the port that their commands use.
pub struct Desk {
    /// The folder.
    pub scratch: Scratch,
    /// The board's port.
    pub port: PathBuf,
}

impl Emulator {
    /// The stock firmware of `board`, with no program, and a desk beside it.
    pub fn start(board: &str) -> (Self, Desk) {
        let elf = firmware::build(firmware::board(board).unwrap(), Variant::Stock).unwrap();
        let avr = |board| Self::Avr(avr::emulator::Emulator::new(board, &elf).unwrap());
        let arm = |board| Self::Arm(arm::emulator::Emulator::new(board, &elf).unwrap());
        let mut emulator = match board {
            "uno" => avr(avr::UNO),
            "mega" => avr(avr::MEGA),
            "microbit" => arm(arm::MICROBIT),
            "pico" => Self::Pico(arm::pico::Emulator::new(&elf).unwrap()),
            "feather-f405" => arm(arm::FEATHER_F405),
            _ => arm(arm::STM32F405),
        };
        let port = match &mut emulator {
            Self::Avr(avr) => avr.serve().unwrap(),
            Self::Arm(arm) => arm.port().into(),
            Self::Pico(pico) => pico.port().into(),
        };
        (emulator, Desk::at(port))
    }

    /// Resets the chip, which keeps its EEPROM or flash.
    pub fn reset(&mut self) {
        match self {
            Self::Avr(avr) => avr.reset().and_then(|()| avr.serve().map(drop)).unwrap(),
            Self::Arm(arm) => arm.reset().unwrap(),
            Self::Pico(pico) => _ = pico.ask("reset").unwrap(),
        }
    }
}

impl Desk {
    /// An empty folder, for commands to `port`.
    pub fn at(port: impl Into<PathBuf>) -> Self {
        Self { scratch: Scratch::new(), port: port.into() }
    }

    /// The command with the words of `line` and the port. What it remembers stays in the folder.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.scratch.command();
        command.args(line.split_whitespace()).arg("--port").arg(&self.port);
        command.env("HOME", self.scratch.path("home")).env_remove("XDG_CACHE_HOME");
        command
    }

    /// Runs that command to its end.
    pub fn smidge(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line), b"")
    }

    /// Uploads `source` as `program.scm`, with these further arguments.
    pub fn upload(&self, source: &str, arguments: &str) -> Outcome {
        self.scratch.write("program.scm", source);
        self.smidge(&format!("upload program.scm {arguments}"))
    }

    /// Starts a command that goes on until it is dropped.
    pub fn background(&self, line: &str) -> Background {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = self.command(line);
        command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Background { child: command.spawn().unwrap(), lines }
    }
}

/// A command that is running.
pub struct Background {
    /// Its process.
    pub child: Child,
    lines: Receiver<String>,
}

impl Background {
    /// Waits for a line of stdout or stderr that has `text`.
    #[track_caller]
    pub fn expect(&self, text: &str) {
        let mut seen = Vec::new();
        while !seen.last().is_some_and(|line: &String| line.contains(text)) {
            let line = self.lines.recv_timeout(PATIENCE);
            seen.push(line.unwrap_or_else(|_| panic!("`{text}` did not follow {seen:#?}")));
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
