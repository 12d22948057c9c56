//! Integer instructions against 128-bit arithmetic, around the edges of every representation.

use std::cmp::Ordering;

use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::constant::{Reference, Tag};
use smidge_vm::bytecode::instruction::Relation;
use smidge_vm::{Accelerator, FaultCode, NoAccelerator, Outcome, Parts, Portable, Word};

use crate::harness::{Assembler, Bench, settle, started};

const EDGES: [i64; 33] = [
    0,
    1,
    -1,
    2,
    -3,
    7,
    31,
    32,
    -33,
    181,
    16383,
    16384,
    -16384,
    -16385,
    46341,
    1 << 30,
    -(1 << 30) - 1,
    i32::MAX as i64,
    i32::MIN as i64,
    63,
    -64,
    1 << 31,
    -(1 << 31) - 1,
    3_037_000_500,
    u32::MAX as i64,
    1 << 32,
    -(1 << 32),
    (1 << 40) + (1 << 16),
    (1 << 40) + (1 << 16) + 1,
    -1_000_000_000_000_000_000,
    0x1234_5678_9abc_def0,
    i64::MAX,
    i64::MIN,
];

/// The integers that a program has.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Range {
    Long,
    Narrow,
    Wrapping,
}

fn is_narrow(number: i64) -> bool {
    i32::try_from(number).is_ok()
}

fn load_float(code: &mut Assembler, float: f32) -> &mut Assembler {
    let address = code.embed(&[&[Tag::Float as u8][..], &float.to_le_bytes()].concat());
    code.op(Op::Constant, &[address])
}

/// Leaves 1 if the comparison's jump is taken, and otherwise 0.
fn compare(code: &mut Assembler, condition: u8) -> &mut Assembler {
    code.op(Op::Compare, &[condition.into(), code.here() + 5]).op(Op::Small, &[0]);
    code.op(Op::Jump, &[code.here() + 3]).op(Op::Small, &[1])
}

fn load(code: &mut Assembler, number: i64) -> &mut Assembler {
    if Reference::INTEGERS.contains(&number) {
        return code.op(Op::Short, &[number as i32]);
    }
    let (tag, size) = if is_narrow(number) { (Tag::Integer, 4) } else { (Tag::Long, 8) };
    let address = code.embed(&[&[tag as u8], &number.to_le_bytes()[..size]].concat());
    code.op(Op::Constant, &[address])
}

/// The left one is in the heap and the right one in the image, if they need a box.
fn with_operands(left: i64, right: i64) -> Assembler {
    let mut code = Assembler::default();
    load(&mut code, left).op(Op::AddByte, &[0]).op(Op::Push, &[]);
    load(&mut code, right);
    code
}

fn printed<W: Word>(
    code: &Assembler,
    range: Range,
    fast: impl Accelerator<W, Vec<u8>>,
) -> Result<String, FaultCode> {
    let lacks = if range == Range::Narrow { Parts::INT64 } else { Parts::NONE };
    let mut host = Bench { lacks, ..Bench::default() };
    let mut vm = started::<W, _>(code.image::<W>(range == Range::Wrapping), 100, fast);
    vm.start(&host).unwrap();
    match settle(&mut vm, 1000, &mut host) {
        Outcome::Fault(fault) => Err(fault.code),
        _ => Ok(String::from_utf8(host.output).unwrap()),
    }
}

fn check(code: &mut Assembler, range: Range, expected: Result<i64, FaultCode>, what: &str) {
    code.op(Op::Write, &[]).op(Op::Halt, &[]);
    let results = [
        printed::<u16>(code, range, NoAccelerator),
        printed::<u16>(code, range, Portable),
        printed::<u32>(code, range, NoAccelerator),
        printed::<u32>(code, range, Portable),
    ];
    for result in results {
        assert_eq!(result, expected.map(|number| number.to_string()), "{what}, {range:?}");
    }
}

