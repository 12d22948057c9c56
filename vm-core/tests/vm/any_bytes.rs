//! No image with a right checksum makes the VM panic or overrun its budget.

use proptest::prelude::*;
use smidge_vm::bytecode::Op;
use smidge_vm::{Accelerator, NoAccelerator, Portable, Word};

use crate::harness::{Assembler, Bench, seeded, started};

/// The most that one instruction is charged.
const OVERRUN: isize = 300;

fn endures<W: Word>(code: &Assembler, budget: usize, fast: impl Accelerator<W, Vec<u8>>) {
    let image = code.image::<W>(budget.is_multiple_of(2));
    let length = image.len();
    let mut vm = started::<W, _>(image, 150, fast);
    let mut host = Bench::default();
    for round in 0..150 {
        host.now += 1000;
        host.events = vec![1];
        let alive = vm.step(budget, &mut host).is_alive();
        let heap = vm.inspect();
        assert!(heap.registers().fuel > -OVERRUN);
        heap.view(heap.item(heap.culprit(), round));
        // Nonsense faults soon; going on past the fault lets the damage build up.
        if !alive {
            let next = (heap.registers().pc % length + 1) % length;
            vm.continue_at(next, length);
        } else if round % 16 == 0 {
            vm.collect_garbage();
        }
    }
}

/// Mostly what makes objects and fills the stack, so that the other bytes have something to abuse.
fn piece() -> impl Strategy<Value = Vec<u8>> {
    let first = |op: Op| op.first();
    let useful = vec![
        vec![first(Op::PushSmall) + 3, first(Op::Cons)],
        vec![first(Op::PushSmall) + 3, first(Op::PushSmall), first(Op::Make) + 2],
        vec![first(Op::PushSmall) + 2, first(Op::PushLocal) + 1, first(Op::Make)],
        vec![first(Op::Push), first(Op::Capture), 0],
        vec![first(Op::Closure), 1, 20, first(Op::SetHandler), 1],
        vec![first(Op::PushLocal) + 11],
        vec![first(Op::GlobalFar), 5, first(Op::Push)],
    ];
    prop_oneof![prop::sample::select(useful), prop::collection::vec(any::<u8>(), 1..4)]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn nonsense_is_harmless(pieces in prop::collection::vec(piece(), 1..100), budget in 1..400usize) {
        let code = Assembler(pieces.concat());
        endures::<u16>(&code, budget, NoAccelerator);
        endures::<u16>(&code, budget, Portable);
        endures::<u32>(&code, budget, Portable);
        endures::<u64>(&code, budget, NoAccelerator);
        endures::<u64>(&code, budget, Portable);
    }
}
