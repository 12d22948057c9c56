//! What firmware sees: refusals, the ways a step ends, events and callbacks.

use smidge_vm::bytecode::image::{Damage, Header, Tables, seal};
use smidge_vm::bytecode::{Kind, Op};
use smidge_vm::{Failure, Fault, FaultCode, Features, Host, Outcome, Portable, Refusal, View, Vm};

use crate::harness::{Assembler, Bench, settle, started};

fn small_vm(code: &Assembler) -> Vm<u16, Vec<u16>, Vec<u8>> {
    started(code.image::<u16>(false), 150, Portable)
}

#[test]
fn an_image_that_does_not_suit_is_refused_and_nothing_runs() {
    struct Bare;
    impl Host for Bare {
        const FEATURES: Features = Features::PINS.with(Features::WIDE);
        fn now(&mut self) -> u32 {
            0
        }
        fn write(&mut self, _: u8) -> bool {
            true
        }
    }
    let plain = Header { length: 20, ..Header::default() };
    for (header, refusal) in [
        (
            Header { needs: Features::PINS.with(Features::I2C), ..plain },
            Refusal::Lacks(Features::I2C),
        ),
        (Header { needs: Features::WIDE, ..plain }, Refusal::Word),
        (Header { tables: Tables { services: 1, ..Tables::default() }, ..plain }, Refusal::Tables),
        (Header { globals: 100, ..plain }, Refusal::Arena),
        (Header { length: 21, ..plain }, Refusal::Damaged(Damage::Truncated)),
    ] {
        let mut image = header.encode().to_vec();
        image.resize(20, Op::Halt.first());
        seal(&mut image);
        let mut vm = Vm::new([0u16; 100], image);
        assert_eq!(vm.start(&Bare), Err(refusal));
        assert_eq!(vm.step(100, &mut Bare), Outcome::Stopped);
    }
}

#[test]
fn a_fault_names_its_instruction_and_value_and_stays() {
    let mut code = Assembler::default();
    let address = code.op(Op::Byte, &[42]).here() as usize;
    let mut vm = small_vm(code.op(Op::Part, &[0]));
    for _ in 0..2 {
        assert_eq!(
            vm.step(100, &mut Bench::default()),
            Outcome::Fault(Fault { code: FaultCode::NOT_A_PAIR, address })
        );
    }
    assert_eq!(vm.inspect().view(vm.inspect().culprit()), View::Integer(42));
}

#[test]
fn a_full_console_loses_no_byte() {
    let mut code = Assembler::default();
    for number in [0x41, 0xe9, 0x3bb, 0x20ac] {
        code.op(Op::Short, &[number]).op(Op::IntegerToChar, &[]).op(Op::Write, &[]);
    }
    code.op(Op::Short, &[0x3ec0])
        .op(Op::ShiftByte, &[3])
        .op(Op::IntegerToChar, &[])
        .op(Op::Write, &[]);
    let mut host = Bench { choking: true, ..Bench::default() };
    let outcome = settle(
        &mut small_vm(code.op(Op::Short, &[-1204]).op(Op::Write, &[]).op(Op::Halt, &[])),
        1,
        &mut host,
    );
    assert_eq!((outcome, str::from_utf8(&host.output)), (Outcome::Finished(0), Ok("Aéλ€😀-1204")));
}

#[test]
fn a_sleep_takes_events_and_outlasts_the_clock_wrapping() {
    let mut code = Assembler::default();
    let handler =
        code.embed(&[3, Op::Local.first() + 3, Op::Write.first(), Op::Return.first() + 3]);
    code.op(Op::Constant, &[handler]).op(Op::SetHandler, &[2]);
    let mut vm = small_vm(
        code.op(Op::Byte, &[10]).op(Op::Deadline, &[]).op(Op::SleepUntil, &[]).op(Op::Halt, &[]),
    );
    let mut host = Bench { now: u32::MAX - 3, ..Bench::default() };
    assert_eq!(settle(&mut vm, 100, &mut host), Outcome::Sleeping { until: 6 });
    (host.now, host.events) = (5, vec![7]);
    assert_eq!(settle(&mut vm, 100, &mut host), Outcome::Sleeping { until: 6 });
    host.now = 6;
    assert_eq!((vm.step(1000, &mut host), &host.output[..]), (Outcome::Finished(0), &b"7"[..]));
}

#[test]
fn the_return_of_a_fault_handler_ends_the_program_with_that_fault() {
    let mut code = Assembler::default();
    let handler =
        code.embed(&[3, Op::Local.first() + 3, Op::Write.first(), Op::Return.first() + 3]);
    code.op(Op::Constant, &[handler]).op(Op::SetHandler, &[1]).op(Op::Small, &[0]);
    let mut vm = small_vm(code.op(Op::Fail, &[200]).op(Op::Halt, &[]));
    let mut host = Bench::default();
    let fault = Fault { code: FaultCode(200), address: code.here() as usize - 3 };
    assert_eq!(settle(&mut vm, 100, &mut host), Outcome::Fault(fault));
    assert_eq!(host.output, b"200");
    assert_eq!(vm.inspect().integer(vm.inspect().culprit()), Some(200));
}

#[test]
fn a_kept_closure_can_be_called_after_collections_and_after_the_end() {
    let mut code = Assembler::default();
    let adder =
        code.embed(&[1, Op::Field.first(), Op::AddPlace.first(), 1, Op::Return.first() + 1]);
    code.op(Op::PushSmall, &[1]).op(Op::Cons, &[]);
    let mut vm = small_vm(
        code.op(Op::Byte, &[5])
            .op(Op::Closure, &[1, adder])
            .op(Op::SetHandler, &[3])
            .op(Op::Halt, &[]),
    );
    let mut host = Bench::default();
    assert_eq!(settle(&mut vm, 100, &mut host), Outcome::Finished(0));
    assert_eq!(vm.call(0, &[]), Err(FaultCode::ARITY.into()));
    assert_eq!(vm.call(1, &[0]), Err(FaultCode::UNSUPPORTED.into()));
    for argument in 100_000..100_100 {
        while vm.call(0, &[argument]) == Err(Failure::BUSY) {
            vm.step(10, &mut host);
        }
        assert_eq!(settle(&mut vm, 10, &mut host), Outcome::Returned);
        assert_eq!(vm.inspect().integer(vm.inspect().result()), Some(argument + 5));
    }
    assert_eq!(settle(&mut vm, 100, &mut host), Outcome::Finished(0));
}

#[test]
fn an_svc_that_boxes_integers_gets_its_room_or_a_fault() {
    for (length, fits) in [(8, true), (40, false)] {
        let mut code = Assembler::default();
        code.op(Op::Byte, &[length])
            .op(Op::PushSmall, &[0])
            .op(Op::Make, &[Kind::Vector as i32])
            .op(Op::Push, &[]);
        for _ in 0..10 {
            code.op(Op::Local, &[0])
                .op(Op::PushSmall, &[1])
                .op(Op::ShiftByte, &[20])
                .op(Op::Service, &[0]);
        }
        code.op(Op::Small, &[3])
            .op(Op::RefPlace, &[0, Kind::Vector as i32])
            .op(Op::Write, &[])
            .op(Op::Halt, &[]);
        let mut host = Bench::default();
        match settle(&mut small_vm(&code), 100, &mut host) {
            Outcome::Fault(fault) => {
                assert_eq!((fits, fault.code), (false, FaultCode::OUT_OF_MEMORY))
            }
            _ => assert_eq!((fits, &host.output[..]), (true, &b"1048576"[..])),
        }
    }
}
