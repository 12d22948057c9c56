//! The STM32F405's first ADC.

use smidge_vm::hal::{Attempt, Trouble};
use stm32_metapac::adc::vals::{Res, SampleTime};
use stm32_metapac::adccommon::vals::Adcpre;
use stm32_metapac::gpio::vals::Moder;
use stm32_metapac::{ADC1, ADC123_COMMON};

use super::pins::port_and_bit;
use crate::board;
use crate::memory::patiently;

/// The pin is analog only during the conversion, so `digital-read` works afterwards.
pub fn read(channel: u8) -> Attempt<u16> {
    let pin = board::ANALOG_PINS.get(usize::from(channel)).ok_or(Trouble::NO_SUCH_PIN)?;
    if !ADC1.cr2().read().adon() {
        start();
        return Err(Trouble::NOT_YET);
    }
    let (port, bit) = port_and_bit(*pin);
    let modes = port.moder().read();
    if modes.moder(bit) == Moder::INPUT {
        port.moder().modify(|it| it.set_moder(bit, Moder::ANALOG));
    }
    ADC1.sqr3().write(|it| it.set_sq(0, channel));
    ADC1.cr2().modify(|it| it.set_swstart(true));
    let level = patiently(|| ADC1.sr().read().eoc()).then(|| ADC1.dr().read().data());
    port.moder().write_value(modes);
    level.ok_or(Trouble::NO_ANSWER)
}

/// It needs 3 µs before its first conversion.
fn start() {
    ADC123_COMMON.ccr().write(|it| it.set_adcpre(Adcpre::DIV4));
    ADC1.cr1().write(|it| it.set_res(Res::BITS10));
    ADC1.smpr1().write(|it| (0..6).for_each(|index| it.set_smp(index, SampleTime::CYCLES56)));
    ADC1.smpr2().write(|it| (0..10).for_each(|index| it.set_smp(index, SampleTime::CYCLES56)));
    ADC1.cr2().write(|it| it.set_adon(true));
}
