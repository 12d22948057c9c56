//! Integer instructions against 128-bit arithmetic, around the edges of every representation.

use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::constant::{Reference, Tag};
use smidge_vm::bytecode::instruction::Relation;
use smidge_vm::{Accelerator, FaultCode, NoAccelerator, Outcome, Portable, Word};

use crate::harness::{Assembler, Bench, settle, started};

const EDGES: [i32; 19] = [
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
    i32::MAX,
    i32::MIN,
];

fn load(code: &mut Assembler, number: i32) -> &mut Assembler {
    if Reference::INTEGERS.contains(&number.into()) {
        return code.op(Op::Short, &[number]);
    }
    let address = code.embed(&[&[Tag::Integer as u8][..], &number.to_le_bytes()].concat());
    code.op(Op::Constant, &[address])
}

fn with_operands(left: i32, right: i32) -> Assembler {
    let mut code = Assembler::default();
    load(&mut code, left).op(Op::Push, &[]);
    load(&mut code, right);
    code
}

fn printed<W: Word>(
    code: &Assembler,
    wrapping: bool,
    fast: impl Accelerator<W, Vec<u8>>,
) -> Result<String, FaultCode> {
    let mut host = Bench::default();
    match settle(&mut started::<W, _>(code.image::<W>(wrapping), 100, fast), 1000, &mut host) {
        Outcome::Fault(fault) => Err(fault.code),
        _ => Ok(String::from_utf8(host.output).unwrap()),
    }
}

fn check(code: &mut Assembler, wrapping: bool, expected: Result<i32, FaultCode>, what: &str) {
    code.op(Op::Write, &[]).op(Op::Halt, &[]);
    let results = [
        printed::<u16>(code, wrapping, NoAccelerator),
        printed::<u16>(code, wrapping, Portable),
        printed::<u32>(code, wrapping, NoAccelerator),
        printed::<u32>(code, wrapping, Portable),
    ];
    for result in results {
        assert_eq!(
            result,
            expected.map(|number| number.to_string()),
            "{what}, wrapping: {wrapping}"
        );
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
        (Op::Shift, |a, b| Some(if b < 0 { a >> (-b).min(64) } else { a << b.min(64) })),
    ];
    for (op, operation) in operations {
        for (left, right) in EDGES.into_iter().flat_map(|left| EDGES.map(|right| (left, right))) {
            let exact = operation(left.into(), right.into()).ok_or(FaultCode::DIVISION_BY_ZERO);
            let checked = exact.and_then(|exact| i32::try_from(exact).or(Err(FaultCode::OVERFLOW)));
            let what = format!("{left} {op:?} {right}");
            check(with_operands(left, right).op(op, &[]), false, checked, &what);
            check(
                with_operands(left, right).op(op, &[]),
                true,
                exact.map(|exact| exact as i32),
                &what,
            );
        }
    }
}

#[test]
fn an_integer_compares_exactly_with_a_float() {
    type Holds = fn(&f64, &f64) -> bool;
    let relations: [(Relation, Holds); 5] = [
        (Relation::Less, f64::lt),
        (Relation::Equal, f64::eq),
        (Relation::LessOrEqual, f64::le),
        (Relation::Greater, f64::gt),
        (Relation::GreaterOrEqual, f64::ge),
    ];
    for (relation, holds) in relations {
        for float in [0.0, -1.5, 16384.0, -1073741824.0, 2147483648.0, f32::NAN, f32::NEG_INFINITY]
        {
            for (integer, sense) in EDGES.into_iter().zip([true, false].into_iter().cycle()) {
                let mut code = Assembler::default();
                let address = code.embed(&[&[Tag::Float as u8][..], &float.to_le_bytes()].concat());
                load(&mut code, integer).op(Op::Push, &[]).op(Op::Constant, &[address]);
                code.op(Op::Compare, &[relation.condition(sense).into(), code.here() + 5]);
                code.op(Op::Small, &[0]);
                code.op(Op::Jump, &[code.here() + 3]).op(Op::Small, &[1]);
                let taken = holds(&integer.into(), &float.into()) == sense;
                check(
                    &mut code,
                    false,
                    Ok(taken.into()),
                    &format!("{integer} {relation:?} {float}"),
                );
            }
        }
    }
}
