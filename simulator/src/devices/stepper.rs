//! A stepper motor with four coils behind a driver, such as the 28BYJ-48 with a ULN2003.
//!
//! The coils stand at right angles, in the order of their lines, and the rotor follows the sum of
//! their fields. So one coil at a time, two at a time and half steps all turn it.

use std::collections::VecDeque;

use crate::circuit::{Built, Context, Device, Fitting, Kind, Line, Role, SECOND, Time, View};

pub const KIND: Kind = Kind {
    lines: &[coil("in1"), coil("in2"), coil("in3"), coil("in4")],
    settings: &["fastest"],
    ..Kind::new("stepper", build)
};

const fn coil(name: &'static str) -> Line {
    Line::new(name, Role::Input)
}

/// The field's direction at each half step of a cycle.
const FIELDS: [(i8, i8); 8] =
    [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

/// The program sets the coils one by one, so what they do within this time is on the way to a step.
const SETTLING: Time = 300_000;

#[derive(Default)]
struct Stepper {
    /// The most steps in a second.
    fastest: u64,
    half_steps: i64,
    /// The index of the field that the rotor is at, once there has been one.
    phase: Option<i64>,
    is_settling: bool,
    /// When it came to each position, within the time of two steps at full speed.
    recent: VecDeque<(Time, i64)>,
}

fn build(fitting: &mut Fitting) -> Built {
    let fastest = fitting.number("fastest", 1..=2000)?.unwrap_or(600);
    Ok(Box::new(Stepper { fastest, ..Stepper::default() }))
}

impl Device for Stepper {
    fn power_up(&mut self, _: &mut Context) {
        self.is_settling = false;
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        if !std::mem::replace(&mut self.is_settling, true) {
            context.wake_at(context.now + SETTLING);
        }
    }

    fn wake(&mut self, context: &mut Context) {
        self.is_settling = false;
        let on = |line| i8::from(context.is_high(line));
        let field = (on(0) - on(2), on(1) - on(3));
        let Some(phase) = (0..).zip(FIELDS).find(|&(_, it)| it == field).map(|it| it.0) else {
            return;
        };
        let turn = (phase - self.phase.replace(phase).unwrap_or(phase) + 4).rem_euclid(8) - 4;
        if turn == -4 {
            return context
                .complain("the field turned right round, so the rotor could go either way");
        }
        self.half_steps += turn;
        self.recent.retain(|&(time, _)| context.now - time < 2 * SECOND / self.fastest);
        if self.recent.iter().any(|&(_, then)| then.abs_diff(self.half_steps) > 4) {
            let most = self.fastest;
            context.complain(&format!("it was stepped faster than {most} steps a second"));
        }
        self.recent.push_back((context.now, self.half_steps));
    }

    fn view(&self, _: &Context) -> View {
        View::Level(self.half_steps as f64 / 2.0, "steps")
    }
}
