//! A board's arrays of registers and SVCs as the VM's tables.

use core::ffi::c_char;
use core::mem::offset_of;

use smidge_vm::bytecode::image::Shape;
use smidge_vm::{Call, Failure, FaultCode, Tables};

use crate::board::{Cookie, SmidgeBoard, SmidgeFunction, SmidgeRegister, SmidgeSvc};
use crate::call::{SmidgeCall, result};
use crate::callback::SMIDGE_CALLBACKS;

/// One of a board's tables, as it was when the program started.
struct Table<T> {
    entries: *const T,
    count: u8,
    /// An entry's bytes. Those of interface 1 end where the name would be.
    size: u8,
}

impl<T> Table<T> {
    fn new(size: usize) -> Self {
        Self { entries: core::ptr::null(), count: 0, size: size as u8 }
    }

    /// Only the fields that the caller's interface has may be read through this.
    #[inline(always)]
    fn at(&self, index: u8) -> Option<*const T> {
        (index < self.count).then(|| self.entries.wrapping_byte_add(product(index, self.size)))
    }

    fn has_names(&self) -> bool {
        usize::from(self.size) == size_of::<T>()
    }
}

/// rustc takes twelve instructions for this on an AVR.
#[inline(always)]
fn product(first: u8, second: u8) -> usize {
    #[cfg(target_arch = "avr")]
    // SAFETY: it leaves r1 as 0.
    return unsafe {
        let product;
        core::arch::asm!(
            "mul {}, {}", "movw {}, r0", "clr r1",
            in(reg) first, in(reg) second, lateout(reg_pair) product,
            options(pure, nomem, nostack),
        );
        product
    };
    #[cfg(not(target_arch = "avr"))]
    return usize::from(first) * usize::from(second);
}

pub struct Own {
    registers: Table<SmidgeRegister>,
    svcs: Table<SmidgeSvc>,
}

impl Own {
    /// Tables that are empty until [`Own::follow`].
    #[inline(always)]
    pub fn new(interface: u8) -> Self {
        let (register, svc) = match interface {
            1 => (offset_of!(SmidgeRegister, name), offset_of!(SmidgeSvc, name)),
            _ => (size_of::<SmidgeRegister>(), size_of::<SmidgeSvc>()),
        };
        Self { registers: Table::new(register), svcs: Table::new(svc) }
    }

    /// Takes the tables that `board` has now.
    pub fn follow(&mut self, board: &SmidgeBoard) {
        (self.registers.entries, self.registers.count) = (board.registers, board.register_count);
        (self.svcs.entries, self.svcs.count) = (board.svcs, board.svc_count);
    }

    pub fn register_name(&self, index: u8) -> *const c_char {
        let entry = self.registers.at(index).filter(|_| self.registers.has_names());
        // SAFETY: here and below, the board has as many entries as it says.
        entry.map_or(core::ptr::null(), |it| unsafe { (*it).name })
    }

    pub fn svc_name(&self, index: u8) -> *const c_char {
        let entry = self.svcs.at(index).filter(|_| self.svcs.has_names());
        // SAFETY: as above.
        entry.map_or(core::ptr::null(), |it| unsafe { (*it).name })
    }
}

#[inline(always)]
fn invoke(entry: Option<(SmidgeFunction, Cookie)>, call: &mut impl Call) -> Result<(), Failure> {
    let Some((Some(function), cookie)) = entry else { return Err(FaultCode::UNSUPPORTED.into()) };
    match function(SmidgeCall::of(call), cookie) {
        0 => Ok(()),
        status => result(status),
    }
}

impl Tables for Own {
    const CALLBACKS: u8 = SMIDGE_CALLBACKS;

    fn register(&self, index: u8) -> Option<Shape> {
        // SAFETY: as above.
        self.registers.at(index).map(|it| unsafe {
            Shape::register({ (*it).get }.is_some(), { (*it).set }.is_some(), (*it).id)
        })
    }

    #[inline(always)]
    fn service(&self, index: u8) -> Option<Shape> {
        // SAFETY: as above.
        self.svcs.at(index).map(|it| unsafe { Shape::service((*it).arity, (*it).id) })
    }

    #[inline(always)]
    fn get(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        // SAFETY: as above.
        invoke(self.registers.at(index).map(|it| unsafe { ((*it).get, (*it).cookie) }), call)
    }

    #[inline(always)]
    fn set(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        // SAFETY: as above.
        invoke(self.registers.at(index).map(|it| unsafe { ((*it).set, (*it).cookie) }), call)
    }

    #[inline(always)]
    fn run(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        // SAFETY: as above.
        invoke(self.svcs.at(index).map(|it| unsafe { ((*it).run, (*it).cookie) }), call)
    }
}
