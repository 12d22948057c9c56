//! What happens to virtual time while the program has nothing to do.

use std::io;
use std::time::Duration;

use super::{Ending, Simulator};

/// The most microseconds spent in one real wait, so that Ctrl-C and attachments stay lively.
const SLICE: u64 = 20_000;

/// The most microseconds skipped at once, so that the firmware sees its clock's top bit change.
const LONGEST: u64 = 1000 << 30;

impl Simulator {
    /// The next time after `now` at which the run ends or an attachment or a device acts.
    pub(super) fn next_stop(&self, now: u64) -> Option<u64> {
        let attachments = self.host.hardware().attachments.iter();
        let circuit = self.host.hardware().circuit.as_ref().and_then(|it| it.borrow().next_time());
        attachments
            .filter_map(|one| one.next_time())
            .chain(circuit.map(|nanoseconds| nanoseconds.div_ceil(1000)))
            .chain(self.host.hardware().signals.tone_end().map(|time| time.div_ceil(1000)))
            .chain(self.host.hardware().uart.next_time())
            .chain(self.end)
            .filter(|&time| time > now)
            .min()
    }

    /// Moves to the next time at which anything can happen, after a step that began at `start` and
    /// ended asleep `until` a reading of the clock, or else waiting.
    pub(super) fn idle(
        &mut self,
        start: u64,
        until: Option<u32>,
        was_idle: bool,
    ) -> Option<Ending> {
        self.host.is_waiting = true;
        // The VM looks for events as a step begins, so only a step that did nothing else proves
        // that none is pending.
        if !was_idle || self.host.was_used {
            self.was_idle = true;
            return None;
        }
        let clock = self.host.hardware().clock;
        let now = clock.microseconds();
        let timer = self.host.next_timer().map(|due| clock.when(due)).filter(|&time| time > start);
        let sleep = until.map(|until| clock.when(until));
        let mut wake = [sleep, timer, self.next_stop(start)].into_iter().flatten().min();
        let soon = wake.unwrap_or(u64::MAX).min(now + SLICE);

        let hardware = self.host.hardware_mut();
        // Stdin lives in real time. A timed run that only polls it does not wait for a pipe.
        let scripted = hardware.expects_bytes();
        let patient = until.is_none() || self.end.is_none() || hardware.console.is_typed();
        let hungry = hardware.console.take_hunger() && !scripted;
        let prompted = hardware.console.is_prompted();
        if hungry && prompted && until.is_none() {
            return Some(Ending::NeedsInput);
        } else if hungry && !prompted && patient {
            let delivered = hardware.console.wait(Duration::from_micros(soon.saturating_sub(now)));
            wake = Some(if delivered { now } else { soon });
        } else if self.began.is_some() {
            wake = wake.map(|_| soon);
        }
        let Some(wake) = wake else { return Some(Ending::Stuck) };
        hardware.clock.skip_to(wake.min(now + LONGEST));
        None
    }

    /// Waits for real time to reach `now`, if the run follows it.
    pub(super) fn keep_pace(&mut self, now: u64) -> io::Result<()> {
        let Some(began) = self.began else { return Ok(()) };
        let real = self.console().real_time();
        let ahead = real.and_then(|real| (began + Duration::from_micros(now)).checked_sub(real));
        if let Some(ahead) = ahead.filter(|&ahead| ahead >= Duration::from_millis(1)) {
            self.console().pause(ahead)?;
        }
        Ok(())
    }
}
