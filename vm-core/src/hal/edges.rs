//! What a pin's interrupt records by itself, so that a program may look late and lose nothing.

/// How many edges have their times kept.
const KEPT: usize = 4;

/// The edges of one interrupt. The board shares it with the handler, under its chip's lock.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edges {
    /// How many there have been, wrapping. That is also the count of the latest.
    pub count: u32,
    /// The times of the last four, each at its count modulo four.
    pub times: [u32; KEPT],
}

impl Edges {
    /// No edges yet.
    pub const fn new() -> Self {
        Self { count: 0, times: [0; KEPT] }
    }

    /// Counts an edge that came when [`super::Chip::microseconds`] was `time`.
    #[inline]
    pub fn record(&mut self, time: u32) {
        self.count = self.count.wrapping_add(1);
        self.times[self.count as usize % KEPT] = time;
    }

    /// The time of the edge with this count, if it is among the last four.
    #[inline]
    pub fn time(&self, count: u32) -> Option<u32> {
        let is_kept = count != 0 && self.count.wrapping_sub(count) < KEPT as u32;
        is_kept.then(|| self.times[count as usize % KEPT])
    }
}
