//! The stock firmware with a register and an SVC of its own, for the Uno, the Mega or the micro:bit:
//!
//!     cargo xtask emulate uno --crate examples/firmware
//!     smidge upload examples/firmware/tank.scm --board examples/firmware/tank.toml --port PORT

#![no_std]
#![no_main]

#[cfg(target_arch = "avr")]
mod arduino;
#[cfg(target_arch = "arm")]
mod microbit;

use smidge_vm::{Call, Failure, FaultCode};

/// A pretend tank.
#[derive(Default)]
struct Tank {
    litres: u8,
}

impl Tank {
    fn level(&mut self, _cookie: ()) -> u8 {
        self.litres
    }

    fn fill(&mut self, call: &mut impl Call) -> Result<(), Failure> {
        self.litres = self.litres.checked_add(call.byte(0)?).ok_or(FaultCode::BOUNDS)?;
        Ok(())
    }
}

smidge_vm::tables! { Tank;
    register "$level" { cookie: (), get: Tank::level };
    svc "fill" { arity: 1, run: Tank::fill }
}
