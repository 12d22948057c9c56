//! The DHT22 (AM2302) humidity and temperature sensor.
//!
//! The chip holds the line low to ask. The sensor answers with 40 bits, each a low and then a high
//! whose length is the bit: humidity and temperature in tenths, and the sum of those four bytes.

use crate::circuit::{
    Action, Context, Device, Kind, Line, MICROSECOND, MILLISECOND, Reading, Role, SECOND, Time,
};

pub const KIND: Kind = Kind {
    lines: &[Line::new("data", Role::PulledUp)],
    readings: &[
        Reading { name: "temperature", unit: "°C", range: -40.0..=80.0, initial: 20.0 },
        Reading { name: "humidity", unit: "%", range: 0.0..=100.0, initial: 50.0 },
    ],
    actions: &[Action::plain("corrupt")],
    ..Kind::new("dht22", |_| Ok(Box::<Dht22>::default()))
};

const DATA: usize = 0;
const TEMPERATURE: usize = 0;
const HUMIDITY: usize = 1;

const TURNAROUND: Time = 30 * MICROSECOND;
const GREETING: Time = 80 * MICROSECOND;
const BIT_LOW: Time = 50 * MICROSECOND;
const BIT_HIGH: [Time; 2] = [26 * MICROSECOND, 70 * MICROSECOND];
const NEGATIVE: u16 = 0x8000;

#[derive(Default)]
struct Dht22 {
    answered: Option<Time>,
    /// The next frame is to have a wrong sum.
    corrupts: bool,
}

impl Dht22 {
    fn frame(&mut self, context: &Context) -> [u8; 5] {
        let tenths = |reading| (context.reading(reading) * 10.0).round() as i16;
        let sign = if tenths(TEMPERATURE) < 0 { NEGATIVE } else { 0 };
        let [a, b] = tenths(HUMIDITY).to_be_bytes();
        let [c, d] = (tenths(TEMPERATURE).unsigned_abs() | sign).to_be_bytes();
        let sum = [a, b, c, d].into_iter().fold(0, u8::wrapping_add);
        [a, b, c, d, sum ^ u8::from(std::mem::take(&mut self.corrupts))]
    }
}

impl Device for Dht22 {
    fn power_up(&mut self, _: &mut Context) {
        *self = Self::default();
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        let (now, width) = (context.now, context.last_width(DATA));
        let is_asked = context.is_high(DATA)
            && context.require("the start pulse", width, 800 * MICROSECOND..=20 * MILLISECOND)
            && context.require_warm(SECOND)
            && self.answered.is_none_or(|then| {
                context.require("the time between readings", now - then, 2 * SECOND..)
            });
        if !is_asked {
            return;
        }
        self.answered = Some(now);
        let mut time = context.pull_low(DATA, now + TURNAROUND, GREETING) + GREETING;
        for byte in self.frame(context) {
            for bit in (0..8).rev() {
                time =
                    context.pull_low(DATA, time, BIT_LOW) + BIT_HIGH[usize::from(byte >> bit & 1)];
            }
        }
        context.pull_low(DATA, time, BIT_LOW);
    }

    fn act(&mut self, _: &mut Context, _action: &str, _: &[i64]) {
        self.corrupts = true;
    }
}
