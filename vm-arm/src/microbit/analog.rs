//! The nRF51's ADC.

use nrf_pac::ADC;
use nrf_pac::adc::vals::{Enable, Inpsel, Psel, Refsel, Res};
use smidge_vm::hal::{Attempt, Trouble};

use crate::memory::patiently;
use crate::nrf_uart::take;

/// Takes 68 µs.
pub fn read(channel: u8) -> Attempt<u16> {
    select(Psel::from_bits(1 << (channel % 8)));
    ADC.enable().write(|it| it.set_enable(Enable::Enabled));
    ADC.tasks_start().write_value(1);
    let level = patiently(|| take(ADC.events_end())).then(|| ADC.result().read().result());
    // Otherwise the ADC keeps the pin.
    select(Psel::Disabled);
    ADC.enable().write(|it| it.set_enable(Enable::Disabled));
    level.ok_or(Trouble::NO_ANSWER)
}

/// A third of the input is compared to a third of the supply.
fn select(input: Psel) {
    ADC.config().write(|it| {
        it.set_res(Res::_10bit);
        it.set_inpsel(Inpsel::AnalogInputOneThirdPrescaling);
        it.set_refsel(Refsel::SupplyOneThirdPrescaling);
        it.set_psel(input);
    });
}
