//! Pin interrupts. A pin has the line of its bit in its port, so no two may have the same bit.

use smidge_vm::hal::Edge;
use stm32_metapac::{EXTI, Interrupt, SYSCFG};

use super::clock;
use super::pins::Ports;
use crate::i2c::Lines;
use crate::{board, events, mailbox, signals};

const _: () = assert!(board::differ_modulo(&board::INTERRUPTS, 16), "two pins share a line");

fn line(pin: u8) -> usize {
    usize::from(pin % 16)
}

pub fn owns_line(pin: u8) -> bool {
    SYSCFG.exticr(line(pin) / 4).read().exti(line(pin) % 4) == pin / 16
}

pub fn is_line_free(pin: u8) -> bool {
    !EXTI.imr(0).read().line(line(pin))
}

/// A numbered interrupt takes its line from any other pin that is listened to.
pub fn watch(_number: u8, pin: u8, edge: Edge) {
    if edge != Edge::Never || owns_line(pin) {
        choose(pin, signals::widened(pin, edge));
    }
}

pub fn choose(pin: u8, edge: Edge) {
    let line = line(pin);
    SYSCFG.exticr(line / 4).modify(|it| it.set_exti(line % 4, pin / 16));
    EXTI.rtsr(0).modify(|it| it.set_line(line, matches!(edge, Edge::Rising | Edge::Change)));
    EXTI.ftsr(0).modify(|it| it.set_line(line, matches!(edge, Edge::Falling | Edge::Change)));
    EXTI.imr(0).modify(|it| it.set_line(line, edge != Edge::Never));
    mailbox::enable(match line {
        0 => Interrupt::EXTI0,
        1 => Interrupt::EXTI1,
        2 => Interrupt::EXTI2,
        3 => Interrupt::EXTI3,
        4 => Interrupt::EXTI4,
        5..10 => Interrupt::EXTI9_5,
        _ => Interrupt::EXTI15_10,
    });
}

pub fn on_interrupt() {
    let pending = EXTI.pr(0).read();
    EXTI.pr(0).write_value(pending);
    let time = clock::microseconds();
    signals::on_change::<Ports>(time);
    events::note(time, |_, pin, edge| {
        let is_wanted =
            || signals::widened(pin, edge) == edge || (edge == Edge::Rising) == Ports::is_high(pin);
        pending.line(line(pin)) && edge != Edge::Never && is_wanted()
    });
}
