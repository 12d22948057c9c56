//! Whole runs of bytes to and from a boot loader.

use std::time::Duration;

use anyhow::Result;

use crate::Port;
use crate::port::disconnected;

/// How long a boot loader that has answered once may take to answer again.
pub const PATIENCE: Duration = Duration::from_secs(5);

/// A port that a boot loader listens on.
pub struct Wire<'a, P>(pub &'a mut P);

impl<P: Port> Wire<'_, P> {
    pub async fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.write(bytes, PATIENCE).await.map_err(|_| disconnected(self.0))
    }

    /// The next `count` bytes, unless they take longer than `patience`.
    pub async fn receive(&mut self, count: usize, patience: Duration) -> Result<Option<Vec<u8>>> {
        let (mut bytes, mut filled, deadline) = (vec![0; count], 0, self.0.now() + patience);
        while filled < count {
            let left = deadline.saturating_sub(self.0.now());
            if left.is_zero() {
                return Ok(None);
            }
            let read = self.0.read(&mut bytes[filled..], left).await;
            filled += read.map_err(|_| disconnected(self.0))?;
        }
        Ok(Some(bytes))
    }

    /// Drops bytes until `wanted` has come, and says whether it did within `patience`.
    pub async fn skip_to(&mut self, wanted: &[u8], patience: Duration) -> Result<bool> {
        let (mut seen, deadline) = (Vec::new(), self.0.now() + patience);
        while !seen.ends_with(wanted) {
            match self.receive(1, deadline.saturating_sub(self.0.now())).await? {
                Some(byte) => seen.extend(byte),
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Drops all that comes for some `time`.
    pub async fn ignore(&mut self, time: Duration) -> Result<()> {
        let deadline = self.0.now() + time;
        while self.receive(1024, deadline.saturating_sub(self.0.now())).await?.is_some() {}
        Ok(())
    }
}
