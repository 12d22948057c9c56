//! Pin interrupts, through the HAL.

#![allow(unsafe_code)]

use rp2040_hal::gpio::Interrupt::{EdgeHigh, EdgeLow};
use rp2040_hal::gpio::{self, DynBankId, DynFunction, DynPinId, DynPullType, Pin};
use smidge_vm::hal::Edge;

use super::clock;
use super::pins::Bank;
use crate::{events, signals};

const SORTS: [(gpio::Interrupt, Edge); 2] = [(EdgeHigh, Edge::Rising), (EdgeLow, Edge::Falling)];

fn pin(number: u8) -> Pin<DynPinId, DynFunction, DynPullType> {
    // SAFETY: the pin exists, and this handle touches only its interrupts, as nothing else does.
    unsafe { gpio::new_pin(DynPinId { bank: DynBankId::Bank0, num: number }) }
}

pub fn watch(_interrupt: u8, number: u8, edge: Edge) {
    choose(number, signals::widened(number, edge));
}

pub fn choose(number: u8, edge: Edge) {
    let mut pin = pin(number);
    for (sort, alone) in SORTS {
        pin.clear_interrupt(sort);
        pin.set_interrupt_enabled(sort, edge == alone || edge == Edge::Change);
    }
}

/// Takes an edge that the pin has had. If it has had both, the second is left to interrupt again.
fn take(number: u8) -> Option<Edge> {
    let mut pin = pin(number);
    let (sort, edge) = SORTS.into_iter().find(|&(sort, _)| pin.interrupt_status(sort))?;
    pin.clear_interrupt(sort);
    Some(edge)
}

pub fn on_interrupt() {
    let (time, listened) = (clock::microseconds(), signals::listened());
    // The flags are taken before the levels are looked at, so that no later change goes unseen.
    events::note(time, |_, number, wanted| {
        wanted != Edge::Never
            && take(number).is_some_and(|edge| wanted == edge || wanted == Edge::Change)
    });
    for number in signals::each(listened) {
        if events::edge_of(number) == Edge::Never {
            take(number);
        }
    }
    signals::on_change::<Bank>(time);
}
