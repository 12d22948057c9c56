//! An async firmware for the micro:bit. One task steps the VM and answers the loader, beside a task
//! of the firmware's own. Uploads are put on trial, and a program keeps its place with `(confirm)`.
//!
//!     rustup target add thumbv6m-none-eabi
//!     cargo run --release                     # in QEMU, which prints the port
//!     smidge upload pump.scm --board pump.toml --port PORT --monitor

#![no_std]
#![no_main]

mod clock;
mod gadget;
mod pages;
mod uart;

use core::sync::atomic::{AtomicI32, Ordering};

use embassy_executor::Spawner;
use embassy_futures::select::select;
use embassy_futures::yield_now;
use embassy_time::{Duration, Ticker, Timer};
use smidge_vm::loader::Load;
use smidge_vm::{Host, Outcome};

use gadget::Gadget;

/// The budget of a step, and so how long the other tasks may have to wait: under a millisecond.
const BUDGET: usize = 800;

/// The most milliseconds between two calls of `serve`, which has deadlines of its own.
const LONGEST_NAP: u32 = 50;

/// How often the firmware's own task has run.
static BEATS: AtomicI32 = AtomicI32::new(0);

#[embassy_executor::task]
async fn heartbeat() {
    let mut ticker = Ticker::every(Duration::from_millis(20));
    loop {
        ticker.next().await;
        BEATS.store(BEATS.load(Ordering::Relaxed).wrapping_add(1), Ordering::Relaxed);
    }
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let chip = nrf51_pac::Peripherals::take().unwrap();
    clock::start(chip.CLOCK, chip.TIMER0);
    spawner.spawn(heartbeat().unwrap());

    let arena = cortex_m::singleton!(: [u32; 1024] = [0; _]).unwrap();
    let uart = uart::Uart::start(chip.UART0, &chip.GPIO);
    let mut gadget = Gadget::new(arena, uart, pages::Pages(chip.NVMC));
    // With no program stored, the VM stays stopped until one is uploaded.
    _ = gadget.start_stored();
    loop {
        let is_quiet = gadget.serve();
        let outcome = gadget.vm.step(BUDGET, &mut gadget.host);
        if core::mem::take(&mut gadget.host.tables.is_satisfied) {
            _ = gadget.confirm();
        }
        let nap = match outcome {
            _ if !is_quiet => 0,
            Outcome::Running => 0,
            Outcome::Sleeping { until } => until.wrapping_sub(gadget.host.now()).cast_signed(),
            _ => i32::MAX,
        };
        match u32::try_from(nap) {
            Ok(nap @ 1..) => {
                select(Timer::after_millis(nap.min(LONGEST_NAP).into()), uart::input()).await;
            }
            _ => yield_now().await,
        }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