#[test]
fn arithmetic_is_exact_or_faults_or_wraps() {
    type Operation = fn(i128, i128) -> Option<i128>;
    let operations: [(Op, Operation); 10] = [
        (Op::Add, i128::checked_add),
        (Op::Subtract, i128::checked_sub),
        (Op::Multiply, i128::checked_mul),
        (Op::Quotient, i128::checked_div),
        (Op::Remainder, i128::checked_rem),
        (Op::Modulo, |a, b| Some((a.checked_rem(b)? + b) % b)),
        (Op::And, |a, b| Some(a & b)),
        (Op::Or, |a, b| Some(a | b)),
        (Op::Xor, |a, b| Some(a ^ b)),
        (Op::Shift, |a, b| {
            Some(if b < 0 { a >> (-b).min(64) } else { a.saturating_mul(1 << b.min(64)) })
        }),
    ];
    for (op, operation) in operations {
        for (left, right) in EDGES.into_iter().flat_map(|left| EDGES.map(|right| (left, right))) {
            let exact = operation(left.into(), right.into()).ok_or(FaultCode::DIVISION_BY_ZERO);
            let what = format!("{left} {op:?} {right}");
            let expect = |range, expected| {
                check(with_operands(left, right).op(op, &[]), range, expected, &what);
            };
            let long = exact.and_then(|exact| i64::try_from(exact).or(Err(FaultCode::OVERFLOW)));
            expect(Range::Long, long);
            if is_narrow(left) && is_narrow(right) {
                let fitting = |it| if is_narrow(it) { Ok(it) } else { Err(FaultCode::OVERFLOW) };
                expect(Range::Narrow, long.and_then(fitting));
                expect(Range::Wrapping, exact.map(|exact| (exact as i32).into()));
            }
        }
    }
}

type Holds = fn(Ordering) -> bool;

const RELATIONS: [(Relation, Holds); 5] = [
    (Relation::Less, Ordering::is_lt),
    (Relation::Equal, Ordering::is_eq),
    (Relation::LessOrEqual, Ordering::is_le),
    (Relation::Greater, Ordering::is_gt),
    (Relation::GreaterOrEqual, Ordering::is_ge),
];

const FLOATS: [f32; 12] = [
    0.0,
    -1.5,
    16384.0,
    -1073741824.0,
    2147483648.0,
    -4294967296.0,
    (1u64 << 40) as f32,
    ((1u64 << 40) + (1 << 17)) as f32,
    i64::MAX as f32,
    i64::MIN as f32,
    f32::NAN,
    f32::NEG_INFINITY,
];

#[test]
fn integers_compare_by_all_their_bits() {
    for (left, right) in EDGES.into_iter().flat_map(|left| EDGES.map(|right| (left, right))) {
        for (relation, holds) in RELATIONS {
            let (mut code, expected) = (with_operands(left, right), holds(left.cmp(&right)));
            let what = format!("{left} {relation:?} {right}");
            compare(&mut code, relation.condition(true));
            check(&mut code, Range::Long, Ok(expected.into()), &what);
        }
        let mut code = with_operands(left, right);
        code.op(Op::Eqv, &[]);
        code.op(Op::JumpSpecial, &[1, code.here() + 5]).op(Op::Small, &[0]);
        code.op(Op::Jump, &[code.here() + 3]).op(Op::Small, &[1]);
        check(&mut code, Range::Long, Ok((left == right).into()), &format!("{left} Eqv {right}"));
    }
}

#[test]
fn an_integer_compares_exactly_with_a_float() {
    for (relation, holds) in RELATIONS {
        for float in FLOATS {
            for (integer, sense) in EDGES.into_iter().zip([true, false].into_iter().cycle()) {
                let mut code = Assembler::default();
                load_float(load(&mut code, integer).op(Op::Push, &[]), float);
                compare(&mut code, relation.condition(sense));
                let order = (2 * i128::from(integer)).cmp(&((2.0 * float) as i128));
                let taken = (holds(order) && !float.is_nan()) == sense;
                let what = format!("{integer} {relation:?} {float}");
                check(&mut code, Range::Long, Ok(taken.into()), &what);
            }
        }
    }
}

#[test]
fn integers_and_floats_convert_to_the_nearest() {
    let truncated = |float: f32| {
        i64::try_from(float as i128).ok().filter(|_| !float.is_nan()).ok_or(FaultCode::OVERFLOW)
    };
    for integer in EDGES {
        let mut code = Assembler::default();
        load(&mut code, integer).op(Op::ToFloat, &[]).op(Op::Truncate, &[]);
        check(&mut code, Range::Long, truncated(integer as f32), &integer.to_string());
    }
    for float in FLOATS {
        let mut code = Assembler::default();
        load_float(&mut code, float).op(Op::Truncate, &[]);
        check(&mut code, Range::Long, truncated(float), &float.to_string());
    }
}
