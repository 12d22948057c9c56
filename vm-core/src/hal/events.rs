//! Where events come from: a queue that interrupts fill, and two timers that follow the clock.

use super::Count;
use crate::execute::is_due;

/// The event of timer 0; timer 1 has the next.
const FIRST_TIMER: u8 = 8;

/// How far behind a timer may fall, in milliseconds, before it gives up what it has missed.
const LATEST: u32 = 1 << 24;

/// Up to `N` events, oldest first. When those are full, each of the events below `PINS` is still
/// counted up to 255 times, and then only its place in the order is lost. The board shares it with
/// its interrupt handlers, under whatever lock its chip has.
#[derive(Debug)]
pub struct EventQueue<const N: usize, const PINS: usize = 8> {
    /// A ring, which starts at `first`.
    events: [u8; N],
    first: Count,
    count: Count,
    lost: u16,
    overflow: [u8; PINS],
}

impl<const N: usize, const PINS: usize> Default for EventQueue<N, PINS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize, const PINS: usize> EventQueue<N, PINS> {
    /// An empty queue.
    pub const fn new() -> Self {
        const { assert!(N > 0 && N <= Count::MAX as usize) };
        Self { events: [0; N], first: 0, count: 0, lost: 0, overflow: [0; PINS] }
    }

    /// Queues `event`, or counts it as lost.
    #[inline]
    pub fn push(&mut self, event: u8) {
        if (self.count as usize) < N {
            self.events[(self.first as usize + self.count as usize) % N] = event;
            self.count += 1;
        } else {
            match self.overflow.get_mut(usize::from(event)) {
                Some(count) if *count < u8::MAX => *count += 1,
                _ => self.lost = self.lost.saturating_add(1),
            }
        }
    }

    /// Takes the oldest event.
    #[inline]
    pub fn pop(&mut self) -> Option<u8> {
        if self.count > 0 {
            let first = self.first as usize % N;
            (self.first, self.count) = (first as Count + 1, self.count - 1);
            return Some(self.events[first]);
        }
        for (event, count) in (0..).zip(&mut self.overflow) {
            if *count > 0 {
                *count -= 1;
                return Some(event);
            }
        }
        None
    }

    /// How many events found no room, up to 65,535.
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

impl Timer {
    #[cfg_attr(target_os = "none", inline(never))]
    fn fires(&mut self, now: u32) -> bool {
        if self.period == 0 || !is_due(self.due, now) {
            return false;
        }
        // One that falls further and further behind would seem to be ahead in the end.
        if now.wrapping_sub(self.due) < LATEST {
            self.due = self.due.wrapping_add(self.period);
        } else {
            self.due = now;
        }
        true
    }
}

/// The periodic timers. They need no interrupt and lose nothing: a late one catches up.
#[derive(Clone, Debug, Default)]
pub struct Timers {
    timers: [Timer; 2],
    /// A program has started one, so they end with it.
    are_programs: bool,
    is_seconds_turn: bool,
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
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn next_event(&mut self, now: u32) -> Option<u8> {
        let [first, second] = &mut self.timers;
        // Timer 1 follows timer 0 even if that is due again, as it is when its handler is slow.
        let is_seconds_turn = core::mem::take(&mut self.is_seconds_turn);
        if !(is_seconds_turn && second.fires(now)) {
            if first.fires(now) {
                self.is_seconds_turn = true;
                return Some(FIRST_TIMER);
            }
            if !second.fires(now) {
                return None;
            }
        }
        Some(FIRST_TIMER + 1)
    }

    /// When the next timer is due, for a host that sleeps longer than a millisecond.
    pub fn next_due(&self, _now: u32) -> Option<u32> {
        let [first, second] = &self.timers;
        let is_second = first.period == 0 || second.period != 0 && is_due(second.due, first.due);
        let timer = if is_second { second } else { first };
        (timer.period != 0).then_some(timer.due)
    }
}
