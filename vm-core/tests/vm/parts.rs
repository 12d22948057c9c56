//! A host that lacks parts refuses the images that need them, and has none of their instructions.

use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::image::{Header, seal};
use smidge_vm::{FaultCode, Host, NoAccelerator, Outcome, Parts, Refusal, Vm};

use crate::harness::{Assembler, ENTRY};

struct Tiny;

impl Host for Tiny {
    const PARTS: Parts = Parts::PRINTING;
    fn now(&mut self) -> u32 {
        0
    }
    fn write(&mut self, _: u8) -> bool {
        true
    }
}

fn run(needs: Parts, code: &Assembler) -> Result<Outcome, Refusal> {
    let header = Header { length: ENTRY + code.0.len(), ..Header::default() };
    let mut image = header.encode_for(needs).to_vec();
    image.resize(ENTRY, Op::Small.first());
    image.extend(&code.0);
    seal(&mut image);
    let mut vm = Vm::with_accelerator([0u16; 100], &image, NoAccelerator);
    assert_eq!(vm.check(&image, &Tiny).err(), vm.start(&Tiny).err());
    vm.start(&Tiny).map(|()| vm.step(100_000, &mut Tiny))
}

fn fault(code: &Assembler) -> FaultCode {
    let Ok(Outcome::Fault(fault)) = run(Parts::NONE, code) else { panic!("it does not fault") };
    fault.code
}

#[test]
fn an_image_must_do_without_what_the_host_lacks() {
    let mut code = Assembler::default();
    code.op(Op::Byte, &[7]).op(Op::Exit, &[]);
    assert_eq!(run(Parts::PRINTING, &code), Ok(Outcome::Finished(7)));
    let refusal = run(Parts::ASSUMED, &code).unwrap_err();
    assert_eq!(refusal.lacking(), Parts::ASSUMED.without(Parts::PRINTING));
    assert!(refusal.to_string().ends_with("lacks: pairs closures vectors int32"), "{refusal}");
}

#[test]
fn an_image_that_lies_about_its_needs_faults() {
    assert_eq!(
        fault(Assembler::default().op(Op::Push, &[]).op(Op::Cons, &[])),
        FaultCode::UNSUPPORTED
    );
    assert_eq!(
        fault(Assembler::default().op(Op::Short, &[16383]).op(Op::Increment, &[])),
        FaultCode::OVERFLOW
    );
    assert_eq!(fault(Assembler::default().op(Op::Call, &[ENTRY as i32])), FaultCode::OUT_OF_MEMORY);
}
