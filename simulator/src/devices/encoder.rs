//! A rotary encoder with a push button, such as the KY-040. Its contacts pull lines low. In each
//! click both close and open again, A before B when it is turned clockwise.

use crate::circuit::{
    Action, Built, Context, Device, Fitting, Kind, Line, MICROSECOND, Reading, Role, SECOND, Time,
    Unnamed, View,
};

pub const KIND: Kind = Kind {
    lines: &[
        Line::new("a", Role::PulledUp),
        Line::new("b", Role::PulledUp),
        Line::new("button", Role::PulledUp).or(Unnamed::Loose),
    ],
    settings: &["bounce"],
    readings: &[Reading { name: "speed", unit: "clicks/s", range: 0.1..=1000.0, initial: 20.0 }],
    actions: &[
        Action { name: "turn", arguments: &[("a number of clicks", -10_000..=10_000)] },
        Action::plain("press"),
        Action::plain("release"),
    ],
    ..Kind::new("encoder", build)
};

const A: usize = 0;
const B: usize = 1;
const BUTTON: usize = 2;

struct Encoder {
    /// For how long a contact chatters.
    bounce: Time,
    /// Where the turns so far leave it.
    clicks: i64,
    free_from: Time,
}

fn build(fitting: &mut Fitting) -> Built {
    let bounce = fitting.number("bounce", 0..=10_000)?.unwrap_or(0) * MICROSECOND;
    Ok(Box::new(Encoder { bounce, clicks: 0, free_from: 0 }))
}

fn switch(context: &mut Context, time: Time, line: usize, high: bool, bounce: Time) {
    context.set_at(time, line, high);
    if bounce > 0 {
        context.set_at(time + bounce / 2, line, !high);
        context.set_at(time + bounce, line, high);
    }
}

impl Device for Encoder {
    fn power_up(&mut self, _: &mut Context) {
        self.free_from = 0;
    }

    fn act(&mut self, context: &mut Context, action: &str, arguments: &[i64]) {
        let &[clicks] = arguments else {
            return switch(context, context.now, BUTTON, action == "release", self.bounce);
        };
        let quarter = (SECOND as f64 / context.reading(0) / 4.0) as Time;
        let [first, second] = if clicks > 0 { [A, B] } else { [B, A] };
        let click = [(first, false), (second, false), (first, true), (second, true)];
        self.free_from = self.free_from.max(context.now);
        for (line, high) in std::iter::repeat_n(click, clicks.unsigned_abs() as usize).flatten() {
            switch(context, self.free_from, line, high, self.bounce.min(quarter));
            self.free_from += quarter;
        }
        self.clicks += clicks;
    }

    fn view(&self, _: &Context) -> View {
        View::Level(self.clicks as f64, "clicks")
    }
}
