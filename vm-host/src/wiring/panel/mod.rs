//! The live panel: the board on the terminal, with inputs that respond to keys.
//!
//! It is drawn on stderr, so stdout still carries the program's output and nothing else. If that is
//! the terminal too, the output is held back until the panel has gone.

mod devices;
mod keys;
mod screen;
mod view;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};
use smidge_compiler::board::Board;

use crate::exit::Exit;
use crate::inspect::Usage;
use crate::simulator::circuit::Circuit;
use crate::simulator::{Input, Setup, Source};
use crate::{output, terminal};
use screen::Screen;
use view::View;

/// Between two pictures, and between two looks at the keyboard.
const FRAME: Duration = Duration::from_millis(30);

pub struct Panel {
    pub view: View,
    /// The terminal, from the first picture on.
    screen: Option<Screen>,
    drawn: Option<Instant>,
    /// When `--for` ends the run.
    limit: Option<Duration>,
    /// The user has asked to leave, or the terminal has failed with this error.
    left: Option<io::Result<()>>,
}

impl Panel {
    /// A panel for a run of `program`, which `setup` is changed to suit.
    pub fn new(program: &Path, board: &Board, setup: &mut Setup) -> anyhow::Result<Self> {
        if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
            return Err(Exit::usage(
                "--panel needs a terminal; --stimulus gives inputs without one",
            ));
        }
        setup.real_time = true;
        let console = terminal::console(Source::Ended);
        setup.console = if io::stdout().is_terminal() { console.keeping_output() } else { console };
        let name = program.file_name().unwrap_or_default().display();
        let view = View::new(format!("{name} on {}", board.name), board);
        Ok(Self { view, screen: None, drawn: None, limit: setup.duration, left: None })
    }

    /// A program that waits must still wake for the keys.
    pub fn next_time(&self) -> u64 {
        self.view.time + FRAME.as_micros() as u64 / 2
    }

    pub fn advance(&mut self, time: u64, memory: Usage, circuit: &Circuit) -> Vec<Input> {
        (self.view.time, self.view.memory) = (time, memory);
        let mut inputs = self.view.release_due();
        if self.drawn.is_none_or(|drawn| drawn.elapsed() >= FRAME) {
            self.frame(circuit, Duration::ZERO, &mut inputs);
        }
        inputs.extend(self.left.is_some().then_some(Input::Stop));
        inputs
    }

    /// Draws, then takes the keys, waiting up to `patience` for the first.
    fn frame(&mut self, circuit: &Circuit, patience: Duration, inputs: &mut Vec<Input>) {
        self.drawn = Some(Instant::now());
        if let Err(error) = self.draw(circuit).and_then(|()| self.take_keys(patience, inputs)) {
            self.left = Some(Err(error));
        }
    }

    fn draw(&mut self, circuit: &Circuit) -> io::Result<()> {
        let screen = match &mut self.screen {
            Some(screen) => screen,
            None => self.screen.insert(Screen::open()?),
        };
        screen.show(|columns, rows| self.view.lines(circuit, columns, rows))
    }

    fn take_keys(&mut self, mut patience: Duration, inputs: &mut Vec<Input>) -> io::Result<()> {
        while event::poll(std::mem::take(&mut patience))? {
            let Event::Key(key) = event::read()? else { continue };
            match self.view.press(key) {
                Some(Input::Stop) => self.left = Some(Ok(())),
                Some(input) => {
                    // The next key of this frame must see what this one did.
                    self.view.take_in(&input);
                    inputs.push(input);
                }
                None => {}
            }
        }
        Ok(())
    }

    /// If the program ended by itself, its last state stays up until the user has seen it.
    pub fn close(mut self, time: u64, circuit: &Circuit) -> anyhow::Result<()> {
        (self.view.time, self.view.ended) = (time, true);
        let timed_out = self.limit.is_some_and(|limit| Duration::from_micros(time) >= limit);
        while self.left.is_none() && !timed_out && !crate::interrupt::take() {
            self.frame(circuit, FRAME, &mut Vec::new());
        }
        drop(self.screen);
        if io::stdout().is_terminal() {
            output::print(&self.view.output)?;
        }
        Ok(self.left.unwrap_or(Ok(()))?)
    }
}
