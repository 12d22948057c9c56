//! What signals need of the STM32F405: TIM2's first comparator, and a line of EXTI for each pin.

use smidge_vm::hal::Edge;
use stm32_metapac::{Interrupt, RCC, TIM2};

use super::clock::BUS_MEGAHERTZ;
use super::edges;
use super::pins::{Ports, port_and_bit};
use crate::signals::{self, Timing};
use crate::{events, mailbox};

pub const INTERRUPT: Interrupt = Interrupt::TIM2;

/// The timer is left alone until the first tone.
fn start() {
    RCC.apb1enr().modify(|it| it.set_tim2en(true));
    TIM2.psc().write_value(BUS_MEGAHERTZ as u16 - 1);
    TIM2.egr().write(|it| it.set_ug(true));
    TIM2.cr1().write(|it| it.set_cen(true));
    mailbox::enable(INTERRUPT);
}

impl Timing for Ports {
    const CALL_TIME: u16 = 2;

    fn alarm_clock() -> u32 {
        if !TIM2.cr1().read().cen() {
            start();
        }
        TIM2.cnt().read()
    }

    fn set_alarm(count: u32) {
        TIM2.ccr(0).write_value(count);
        TIM2.dier().write(|it| it.set_ccie(0, true));
    }

    /// Pins with the same bit in their ports share a line.
    fn sense(pin: u8, is_on: bool) -> bool {
        let can = edges::owns_line(pin) || edges::is_line_free(pin);
        if can {
            edges::choose(pin, if is_on { Edge::Change } else { events::edge_of(pin) });
        }
        can
    }

    fn switch(pin: u8, high: bool) -> (*mut u32, u32) {
        let (port, bit) = port_and_bit(pin);
        (port.bsrr().as_ptr().cast(), if high { 1 << bit } else { 1 << 16 << bit })
    }
}

pub fn on_interrupt() {
    TIM2.sr().write_value(Default::default());
    signals::on_alarm::<Ports>();
}
