//! The HC-SR04 ultrasonic ranger. A pulse on its trigger is answered by one as long as the echo took.

use crate::circuit::{Context, Device, Kind, Line, MICROSECOND, MILLISECOND, Reading, Role, Time};

pub const KIND: Kind = Kind {
    lines: &[Line::new("trigger", Role::Input), Line::new("echo", Role::Output)],
    readings: &[Reading { name: "distance", unit: "cm", range: 2.0..=10_000.0, initial: 100.0 }],
    ..Kind::new("hc-sr04", |_| Ok(Box::<Ranger>::default()))
};

const TRIGGER: usize = 0;
const ECHO: usize = 1;

/// From the trigger to the pulse. It sends eight cycles of 40 kHz meanwhile.
const BURST: Time = 450 * MICROSECOND;
const PER_CENTIMETRE: f64 = 58.0 * MICROSECOND as f64;
const FARTHEST: f64 = 400.0;
/// The pulse when no echo comes.
const NO_ECHO: Time = 38 * MILLISECOND;

#[derive(Default)]
struct Ranger {
    triggered: Option<Time>,
    busy_until: Time,
}

impl Device for Ranger {
    fn power_up(&mut self, context: &mut Context) {
        *self = Self::default();
        context.set(ECHO, false);
    }

    fn line_changed(&mut self, context: &mut Context, line: usize) {
        let (now, width) = (context.now, context.last_width(TRIGGER));
        let has_fallen = line == TRIGGER && !context.is_high(TRIGGER);
        if !has_fallen || !context.require("the trigger pulse", width, 10 * MICROSECOND..) {
            return;
        }
        if let Some(then) = self.triggered.replace(now) {
            context.require("the time between measurements", now - then, 60 * MILLISECOND..);
        }
        if now >= self.busy_until {
            let distance = context.reading(0);
            let echo =
                if distance > FARTHEST { NO_ECHO } else { (distance * PER_CENTIMETRE) as Time };
            self.busy_until = now + BURST + echo;
            context.set_at(now + BURST, ECHO, true);
            context.set_at(self.busy_until, ECHO, false);
        }
    }
}
