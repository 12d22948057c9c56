//! embassy's clock, from a timer that interrupts each millisecond. embassy-nrf would use the
//! real-time counter, which QEMU lacks.

use core::cell::RefCell;
use core::task::Waker;

use cortex_m::peripheral::NVIC;
use critical_section::Mutex;
use embassy_time_driver::{Driver, time_driver_impl};
use embassy_time_queue_utils::Queue;
use nrf51_pac::{CLOCK, Interrupt, TIMER0, interrupt};

struct Ticks {
    timer: Option<TIMER0>,
    count: u64,
    sleepers: Queue,
}

struct Clock(Mutex<RefCell<Ticks>>);

time_driver_impl!(static DRIVER: Clock = Clock(Mutex::new(RefCell::new(
    Ticks { timer: None, count: 0, sleepers: Queue::new() }
))));

fn with_ticks<T>(work: impl FnOnce(&mut Ticks) -> T) -> T {
    critical_section::with(|section| work(&mut DRIVER.0.borrow_ref_mut(section)))
}

impl Driver for Clock {
    fn now(&self) -> u64 {
        with_ticks(|ticks| ticks.count)
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        with_ticks(|ticks| ticks.sleepers.schedule_wake(at, waker));
    }
}

/// Starts the crystal and the clock.
pub fn start(clock: CLOCK, timer: TIMER0) {
    // SAFETY: these are values that the reference manual allows. With this prescaler the timer
    // counts microseconds.
    unsafe {
        clock.tasks_hfclkstart.write(|task| task.bits(1));
        timer.prescaler.write(|prescaler| prescaler.bits(4));
        timer.cc[0].write(|compare| compare.bits(1000));
        timer.shorts.write(|shorts| shorts.compare0_clear().enabled());
        timer.intenset.write(|interrupts| interrupts.compare0().set());
        timer.tasks_start.write(|task| task.bits(1));
    }
    with_ticks(|ticks| ticks.timer = Some(timer));
    // SAFETY: the handler shares data only inside critical sections.
    unsafe { NVIC::unmask(Interrupt::TIMER0) };
}

#[interrupt]
fn TIMER0() {
    with_ticks(|ticks| {
        ticks.timer.iter().for_each(|timer| timer.events_compare[0].reset());
        ticks.count += 1;
        ticks.sleepers.next_expiration(ticks.count);
    });
}
