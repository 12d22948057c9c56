//! What passes between the firmware and the program: an SVC's results, and callbacks.

use smidge_vm::bytecode::standard::{FIRST_OWN, service};
use smidge_vm::bytecode::{Kind, Op, Special};
use smidge_vm::hal::{Chip, Standard};
use smidge_vm::tables::List;
use smidge_vm::{
    Call, Datum, Failure, Features, Host, Inspector, Outcome, Portable, Value, View, Vm, Word,
};

use crate::harness::{Assembler, Bench, settle, started};

struct Clock(u32);

impl Chip for Clock {
    const FEATURES: Features = Features::LANGUAGE;
    fn milliseconds(&mut self) -> u32 {
        self.0
    }
    fn transmit(&mut self, _: u8) -> bool {
        true
    }
}

#[derive(Default)]
struct Radio {
    packets: u8,
}

impl Radio {
    fn several(&mut self, _: &mut impl Call) -> (i32, f32, bool, &str, List<[i32; 2]>) {
        (100_000, 1.5, true, "né€", List([1, -70_000]))
    }

    fn receive(&mut self, call: &mut impl Call) -> Result<[u8; 5], Failure> {
        call.reserve(5 + 3)?;
        self.packets += 1;
        Ok([1, 2, 3, 255, self.packets])
    }
}

smidge_vm::tables! { Radio;;
    svc "several" { arity: 0, run: Radio::several }
    svc "receive" { arity: 0, run: Radio::receive }
}

fn show<W: Word>(inspector: &Inspector<W, Vec<W>, Vec<u8>>, value: Value<W>) -> String {
    let item = |index| show(inspector, inspector.item(value, index));
    match inspector.view(value) {
        View::Compound(Kind::Pair, _) => format!("{} {}", item(0), item(1)),
        View::Compound(Kind::String, _) => inspector.text(value).unwrap().collect(),
        View::Compound(_, length) => format!("{:?}", (0..length).map(item).collect::<Vec<_>>()),
        View::Special(Special::Null) => "end".into(),
        View::Integer(number) => number.to_string(),
        other => format!("{other:?}"),
    }
}

/// The value of the last of 100 calls, in an arena so small that many of them find it full.
fn last_result<W: Word>(index: u8, words: usize) -> String {
    let mut code = Assembler::default();
    for _ in 0..100 {
        code.op(Op::Small, &[0]).op(Op::Service, &[(FIRST_OWN + index).into()]);
    }
    let image = code.op(Op::Halt, &[]).image::<W>(false);
    let mut vm = Vm::with_accelerator(vec![W::default(); words], image, smidge_vm::NoAccelerator);
    let mut host = Standard::new(Clock(0), Radio::default());
    vm.start(&host).unwrap();
    while vm.step(50, &mut host).is_alive() {}
    assert_eq!(vm.step(50, &mut host), Outcome::Finished(0));
    show(&vm.inspect(), vm.inspect().registers().acc)
}

#[test]
fn an_svc_gives_strings_bytes_and_lists_however_full_the_heap_is() {
    for words in 95..130 {
        let several = "100000 Float(1.5) Special(True) né€ 1 -70000 end end";
        assert_eq!([last_result::<u16>(0, words), last_result::<u32>(0, words)], [several; 2]);
        let bytes = r#"["1", "2", "3", "255", "100"]"#;
        assert_eq!([last_result::<u16>(1, words), last_result::<u32>(1, words)], [bytes; 2]);
    }
}

/// A program that exports `body` as a procedure of `arity` arguments, and then sleeps.
fn exporting(arity: u8, body: impl Fn(&mut Assembler)) -> Vm<u16, Vec<u16>, Vec<u8>> {
    let mut procedure = Assembler(vec![0; 2]);
    body(procedure.bytes(&[arity]));
    let mut code = Assembler::default();
    let address = code.embed(&procedure.0[2..]);
    code.op(Op::Constant, &[address]).op(Op::SetHandler, &[3]);
    code.op(Op::Byte, &[9]).op(Op::SleepUntil, &[]).op(Op::Exit, &[]);
    let mut vm = started(code.image::<u16>(false), 100, Portable);
    assert_eq!(settle(&mut vm, 100, &mut Bench::default()), Outcome::Sleeping { until: 9 });
    vm
}

#[test]
fn a_callback_takes_and_gives_each_kind() {
    let mut vm = exporting(1, |code| _ = code.op(Op::Local, &[1]).op(Op::Return, &[0, 1]));
    let cases: [(Datum, &str); 4] = [
        (70_000.into(), "70000"),
        (0.25.into(), "Float(0.25)"),
        (false.into(), "Special(False)"),
        ("open €".into(), "open €"),
    ];
    for (argument, shown) in cases.into_iter().cycle().take(40) {
        while vm.call_with(0, &[argument]) == Err(Failure::BUSY) {
            vm.step(100, &mut Bench::default());
        }
        assert_eq!(settle(&mut vm, 100, &mut Bench::default()), Outcome::Returned);
        assert_eq!(show(&vm.inspect(), vm.inspect().result()), shown);
    }
}

#[test]
fn a_callback_that_never_returns_can_be_cancelled_and_forgotten() {
    let mut vm = exporting(0, |code| {
        let end = code.op(Op::Push, &[]).here();
        code.op(Op::Jump, &[end]);
    });
    assert_eq!(vm.cancel_call(), Ok(false));
    vm.call(0, &[]).unwrap();
    assert_eq!(vm.step(1000, &mut Bench::default()), Outcome::Running);
    assert_eq!([vm.cancel_call(), vm.cancel_call()], [Ok(true), Ok(false)]);
    assert_eq!(vm.inspect().stack_words(), 0);
    assert!(vm.can_call(0) && vm.forget(0).is_ok() && !vm.can_call(0));
    assert_eq!(
        settle(&mut vm, 100, &mut Bench { now: 9, ..Bench::default() }),
        Outcome::Finished(9)
    );
}

#[test]
fn a_restart_stops_the_timers_that_the_program_started() {
    let mut code = Assembler::default();
    code.op(Op::Small, &[0])
        .op(Op::PushByte, &[10])
        .op(Op::Service, &[service::START_TIMER.into()]);
    let mut vm = Vm::new(vec![0u16; 100], code.op(Op::Halt, &[]).image::<u16>(false));
    let mut host = Standard::new(Clock(0), ());
    vm.start(&host).unwrap();
    vm.step(1000, &mut host);
    assert_eq!(host.next_event_due(), Some(10));
    *vm.code_mut() = Assembler::default().op(Op::Halt, &[]).image::<u16>(false);
    vm.start(&host).unwrap();
    vm.step(1000, &mut host);
    assert_eq!(host.next_event_due(), None);
}

#[test]
fn a_fault_leaves_the_addresses_of_the_calls_under_way() {
    let mut code = Assembler::default();
    let first = code.op(Op::Byte, &[200]).here() + 2;
    let second = code.op(Op::Call, &[first + 1]).op(Op::Halt, &[]).here() + 2;
    code.op(Op::CallBare, &[second + 1]).op(Op::Halt, &[]).op(Op::Fail, &[8]);
    let mut vm = started::<u16, _>(code.image::<u16>(false), 100, Portable);
    assert!(matches!(settle(&mut vm, 100, &mut Bench::default()), Outcome::Fault(_)));
    let addresses: Vec<_> = vm.inspect().return_addresses().map(|address| address as i32).collect();
    assert_eq!(addresses, [second, first]);
}
