//! Pin interrupts. Each has the GPIOTE channel of its number.

use nrf_pac::GPIOTE;
use nrf_pac::gpiote::vals::{Mode, Polarity};
use smidge_vm::hal::Edge;

use super::clock;
use crate::nrf_uart::take;
use crate::{board, events};

const CHANNELS: u8 = 4;
const _: () = assert!(board::INTERRUPTS.len() <= CHANNELS as usize, "the chip has four channels");

fn channel(number: u8) -> usize {
    usize::from(number % CHANNELS)
}

pub fn watch(number: u8, pin: u8, edge: Edge) {
    let channel = channel(number);
    // Changing the channel can raise its event.
    GPIOTE.intenclr(0).write(|it| it.set_in_(channel, true));
    GPIOTE.config(channel).write(|it| {
        it.set_mode(if edge == Edge::Never { Mode::Disabled } else { Mode::Event });
        it.set_psel(pin);
        it.set_polarity(match edge {
            Edge::Never => Polarity::None,
            Edge::Rising => Polarity::LoToHi,
            Edge::Falling => Polarity::HiToLo,
            Edge::Change => Polarity::Toggle,
        });
    });
    take(GPIOTE.events_in(channel));
    GPIOTE.intenset(0).write(|it| it.set_in_(channel, true));
}

pub fn on_interrupt() {
    let time = clock::microseconds();
    super::timing::on_port(time);
    events::note(time, |number, _, _| take(GPIOTE.events_in(channel(number))));
}
