//! A count of milliseconds that follows a count of microseconds, which wraps much sooner.

#[derive(Default)]
pub struct Milliseconds {
    count: u32,
    /// The reading in microseconds at which that many had passed.
    counted: u32,
}

impl Milliseconds {
    /// The count at this reading. It must be asked at least once an hour, as the main loop does.
    pub fn at(&mut self, microseconds: u32) -> u32 {
        let elapsed = microseconds.wrapping_sub(self.counted);
        if elapsed >= 1000 {
            self.count = self.count.wrapping_add(elapsed / 1000);
            self.counted = self.counted.wrapping_add(elapsed / 1000 * 1000);
        }
        self.count
    }
}
