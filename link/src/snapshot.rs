//! A copy of a board's stopped VM, so that the PC can print its values and walk its stack.

use anyhow::ensure;
use smidge_bytecode::message::Space;
use smidge_simulator::inspect::State;
use smidge_vm::{Accelerator, Portable, SNAPSHOT, Vm, Word};

use super::{Device, Port};

impl<P: Port> Device<P> {
    /// The VM as it is now, given the `image` that it runs. The program must not be running.
    pub async fn snapshot(&mut self, image: &[u8]) -> anyhow::Result<Box<dyn State>> {
        match self.identity().word {
            2 => self.copy::<u16>(image).await,
            _ => self.copy::<u32>(image).await,
        }
    }

    async fn copy<W>(&mut self, image: &[u8]) -> anyhow::Result<Box<dyn State>>
    where
        W: Word + Into<u64> + TryFrom<u64>,
        Portable: Accelerator<W, Vec<u8>>,
    {
        let mut snapshot = [W::default(); SNAPSHOT];
        snapshot.copy_from_slice(&self.words(Space::Machine, 0, SNAPSHOT).await?);
        let mut arena = vec![W::default(); self.identity().arena / size_of::<W>()];
        let registers =
            *Vm::from_snapshot(arena.clone(), Vec::new(), snapshot).inspect().registers();
        // The free room between the heap and the stack is usually most of the arena.
        for (from, to) in [(registers.floor, registers.heap), (registers.top, registers.marks)] {
            ensure!(from <= to && to <= arena.len(), "the board's VM has not been started");
            arena[from..to].copy_from_slice(&self.words(Space::Arena, from, to).await?);
        }
        Ok(Box::new(Vm::from_snapshot(arena, image.to_vec(), snapshot)))
    }

    async fn words<W: Word>(
        &mut self,
        space: Space,
        from: usize,
        to: usize,
    ) -> anyhow::Result<Vec<W>> {
        let size = size_of::<W>();
        let word = |bytes: &[u8]| {
            bytes.iter().rev().fold(W::default(), |word, &byte| word << 8 | W::new(byte.into()))
        };
        Ok(self.read(space, from * size..to * size).await?.chunks(size).map(word).collect())
    }
}
