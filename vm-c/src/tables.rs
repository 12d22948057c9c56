//! A board's arrays of registers and SVCs as the VM's tables.

use smidge_vm::bytecode::image::Shape;
use smidge_vm::{Call, Failure, FaultCode, Tables};

use crate::board::{Cookie, SmidgeBoard, SmidgeFunction, SmidgeRegister, SmidgeSvc};
use crate::call::{SmidgeCall, result};
use crate::vm::SMIDGE_CALLBACKS;

pub struct Own(pub &'static SmidgeBoard);

impl Own {
    fn register_at(&self, index: u8) -> Option<&SmidgeRegister> {
        // SAFETY: the board has as many registers as it says.
        (index < self.0.register_count).then(|| unsafe { &*self.0.registers.add(index.into()) })
    }

    fn svc_at(&self, index: u8) -> Option<&SmidgeSvc> {
        // SAFETY: the board has as many SVCs as it says.
        (index < self.0.svc_count).then(|| unsafe { &*self.0.svcs.add(index.into()) })
    }
}

fn invoke(entry: Option<(SmidgeFunction, Cookie)>, call: &mut impl Call) -> Result<(), Failure> {
    let Some((Some(function), cookie)) = entry else { return Err(FaultCode::UNSUPPORTED.into()) };
    result(function(&mut SmidgeCall(call), cookie))
}

impl Tables for Own {
    const CALLBACKS: u8 = SMIDGE_CALLBACKS;

    fn register(&self, index: u8) -> Option<Shape> {
        self.register_at(index)
            .map(|entry| Shape::register(entry.get.is_some(), entry.set.is_some(), entry.id))
    }

    fn service(&self, index: u8) -> Option<Shape> {
        self.svc_at(index).map(|entry| Shape::service(entry.arity, entry.id))
    }

    fn get(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        invoke(self.register_at(index).map(|entry| (entry.get, entry.cookie)), call)
    }

    fn set(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        invoke(self.register_at(index).map(|entry| (entry.set, entry.cookie)), call)
    }

    fn run(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        invoke(self.svc_at(index).map(|entry| (entry.run, entry.cookie)), call)
    }
}
