//! The `Bulk` instruction against slices, on every word and with any budget.

use proptest::prelude::*;
use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::constant::Tag;
use smidge_vm::bytecode::instruction::Job;
use smidge_vm::{FaultCode, Kind, NoAccelerator, Outcome, View, Word};

use crate::harness::{Assembler, Bench, seeded, settle, started};

const LENGTH: usize = 120;

#[derive(Clone, Debug)]
struct Case {
    job: Job,
    kind: Kind,
    arrays: [Vec<u8>; 2],
    /// Which array is the other one; 2 is the second, as a constant.
    other: usize,
    at: i32,
    from: i32,
    count: i32,
    budget: usize,
}

fn case() -> impl Strategy<Value = Case> {
    let item = || prop_oneof![30 => Just(0u8), 1 => 0..4u8];
    let array = move || prop::collection::vec(item(), LENGTH);
    let numbers = (0..3usize, -1..40, -1..40, -2..100, 1..400usize);
    (0..4u8, 0..3u8, [array(), array()], numbers).prop_map(|(job, kind, arrays, numbers)| {
        let (other, at, from, count, budget) = numbers;
        let (job, kind) = (Job::of(job * 4), Kind::from_number(kind));
        Case { job, kind, arrays, other, at, from, count, budget }
    })
}

/// The instruction's value, and the first array afterwards.
type Ending = Result<(usize, Vec<u8>), FaultCode>;

fn expected(case: &Case) -> Ending {
    let count = case.count.max(0) as usize;
    let range = |start: i32| {
        let start = usize::try_from(start).ok().filter(|start| start + count <= LENGTH);
        start.map(|start| start..start + count).ok_or(FaultCode::BOUNDS)
    };
    let (mut array, other) = (case.arrays[0].clone(), &case.arrays[case.other.min(1)]);
    let items = &mut array[range(case.at)?];
    let stop = match case.job {
        Job::Copy => {
            items.copy_from_slice(&other[range(case.from)?]);
            None
        }
        Job::Fill => {
            items.fill(2);
            None
        }
        Job::Match => items.iter().zip(&other[range(case.from)?]).position(|(a, b)| a != b),
        Job::Search => items.iter().position(|&item| item >= 2),
    };
    Ok((stop.unwrap_or(count), array))
}

fn program(case: &Case) -> Assembler {
    let (mut code, kind) = (Assembler::default(), case.kind as i32);
    let item = if case.kind == Kind::String { Op::Character } else { Op::Byte };
    let tag = if case.kind == Kind::String { Tag::Latin } else { Tag::Bytevector };
    let constant = code.embed(&[&[tag as u8, LENGTH as u8], &case.arrays[1][..]].concat());
    for (global, array) in (0..).zip(&case.arrays) {
        code.op(Op::Byte, &[LENGTH as i32]).op(Op::Push, &[]).op(item, &[0]).op(Op::Make, &[kind]);
        code.op(Op::SetGlobal, &[global]);
        for (index, &value) in (0..).zip(array).filter(|(_, value)| **value > 0) {
            code.op(Op::Global, &[global]).op(Op::PushByte, &[index]).op(Op::Push, &[]);
            code.op(item, &[value.into()]).op(Op::Set, &[kind]);
        }
    }
    code.op(Op::Global, &[0]).op(Op::Push, &[]).op(Op::Short, &[case.at]).op(Op::Push, &[]);
    if matches!(case.job, Job::Fill | Job::Search) {
        code.op(item, &[2]).op(Op::Push, &[]).op(item, &[3]);
    } else {
        match case.other {
            2 if case.kind != Kind::Vector => code.op(Op::Constant, &[constant]),
            other => code.op(Op::Global, &[other.min(1) as i32]),
        };
        code.op(Op::Push, &[]).op(Op::Short, &[case.from]);
    }
    code.op(Op::Push, &[]).op(Op::Short, &[case.count]);
    code.op(Op::Bulk, &[case.job.operand(case.kind).into()]).op(Op::Halt, &[]);
    code
}

fn run<W: Word>(case: &Case) -> Ending {
    let mut vm = started::<W, _>(program(case).image::<W>(false), 400, NoAccelerator);
    if let Outcome::Fault(fault) = settle(&mut vm, case.budget, &mut Bench::default()) {
        return Err(fault.code);
    }
    let state = vm.inspect();
    assert_eq!(state.stack_words(), 0);
    let item = |index| match state.view(state.item(state.global(0).unwrap(), index)) {
        View::Integer(integer) => integer as u8,
        View::Character(character) => character as u8,
        other => panic!("{other:?} is no item"),
    };
    Ok((state.registers().acc.count(), (0..LENGTH).map(item).collect()))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_job_does_what_a_slice_does(case in case()) {
        for ending in [run::<u16>(&case), run::<u32>(&case), run::<u64>(&case)] {
            prop_assert_eq!(ending, expected(&case));
        }
    }
}
