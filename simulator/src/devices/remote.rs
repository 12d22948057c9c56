//! An infrared remote control that speaks NEC's protocol, and the receiver that it is aimed at.
//!
//! The receiver's output is low during each burst of light. A bit is a burst and then a space whose
//! length is its value, lowest bit first. The address and the command are each sent twice, the
//! second time inverted, but an address above 255 takes both bytes.

use crate::circuit::{Action, Context, Device, Kind, Line, MILLISECOND, Role, Time};

pub const KIND: Kind = Kind {
    lines: &[Line::new("out", Role::PulledUp)],
    actions: &[
        Action { name: "send", arguments: &[("an address", 0..=0xffff), ("a command", 0..=0xff)] },
        Action::plain("repeat"),
        Action::plain("corrupt"),
    ],
    ..Kind::new("remote", |_| Ok(Box::<Remote>::default()))
};

const OUT: usize = 0;
/// Every burst and space is a multiple of this.
const UNIT: Time = 562_500;
/// From the start of one frame to the next.
const FRAME: Time = 108 * MILLISECOND;

#[derive(Default)]
struct Remote {
    free_from: Time,
    /// The next frame's inverted command is to be wrong.
    corrupts: bool,
}

impl Remote {
    /// Sends a leading burst, and then each of `spaces` with a short burst after it.
    fn transmit(&mut self, context: &mut Context, spaces: impl IntoIterator<Item = Time>) {
        let start = context.now.max(self.free_from);
        self.free_from = start + FRAME;
        let mut time = context.pull_low(OUT, start, 16 * UNIT);
        for space in spaces {
            time = context.pull_low(OUT, time + space * UNIT, UNIT);
        }
    }
}

impl Device for Remote {
    fn power_up(&mut self, _: &mut Context) {
        *self = Self::default();
    }

    fn act(&mut self, context: &mut Context, action: &str, arguments: &[i64]) {
        match (action, arguments) {
            ("send", &[address, command]) => {
                let ([low, high], command) = ((address as u16).to_le_bytes(), command as u8);
                let check = !command ^ u8::from(std::mem::take(&mut self.corrupts));
                let frame =
                    u32::from_le_bytes([low, if high == 0 { !low } else { high }, command, check]);
                let bits = (0..32).map(|bit| if frame >> bit & 1 == 1 { 3 } else { 1 });
                self.transmit(context, [8].into_iter().chain(bits));
            }
            ("repeat", _) => self.transmit(context, [4]),
            _ => self.corrupts = true,
        }
    }
}
