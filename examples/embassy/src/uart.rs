//! The UART on the micro:bit's USB port, with an interrupt that queues what it receives.

use cortex_m::peripheral::NVIC;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use nrf51_pac::{GPIO, Interrupt, UART0, interrupt};

const OUTPUT_PIN: usize = 24;
const INPUT_PIN: usize = 25;

/// It has room for a whole request, in case another task is slow.
static RECEIVED: Channel<CriticalSectionRawMutex, u8, 256> = Channel::new();

pub struct Uart {
    registers: UART0,
    is_sending: bool,
}

impl Uart {
    pub fn start(registers: UART0, pins: &GPIO) -> Self {
        // SAFETY: these are values that the reference manual allows, and the handler shares only
        // the channel.
        unsafe {
            pins.outset.write(|set| set.bits(1 << OUTPUT_PIN));
            pins.pin_cnf[OUTPUT_PIN].write(|pin| pin.dir().output());
            pins.pin_cnf[INPUT_PIN].write(|pin| pin.input().connect());
            registers.pseltxd.write(|pin| pin.bits(OUTPUT_PIN as u32));
            registers.pselrxd.write(|pin| pin.bits(INPUT_PIN as u32));
            registers.enable.write(|uart| uart.enable().enabled());
            registers.baudrate.write(|rate| rate.baudrate().baud115200());
            registers.intenset.write(|interrupts| interrupts.rxdrdy().set());
            registers.tasks_starttx.write(|task| task.bits(1));
            registers.tasks_startrx.write(|task| task.bits(1));
            NVIC::unmask(Interrupt::UART0);
        }
        Self { registers, is_sending: false }
    }

    /// Sends `byte`, unless the last has not left yet.
    pub fn try_send(&mut self, byte: u8) -> bool {
        if self.is_sending && self.registers.events_txdrdy.read().bits() == 0 {
            return false;
        }
        self.registers.events_txdrdy.reset();
        // SAFETY: any byte can be sent.
        self.registers.txd.write(|data| unsafe { data.bits(byte.into()) });
        self.is_sending = true;
        true
    }

    pub fn try_receive(&mut self) -> Option<u8> {
        RECEIVED.try_receive().ok()
    }
}

/// Waits until there is a byte to receive.
pub async fn input() {
    RECEIVED.ready_to_receive().await;
}

#[interrupt]
fn UART0() {
    // SAFETY: nothing else touches the registers for receiving.
    let registers = unsafe { &*UART0::ptr() };
    while registers.events_rxdrdy.read().bits() != 0 {
        registers.events_rxdrdy.reset();
        _ = RECEIVED.try_send(registers.rxd.read().bits() as u8);
    }
}
