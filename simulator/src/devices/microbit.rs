//! The display and buttons of the first micro:bit, on the pins that its schematic gives them.
//!
//! The 25 LEDs are wired as three rows by nine columns. One is on while its row is high and its column
//! low, so a program shows a picture by lighting the rows in turn, faster than the eye follows.

use std::collections::VecDeque;

use crate::circuit::{
    Action, Context, Device, Kind, Line, MILLISECOND, Picture, Role, Time, Unnamed, View,
};

pub const KIND: Kind = Kind {
    lines: &[
        line("row1", Role::Input, 13),
        line("row2", Role::Input, 14),
        line("row3", Role::Input, 15),
        // A column that is let go takes no current, just as one that is high.
        line("column1", Role::PulledUp, 4),
        line("column2", Role::PulledUp, 5),
        line("column3", Role::PulledUp, 6),
        line("column4", Role::PulledUp, 7),
        line("column5", Role::PulledUp, 8),
        line("column6", Role::PulledUp, 9),
        line("column7", Role::PulledUp, 10),
        line("column8", Role::PulledUp, 11),
        line("column9", Role::PulledUp, 12),
        line("a", Role::PulledUp, 17),
        line("b", Role::PulledUp, 26),
    ],
    actions: &[
        Action::plain("press-a"),
        Action::plain("release-a"),
        Action::plain("press-b"),
        Action::plain("release-b"),
    ],
    ..Kind::new("microbit", |_| Ok(Box::<Face>::default()))
};

const fn line(name: &'static str, role: Role, pin: u8) -> Line {
    Line::new(name, role).or(Unnamed::Pin(pin))
}

const ROWS: usize = 3;
const BUTTON_A: usize = 12;
const BUTTON_B: usize = 13;
const SIDE: usize = 5;

/// The row and column of each LED, as the schematic numbers them.
const LAYOUT: [[(usize, usize); SIDE]; SIDE] = [
    [(1, 1), (2, 4), (1, 2), (2, 5), (1, 3)],
    [(3, 4), (3, 5), (3, 6), (3, 7), (3, 8)],
    [(2, 2), (1, 9), (2, 3), (3, 9), (2, 1)],
    [(1, 8), (1, 7), (1, 6), (1, 5), (1, 4)],
    [(3, 3), (2, 7), (3, 1), (2, 6), (3, 2)],
];

/// An LED looks lit if it was on for [`VISIBLE`] out of the last [`PERSISTENCE`].
const PERSISTENCE: Time = 40 * MILLISECOND;
const VISIBLE: Time = 2 * MILLISECOND;

/// From when each set of LEDs was on, a bit for each.
#[derive(Default)]
struct Face(VecDeque<(Time, u32)>);

impl Device for Face {
    fn power_up(&mut self, _: &mut Context) {
        self.0.clear();
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        let is_on = |&(row, column): &(usize, usize)| {
            context.is_high(row - 1) && !context.is_high(ROWS + column - 1)
        };
        let leds = LAYOUT.as_flattened().iter().rfold(0, |on, led| on << 1 | u32::from(is_on(led)));
        self.0.push_back((context.now, leds));
        while self.0.get(1).is_some_and(|&(time, _)| time + PERSISTENCE <= context.now) {
            self.0.pop_front();
        }
    }

    fn act(&mut self, context: &mut Context, action: &str, _: &[i64]) {
        let button = if action.ends_with('a') { BUTTON_A } else { BUTTON_B };
        context.set(button, action.starts_with("release"));
    }

    fn view(&self, context: &Context) -> View {
        let since = context.now.saturating_sub(PERSISTENCE);
        View::Pixels(Picture::new(SIDE, SIDE, |x, y| {
            let ends = self.0.iter().skip(1).map(|&(time, _)| time).chain([context.now]);
            let on =
                self.0.iter().zip(ends).filter(|((_, leds), _)| leds >> (y * SIDE + x) & 1 == 1);
            on.map(|(&(start, _), end)| end.saturating_sub(start.max(since))).sum::<Time>()
                >= VISIBLE
        }))
    }
}
