//! The requests that only look: at the board, at the program's state and at its memory.

use smidge_bytecode::image;
use smidge_bytecode::message::wire::Sink;
use smidge_bytecode::message::{self, Identity, Reply, Space, Status};

use crate::stock::{Board, Stock};
use crate::store::{Medium, Store};
use crate::{Arena, Tables, Word};

impl<B: Board, A: Arena<B::Word>, T: Tables, const N: usize> Stock<B, A, T, N> {
    #[inline(always)]
    pub(super) fn identify(&mut self) {
        let (tables, medium) = (&self.host.tables, self.host.chip.medium());
        let program = medium.program();
        let identity = Identity {
            protocol: message::VERSION,
            format: image::VERSION,
            word: size_of::<B::Word>() as u8,
            chunk: const { N - message::WRITE_OVERHEAD }.min(message::MOST_BYTES) as u8 & !3,
            registers: (0..u8::MAX).map_while(|index| tables.register(index)).count() as u8,
            services: (0..u8::MAX).map_while(|index| tables.service(index)).count() as u8,
            features: B::FEATURES.0,
            arena: self.vm.inspect().arena().len().min(u16::MAX.into()) as u16,
            limit: medium.limit() as u16,
            free: medium.room_beside(program) as u16,
            stored: program.map_or(0, |slot| slot.length as u16),
            name: B::NAME,
        };
        Reply::Identity(identity).write(&mut self.host);
    }

    #[inline(always)]
    pub(super) fn report(&mut self) {
        let status = Status {
            state: self.state,
            code: self.code,
            room: self.host.input.room(),
            reset: self.loader.fresh,
            address: self.vm.inspect().registers().pc as u16,
        };
        Reply::Status(status).write(&mut self.host);
    }

    #[inline(always)]
    pub(super) fn read(&mut self, space: Space, mut offset: usize, count: u8) {
        let count = count.min(message::MOST_BYTES as u8);
        self.host.open_bytes(count);
        for _ in 0..count {
            let byte = self.byte_at(space, offset);
            self.host.put(byte);
            offset = offset.wrapping_add(1);
        }
    }

    #[inline(never)]
    fn byte_at(&mut self, space: Space, offset: usize) -> u8 {
        let (inspector, tables) = (self.vm.inspect(), &self.host.tables);
        let index = offset / size_of::<B::Word>();
        let word = match space {
            Space::Image => {
                return self.host.chip.medium().read(self.loader.slot.start.wrapping_add(offset));
            }
            Space::Tables => {
                let [index, table, ..] = (offset / 2).to_le_bytes();
                let shape = if table == 0 { tables.register(index) } else { tables.service(index) };
                return shape.map_or(0, |shape| [shape.code, shape.id][offset % 2]);
            }
            Space::Arena => inspector.arena().get(index).copied(),
            Space::Machine => inspector.snapshot().get(index).copied(),
        };
        (word.unwrap_or_default() >> (offset % size_of::<B::Word>() * 8)).low() as u8
    }
}
