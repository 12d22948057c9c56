//! Pin interrupts. A pin has the line of its bit in its port, so no two may have the same bit.

use smidge_vm::hal::Edge;
use stm32_metapac::{EXTI, Interrupt, SYSCFG};

use super::clock;
use crate::{board, events, mailbox};

const _: () = assert!(board::differ_modulo(&board::INTERRUPTS, 16), "two pins share a line");

fn line(pin: u8) -> usize {
    usize::from(pin % 16)
}

pub fn watch(_number: u8, pin: u8, edge: Edge) {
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
    events::note(clock::microseconds(), |_, pin| pending.line(line(pin)));
}
