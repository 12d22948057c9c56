//! The terminal while the panel has it. It is given back as it was, however the run ends.

use std::io::{self, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::style::Print;
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{execute, queue};

/// For a terminal that does not know its size.
const USUAL_SIZE: (u16, u16) = (80, 24);

pub struct Screen {
    size: (u16, u16),
    shown: Vec<String>,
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
    pub fn show(&mut self, picture: impl FnOnce(usize, usize) -> Vec<String>) -> io::Result<()> {
        let size = terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let size @ (columns, rows) = size.unwrap_or(USUAL_SIZE);
        if std::mem::replace(&mut self.size, size) != size {
            self.shown.clear();
        }
        let mut lines = picture(columns.into(), rows.into());
        lines.resize(rows.into(), String::new());
        let mut commands = Vec::new();
        for (row, line) in (0..).zip(&lines) {
            if self.shown.get(usize::from(row)) != Some(line) {
                let printable = |one: char| if one.is_control() { ' ' } else { one };
                let text: String = line.chars().map(printable).take((columns - 1).into()).collect();
                queue!(commands, MoveTo(0, row), Print(text), Clear(ClearType::UntilNewLine))?;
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
