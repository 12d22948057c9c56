//! The requests that only look: at the board, at the program's state and at its memory.

use smidge_bytecode::image;
use smidge_bytecode::message::wire::Sink;
use smidge_bytecode::message::{self, Description, Identity, Reply, Space, Status};

use super::reply::Replier;
use super::{Firmware, Inbox, Phase, loader, medium, vm};
use crate::store::{Medium, Store, program_or_empty, room_beside};
use crate::{Host, Parts, Tables, Word};

#[inline(always)]
pub fn identify<F: Firmware<N>, const N: usize>(firmware: &mut F) {
    let tables = firmware.own_tables();
    let registers = (0..u8::MAX).map_while(|index| tables.register(index)).count() as u8;
    let services = (0..u8::MAX).map_while(|index| tables.service(index)).count() as u8;
    let program = program_or_empty(medium(firmware));
    let chunk = const { Inbox::<N>::CAPACITY - message::WRITE_OVERHEAD };
    let identity = Identity {
        protocol: message::VERSION,
        format: image::VERSION,
        word: size_of::<F::Word>() as u8,
        chunk: chunk.min(message::MOST_BYTES) as u8 & !3,
        registers,
        services,
        features: firmware.vm_and_host().1.parts().features().0,
        arena: vm(firmware).inspect().arena().len().min(u16::MAX.into()) as u16,
        limit: medium(firmware).limit() as u16,
        free: room_beside(medium(firmware), program) as u16,
        stored: program.length as u16,
        name: firmware.name(),
    };
    Reply::Identity(identity).write(&mut Replier(firmware));
}

#[inline(always)]
pub fn describe<F: Firmware<N>, const N: usize>(firmware: &mut F) {
    let has_callbacks = crate::parts::gate::<{ Parts::CALLBACKS.0 }>();
    let description = Description {
        callbacks: if has_callbacks { F::Host::CALLBACKS } else { 0 },
        parts: firmware.vm_and_host().1.parts().0,
        on_trial: firmware.has_trials() && loader(firmware).phase > Phase::Closed,
    };
    Reply::Description(description).write(&mut Replier(firmware));
}

#[inline(always)]
pub fn report<const N: usize>(firmware: &mut impl Firmware<N>) {
    let status = Status {
        state: vm(firmware).state(),
        code: vm(firmware).end_code(),
        room: loader(firmware).inbox.room(),
        reset: loader(firmware).fresh,
        address: vm(firmware).inspect().registers().pc as u16,
    };
    Reply::Status(status).write(&mut Replier(firmware));
}

#[inline(always)]
pub fn read<const N: usize>(
    firmware: &mut impl Firmware<N>,
    space: Space,
    mut offset: usize,
    count: u8,
) {
    let count = count.min(message::MOST_BYTES as u8);
    Replier(firmware).open_bytes(count);
    for _ in 0..count {
        let byte = byte_at(firmware, space, offset);
        Replier(firmware).put(byte);
        offset = offset.wrapping_add(1);
    }
}

#[inline(never)]
fn byte_at<F: Firmware<N>, const N: usize>(firmware: &mut F, space: Space, offset: usize) -> u8 {
    let index = offset / size_of::<F::Word>();
    let word = match space {
        Space::Image => {
            let (loader, medium) = firmware.loader_and_medium();
            return medium.read(loader.slot.start.wrapping_add(offset));
        }
        Space::Tables => {
            let ([index, table, ..], tables) = ((offset / 2).to_le_bytes(), firmware.own_tables());
            let shape = if table == 0 { tables.register(index) } else { tables.service(index) };
            return shape.map_or(0, |shape| [shape.code, shape.id][offset % 2]);
        }
        Space::Arena => vm(firmware).inspect().arena().get(index).copied(),
        Space::Machine => vm(firmware).inspect().snapshot().get(index).copied(),
    };
    (word.unwrap_or_default() >> (offset % size_of::<F::Word>() * 8)).low() as u8
}
