//! Virtual time. It is counted in small units, so that running code moves it exactly: fractions of
//! a cycle on a chip whose costs have been measured, and otherwise units of the VM's budget.

use std::time::Duration;

/// Microseconds beyond any run, and few enough that no sum of times overflows.
pub const LATEST: u64 = 1 << 48;

/// `duration` as a virtual time.
pub fn microseconds(duration: Duration) -> u64 {
    duration.as_micros().min(LATEST.into()) as u64
}

/// The simulated board's clock.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Units up to the start of the current step.
    units: u64,
    /// Units since then, as of the latest use of a register or an SVC.
    within_step: u64,
    /// Units of the current step that take no time.
    refunded: u64,
    per_millisecond: u64,
}

impl Clock {
    pub fn new(per_millisecond: u32) -> Self {
        Self { units: 0, within_step: 0, refunded: 0, per_millisecond: per_millisecond.into() }
    }

    pub fn units(&self) -> u64 {
        self.units
    }

    pub fn microseconds(&self) -> u64 {
        let units = self.units + self.within_step;
        let (whole, part) = (units / self.per_millisecond, units % self.per_millisecond);
        whole * 1000 + part * 1000 / self.per_millisecond
    }

    pub fn nanoseconds(&self) -> u64 {
        let units = self.units + self.within_step;
        let (whole, part) = (units / self.per_millisecond, units % self.per_millisecond);
        whole.min(LATEST / 1000) * 1_000_000 + part * 1_000_000 / self.per_millisecond
    }

    pub fn milliseconds(&self) -> u64 {
        (self.units + self.within_step) / self.per_millisecond
    }

    /// The time in microseconds at which the wrapping count of milliseconds reads `deadline`, or
    /// a time that has passed if that is behind it.
    pub fn when(&self, deadline: u32) -> u64 {
        let now = self.milliseconds();
        let ahead = deadline.wrapping_sub(now as u32).cast_signed().max(0);
        (now + ahead as u64) * 1000
    }

    /// The units until the next whole millisecond, or until `time` if that is sooner; at least one.
    /// A step of that length sees one reading of the millisecond clock, the right one.
    pub fn budget(&self, time: Option<u64>) -> usize {
        let to_tick = self.per_millisecond - self.units % self.per_millisecond;
        time.map_or(to_tick, |time| self.units_until(time).clamp(1, to_tick)) as usize
    }

    /// Notes how much of the current step has been spent.
    pub fn reach(&mut self, spent: u64) {
        self.within_step = spent.saturating_sub(self.refunded);
    }

    /// Ends a step that took `spent` units.
    pub fn spend(&mut self, spent: u64) {
        self.units += spent.saturating_sub(self.refunded);
        (self.within_step, self.refunded) = (0, 0);
    }

    /// Lets `microseconds` pass, in the middle of a step or between two.
    pub fn delay(&mut self, microseconds: u64) {
        self.units += self.in_units(microseconds);
    }

    /// Takes back `units` that the current step is charged, but which are to take no time.
    pub fn refund(&mut self, units: u64) {
        self.refunded += units;
    }

    /// Moves on to `time`, unless that has passed.
    pub fn skip_to(&mut self, time: u64) {
        self.units += self.units_until(time);
    }

    /// The same, but no further than to `most` units.
    pub fn skip_towards(&mut self, time: u64, most: u64) {
        self.units = self.units.max(self.in_units(time).min(most));
    }

    fn units_until(&self, time: u64) -> u64 {
        self.in_units(time).saturating_sub(self.units)
    }

    fn in_units(&self, microseconds: u64) -> u64 {
        let part = (microseconds % 1000 * self.per_millisecond).div_ceil(1000);
        (microseconds / 1000).saturating_mul(self.per_millisecond).saturating_add(part)
    }
}
