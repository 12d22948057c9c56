//! The STM32F405's clocks: 168 MHz from its own oscillator, so that any board will do, and a tick
//! every millisecond.

use core::sync::atomic::{AtomicU32, Ordering};

use crate::memory::{Register, patiently};

const CLOCKS: Register = Register(0x4002_3800);
const CONTROL: Register = CLOCKS.at(0x00);
const MULTIPLIER: Register = CLOCKS.at(0x04);
const CONFIGURATION: Register = CLOCKS.at(0x08);
const FLASH_ACCESS: Register = Register(0x4002_3c00);

const TICK_CONTROL: Register = Register(0xe000_e010);
const TICK_RELOAD: Register = Register(0xe000_e014);
const TICK_COUNT: Register = Register(0xe000_e018);

const PROCESSOR_MEGAHERTZ: u32 = 168;

/// The clock of the UART, and of the timers on the slower bus.
pub const BUS_MEGAHERTZ: u32 = 84;

static MILLISECONDS: AtomicU32 = AtomicU32::new(0);

pub fn start() {
    // Five wait states, prefetching and both caches.
    FLASH_ACCESS.write(5 | 7 << 8);
    // 16 MHz / 16 * 336 / 2, and / 7 for USB.
    MULTIPLIER.change(0x0f43_7fff, 16 | 336 << 6 | 7 << 24);
    CONTROL.change(1 << 24, !0);
    patiently(|| CONTROL.has(1 << 25));
    // The slower bus at a quarter, the faster at half, and then all from the multiplier.
    CONFIGURATION.write(5 << 10 | 4 << 13);
    CONFIGURATION.change(3, 2);

    // Ports A to C; TIM3, TIM5, SPI2 and I2C1; USART1, ADC1 and SYSCFG.
    CLOCKS.at(0x30).change(7, !0);
    CLOCKS.at(0x40).change(1 << 1 | 1 << 3 | 1 << 14 | 1 << 21, !0);
    if super::IS_FEATHER {
        const USART3: u32 = 1 << 18;
        CLOCKS.at(0x40).change(USART3, !0);
    }
    CLOCKS.at(0x44).change(1 << 4 | 1 << 8 | 1 << 14, !0);

    TICK_RELOAD.write(PROCESSOR_MEGAHERTZ * 1000 - 1);
    TICK_COUNT.write(0);
    TICK_CONTROL.write(7);
}

pub fn on_tick() {
    MILLISECONDS.fetch_add(1, Ordering::Relaxed);
}

pub fn milliseconds() -> u32 {
    MILLISECONDS.load(Ordering::Relaxed)
}

pub fn microseconds() -> u32 {
    loop {
        let (whole, left) = (milliseconds(), TICK_COUNT.read());
        if whole == milliseconds() {
            return whole.wrapping_mul(1000).wrapping_add(999 - left / PROCESSOR_MEGAHERTZ);
        }
    }
}
