//! The terminal while the panel has it. It is given back as it was, however the run ends.

use std::io::{self, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::style::{Color, Print, ResetColor, SetForegroundColor};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{execute, queue};
use smidge_simulator::circuit::Colour;

/// For a terminal that does not know its size.
const USUAL_SIZE: (u16, u16) = (80, 24);

/// A line of the panel: some text, and then coloured lights of two columns each.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Row {
    pub text: String,
    pub lights: Vec<Colour>,
}

impl From<String> for Row {
    fn from(text: String) -> Self {
        Self { text, lights: Vec::new() }
    }
}

pub struct Screen {
    size: (u16, u16),
    shown: Vec<Row>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let screen = Self { size: (0, 0), shown: Vec::new() };
        execute!(io::stderr(), EnterAlternateScreen, Hide)?;
        Ok(screen)
    }

    /// Shows the lines that `picture` makes for so many columns and rows, sending only those that
    /// have changed.
    pub fn show(&mut self, picture: impl FnOnce(usize, usize) -> Vec<Row>) -> io::Result<()> {
        let size = terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let size @ (columns, rows) = size.unwrap_or(USUAL_SIZE);
        if std::mem::replace(&mut self.size, size) != size {
            self.shown.clear();
        }
        let mut lines = picture(columns.into(), rows.into());
        lines.resize(rows.into(), Row::default());
        let mut commands = Vec::new();
        for (row, line) in (0..).zip(&lines) {
            if self.shown.get(usize::from(row)) != Some(line) {
                let printable = |one: char| if one.is_control() { ' ' } else { one };
                let text: String =
                    line.text.chars().map(printable).take((columns - 1).into()).collect();
                queue!(commands, MoveTo(0, row), Print(text))?;
                for &light in &line.lights {
                    let colour = SetForegroundColor(Color::from(<(u8, u8, u8)>::from(light)));
                    match light {
                        [0, 0, 0] => queue!(commands, Print("○ "))?,
                        _ => queue!(commands, colour, Print("● "), ResetColor)?,
                    }
                }
                queue!(commands, Clear(ClearType::UntilNewLine))?;
            }
        }
        self.shown = lines;
        io::stderr().write_all(&commands)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing left to restore.
        let _ = execute!(io::stderr(), Show, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
}
