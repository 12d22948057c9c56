//! Arithmetic on floats and large integers uses its boxes again, and computes what the VM does.

use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::constant::Tag;
use smidge_vm::bytecode::instruction::Relation;
use smidge_vm::{Accelerator, NoAccelerator, Outcome, Portable, View, Word};

use crate::harness::{Assembler, Bench, settle, started};

const ROUNDS: i32 = 200;
const X: i32 = 128;
const SUM: i32 = 129;

/// A loop of `x = x / 3 * 2 + (x - k) / 7`, with `sum += x` whenever `x - k` is above `x`.
fn formula(tag: Tag, bits: [u8; 4], divide: Op) -> Assembler {
    let mut code = Assembler::default();
    let k = code.embed(&[&[tag as u8][..], &bits].concat());
    code.op(Op::Constant, &[k]).op(Op::SetGlobal, &[0]).op(Op::SetGlobal, &[1]);
    code.op(Op::Small, &[0]).op(Op::Push, &[]);
    let start = code.here();
    code.op(Op::Global, &[0]).op(Op::WithShort, &[3]).op(divide, &[]);
    code.op(Op::MultiplyByte, &[2]).op(Op::Hold, &[]);
    code.op(Op::Global, &[0]).op(Op::WithConstant, &[k]).op(Op::Subtract, &[]);
    code.op(Op::WithShort, &[7]).op(divide, &[]).op(Op::Add, &[]).op(Op::Renew, &[X]);
    code.op(Op::WithConstant, &[k]).op(Op::Subtract, &[]);
    let unless_above = Relation::Greater.condition(false).into();
    code.op(Op::ComparePlace, &[X, unless_above, code.here() + 6]);
    code.op(Op::Global, &[0]).op(Op::AddInto, &[SUM]);
    code.op(Op::Next, &[0, ROUNDS, start]).op(Op::Halt, &[]);
    code
}

/// The two variables at the end, and the words of heap that were ever taken.
fn run<W: Word>(
    code: &Assembler,
    budget: usize,
    fast: impl Accelerator<W, Vec<u8>>,
) -> ([View; 2], usize) {
    let mut vm = started::<W, _>(code.image::<W>(true), 8000, fast);
    assert_eq!(settle(&mut vm, budget, &mut Bench::default()), Outcome::Finished(0));
    let state = vm.inspect();
    ([0, 1].map(|index| state.view(state.global(index).unwrap())), state.registers().heap)
}

fn check<W: Word>(code: &Assembler)
where
    Portable: Accelerator<W, Vec<u8>>,
{
    let (expected, _) = run::<W>(code, 1000, NoAccelerator);
    for budget in [1, 7, 1000] {
        let (values, heap) = run::<W>(code, budget, Portable);
        assert_eq!(values, expected);
        assert!(heap <= 8, "{heap} words of {} bits, at a budget of {budget}", W::BITS);
    }
}

#[test]
fn a_loop_of_arithmetic_allocates_nothing() {
    let floats = formula(Tag::Float, (-1234.5f32).to_le_bytes(), Op::Divide);
    let integers = formula(Tag::Integer, (-1_900_000_000i32).to_le_bytes(), Op::Quotient);
    for code in [floats, integers] {
        check::<u16>(&code);
        check::<u32>(&code);
        check::<u64>(&code);
    }
}
