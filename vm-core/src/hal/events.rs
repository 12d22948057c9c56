//! Where events come from: a queue that interrupts fill, and two timers that follow the clock.

use heapless::Deque;

use crate::execute::is_due;

/// The event of timer 0; timer 1 has the next.
const FIRST_TIMER: u8 = 8;

/// Up to `N` events, oldest first. The board shares it with its interrupt handlers, under whatever
/// lock its chip has.
#[derive(Debug, Default)]
pub struct EventQueue<const N: usize> {
    events: Deque<u8, N>,
    lost: u16,
}

impl<const N: usize> EventQueue<N> {
    /// An empty queue.
    pub const fn new() -> Self {
        Self { events: Deque::new(), lost: 0 }
    }

    /// Queues `event`, or counts it as lost.
    #[inline]
    pub fn push(&mut self, event: u8) {
        if self.events.push_back(event).is_err() {
            self.lost = self.lost.saturating_add(1);
        }
    }

    /// Takes the oldest event.
    #[inline]
    pub fn pop(&mut self) -> Option<u8> {
        self.events.pop_front()
    }

    /// How many events found the queue full, up to 65,535.
    pub fn lost(&self) -> u16 {
        self.lost
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Timer {
    due: u32,
    /// 0 when stopped.
    period: u32,
}

/// The periodic timers. They need no interrupt and lose nothing: a late one catches up.
#[derive(Clone, Debug, Default)]
pub struct Timers {
    timers: [Timer; 2],
    /// A program has started one, so they end with it.
    are_programs: bool,
}

impl Timers {
    /// Starts `timer`, or stops it if `period` is 0, and says whether there is such a timer.
    pub fn start(&mut self, timer: u8, now: u32, period: u32) -> bool {
        let due = now.wrapping_add(period);
        self.timers
            .get_mut(usize::from(timer))
            .map(|timer| *timer = Timer { due, period })
            .is_some()
    }

    /// The same for the program.
    #[inline(always)]
    pub(crate) fn start_for_program(&mut self, timer: u8, now: u32, period: u32) -> bool {
        self.are_programs = true;
        self.start(timer, now, period)
    }

    /// Stops the timers, if a program started them.
    #[inline(always)]
    pub(crate) fn stop_programs(&mut self) {
        if self.are_programs {
            *self = Self::default();
        }
    }

    /// Takes the event of a timer that is due.
    pub fn next_event(&mut self, now: u32) -> Option<u8> {
        for (timer, event) in self.timers.iter_mut().zip(FIRST_TIMER..FIRST_TIMER + 2) {
            if timer.period != 0 && is_due(timer.due, now) {
                timer.due = timer.due.wrapping_add(timer.period);
                return Some(event);
            }
        }
        None
    }

    /// When the next timer is due, for a host that sleeps longer than a millisecond.
    pub fn next_due(&self, now: u32) -> Option<u32> {
        let running = self.timers.iter().filter(|timer| timer.period != 0);
        running.map(|timer| timer.due).min_by_key(|due| due.wrapping_sub(now) as i32)
    }
}
