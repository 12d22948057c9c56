//! A strip of WS2812B lights. A bit is a high pulse whose length is its value. Each light keeps the
//! first 24 bits that reach it, as green, red and blue, and all show them when the line rests.

use crate::circuit::{
    Built, Colour, Context, Device, Fitting, Kind, Line, MICROSECOND, Role, Time, View,
};

pub const KIND: Kind = Kind {
    lines: &[Line::new("data", Role::Input)],
    settings: &["count"],
    ..Kind::new("ws2812", build)
};

const DATA: usize = 0;
const BITS: usize = 24;
const LATCH: Time = 50 * MICROSECOND;
/// The data sheet has at most 1 µs between pulses. Lights wait about this long, and drivers use that.
const LONGEST_GAP: Time = 5 * MICROSECOND;
/// A pulse this long or longer is a 1.
const THRESHOLD: Time = 600;

struct Strip {
    shown: Vec<Colour>,
    coming: Vec<u32>,
    /// How many bits have come since the line rested.
    count: usize,
}

fn build(fitting: &mut Fitting) -> Built {
    let count = fitting.number("count", 1..=1024)?.unwrap_or(8) as usize;
    Ok(Box::new(Strip { shown: vec![[0; 3]; count], coming: vec![0; count], count: 0 }))
}

impl Device for Strip {
    fn power_up(&mut self, _: &mut Context) {
        self.shown.fill([0; 3]);
        self.count = 0;
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        let width = context.last_width(DATA);
        if context.is_high(DATA) {
            if self.count > 0 {
                context.require("the gap between two bits", width, 300..=LONGEST_GAP);
            }
            return;
        }
        let is_one = width >= THRESHOLD;
        let (what, allowed) =
            if is_one { ("the pulse of a 1", 650..=950) } else { ("the pulse of a 0", 250..=550) };
        context.require(what, width, allowed);
        if let Some(bits) = self.coming.get_mut(self.count / BITS) {
            *bits = *bits << 1 | u32::from(is_one);
        }
        self.count += 1;
        context.wake_at(context.now + LATCH);
    }

    fn wake(&mut self, context: &mut Context) {
        let count = std::mem::take(&mut self.count);
        if !count.is_multiple_of(BITS) {
            context.complain("the line rested in the middle of a light's 24 bits");
        }
        for (shown, bits) in self.shown.iter_mut().zip(&self.coming).take(count / BITS) {
            let [_, green, red, blue] = bits.to_be_bytes();
            *shown = [red, green, blue];
        }
    }

    fn view(&self, _: &Context) -> View {
        View::Colours(self.shown.clone())
    }
}
