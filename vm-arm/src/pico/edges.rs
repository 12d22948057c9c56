//! Pin interrupts, through the HAL.

#![allow(unsafe_code)]

use rp2040_hal::gpio::Interrupt::{EdgeHigh, EdgeLow};
use rp2040_hal::gpio::{self, DynBankId, DynFunction, DynPinId, DynPullType, Pin};
use smidge_vm::hal::Edge;

use super::clock;
use crate::events;

fn pin(number: u8) -> Pin<DynPinId, DynFunction, DynPullType> {
    // SAFETY: the pin exists, and this handle touches only its interrupts, as nothing else does.
    unsafe { gpio::new_pin(DynPinId { bank: DynBankId::Bank0, num: number }) }
}

pub fn watch(_interrupt: u8, number: u8, edge: Edge) {
    let mut pin = pin(number);
    for (sort, alone) in [(EdgeHigh, Edge::Rising), (EdgeLow, Edge::Falling)] {
        pin.clear_interrupt(sort);
        pin.set_interrupt_enabled(sort, edge == alone || edge == Edge::Change);
    }
}

/// If a pin has had both edges, the second is left to interrupt again.
pub fn on_interrupt() {
    events::note(clock::microseconds(), |_, number| {
        let mut pin = pin(number);
        let sort = [EdgeHigh, EdgeLow].into_iter().find(|&sort| pin.interrupt_status(sort));
        sort.map(|sort| pin.clear_interrupt(sort)).is_some()
    });
}
