//! The STM32F405's clocks: 168 MHz from its own oscillator, so that any board will do, and a tick
//! every millisecond.

#![allow(unsafe_code)]

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m::peripheral::{DWT, SCB, SYST};
use stm32_metapac::flash::vals::Latency;
use stm32_metapac::rcc::vals::{Pllm, Plln, Pllp, Pllq, Pllsrc, Ppre, Sw};
use stm32_metapac::{FLASH, RCC};

use crate::memory::patiently;

pub const PROCESSOR_MEGAHERTZ: u32 = 168;

/// The clock of the faster bus, and of the timers on the slower one, which runs at half of it.
pub const BUS_MEGAHERTZ: u32 = 84;

const CYCLES_A_TICK: u32 = PROCESSOR_MEGAHERTZ * 1000;

static MILLISECONDS: AtomicU32 = AtomicU32::new(0);

/// The processor's count of cycles at the last tick.
static TICKED: AtomicU32 = AtomicU32::new(0);

pub fn start() {
    FLASH.acr().write(|it| {
        it.set_latency(Latency::WS5);
        it.set_prften(true);
        it.set_icen(true);
        it.set_dcen(true);
    });
    // 16 MHz / 16 * 336, then / 2 for the processor and / 7 for USB.
    RCC.pllcfgr().modify(|it| {
        it.set_pllsrc(Pllsrc::HSI);
        it.set_pllm(Pllm::DIV16);
        it.set_plln(Plln::MUL336);
        it.set_pllp(Pllp::DIV2);
        it.set_pllq(Pllq::DIV7);
    });
    RCC.cr().modify(|it| it.set_pllon(true));
    patiently(|| RCC.cr().read().pllrdy());
    RCC.cfgr().write(|it| {
        it.set_ppre1(Ppre::DIV4);
        it.set_ppre2(Ppre::DIV2);
    });
    RCC.cfgr().modify(|it| it.set_sw(Sw::PLL1_P));
    start_peripherals();

    // SAFETY: nothing else here uses SysTick or the counter of cycles.
    let mut core = unsafe { cortex_m::Peripherals::steal() };
    core.DCB.enable_trace();
    core.DWT.enable_cycle_counter();
    TICKED.store(DWT::cycle_count(), Ordering::Relaxed);
    core.SYST.set_clock_source(SystClkSource::Core);
    core.SYST.set_reload(CYCLES_A_TICK - 1);
    core.SYST.clear_current();
    core.SYST.enable_interrupt();
    core.SYST.enable_counter();
}

fn start_peripherals() {
    RCC.ahb1enr().modify(|it| {
        it.set_gpioaen(true);
        it.set_gpioben(true);
        it.set_gpiocen(true);
    });
    RCC.apb1enr().modify(|it| {
        it.set_tim3en(true);
        it.set_tim5en(true);
        it.set_spi2en(true);
        it.set_usart3en(true);
    });
    RCC.apb2enr().modify(|it| {
        it.set_usart1en(true);
        it.set_adc1en(true);
        it.set_syscfgen(true);
    });
}

/// An erase stalls the processor for hundreds of ticks, which then interrupt only once. The counter
/// of cycles says how many there were. It may stop during sleep, so a tick is always worth one.
pub fn on_tick() {
    let since_tick = CYCLES_A_TICK - 1 - SYST::get_current();
    let ticked = DWT::cycle_count().wrapping_sub(since_tick);
    let cycles = ticked.wrapping_sub(TICKED.swap(ticked, Ordering::Relaxed)).cast_signed();
    let ticks = (cycles.max(0).cast_unsigned() + CYCLES_A_TICK / 2) / CYCLES_A_TICK;
    MILLISECONDS.fetch_add(ticks.max(1), Ordering::Relaxed);
}

pub fn milliseconds() -> u32 {
    MILLISECONDS.load(Ordering::Relaxed)
}

/// It is right in a handler too, where a tick may be waiting to be counted.
pub fn microseconds() -> u32 {
    cortex_m::interrupt::free(|_| {
        let (mut whole, mut left) = (milliseconds(), SYST::get_current());
        if SCB::is_pendst_pending() {
            (whole, left) = (whole.wrapping_add(1), SYST::get_current());
        }
        whole.wrapping_mul(1000).wrapping_add(999 - left / PROCESSOR_MEGAHERTZ)
    })
}
