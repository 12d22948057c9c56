//! What each key does to the board.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::view::{Focus, View};
use crate::simulator::{FULL_SCALE, Input, Signal};

/// How many microseconds a button is held. A terminal does not say when a key is let go.
const PRESS: u64 = 200_000;

impl View {
    pub fn press(&mut self, key: KeyEvent) -> Option<Input> {
        let typing = self.focus == Focus::Serial && !self.ended;
        match key.code {
            _ if key.is_release() => None,
            KeyCode::Char('c') if key.modifiers == KeyModifiers::CONTROL => Some(Input::Stop),
            KeyCode::Esc => Some(Input::Stop),
            KeyCode::Char('q') if !typing => Some(Input::Stop),
            _ if self.ended => None,
            KeyCode::Tab => {
                self.focus = match self.focus {
                    Focus::Pins => Focus::Analog,
                    Focus::Analog => Focus::Serial,
                    Focus::Serial => Focus::Pins,
                };
                None
            }
            code => match self.focus {
                Focus::Pins => self.pin_key(code),
                Focus::Analog => self.analog_key(code),
                Focus::Serial => serial_key(code),
            },
        }
    }

    fn pin_key(&mut self, code: KeyCode) -> Option<Input> {
        self.pin = selection(self.pin, self.pins.len(), code)?;
        let pin = &mut self.pins[self.pin];
        let high = pin.driven.unwrap_or(pin.signal == Signal::Level(true));
        let driven = match code {
            KeyCode::Char(' ') => Some(!high),
            KeyCode::Enter if pin.held_until.is_some() => pin.driven,
            KeyCode::Enter => Some(!high),
            KeyCode::Char('f') => None,
            _ => return None,
        };
        pin.held_until = (code == KeyCode::Enter).then_some(self.time + PRESS);
        Some(Input::Pin(self.pin as u8, driven))
    }

    fn analog_key(&mut self, code: KeyCode) -> Option<Input> {
        self.channel = selection(self.channel, self.analog.len(), code)?;
        let change = match code {
            KeyCode::Up => 32,
            KeyCode::Down => -32,
            KeyCode::Char('+') => 1,
            KeyCode::Char('-') => -1,
            _ => return None,
        };
        let level = self.analog[self.channel].saturating_add_signed(change).min(FULL_SCALE);
        Some(Input::Analog(self.channel as u8, level))
    }

    /// Lets go of the buttons whose time is up.
    pub fn release_due(&mut self) -> Vec<Input> {
        let pins = (0..=u8::MAX).zip(&mut self.pins);
        pins.filter_map(|(number, pin)| {
            pin.held_until.take_if(|until| *until <= self.time).map(|_| Input::Pin(number, None))
        })
        .collect()
    }
}

/// Which of `count` things is selected after `code`, if there are any.
fn selection(selected: usize, count: usize, code: KeyCode) -> Option<usize> {
    match code {
        KeyCode::Left => selected + count.checked_sub(1)?,
        KeyCode::Right => selected + 1,
        _ => selected,
    }
    .checked_rem(count)
}

fn serial_key(code: KeyCode) -> Option<Input> {
    let character = match code {
        KeyCode::Char(character) => character,
        KeyCode::Enter => '\n',
        KeyCode::Backspace => '\u{8}',
        _ => return None,
    };
    Some(Input::Serial(character.to_string().into_bytes()))
}
