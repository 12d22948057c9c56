//! What comes from outside the program: the board's values, and calls by the VM and the firmware.

use smidge_bytecode::instruction::Handler;
use smidge_bytecode::standard::{FIRST_OWN, register, service};

use super::Inference;
use super::cells::Member;
use super::value::Value;
use crate::ir::{Kinds, Primitive};

impl Inference<'_> {
    /// Notes that `handler` is installed as the one with this number.
    pub fn install(&mut self, number: Option<i64>, handler: Value) {
        let integer = Value::of(Kinds::INTEGER);
        let second = if number == Some(Handler::Fault as i64) {
            self.may_fault(&[integer]);
            self.cells.read(self.faults, self.current)
        } else if number == Some(Handler::Event as i64) {
            Value::of(Kinds::FALSE)
        } else {
            return self.expose(handler);
        };
        let third = self.join(integer, Value::of(Kinds::FALSE));
        self.invoke(handler, &[integer, second, third], Some(3));
    }

    /// What the board may give or pass.
    fn foreign(&self) -> Value {
        let numbers = if self.program.floatless { Kinds::INTEGER } else { Kinds::NUMBER };
        Value::of(if self.program.wrapping {
            numbers
        } else {
            numbers | Kinds::BOOLEAN | Kinds::UNSPECIFIED
        })
    }

    /// Notes that the firmware may call `value`, or fill it.
    fn expose(&mut self, value: Value) {
        if value.kinds.meets(Kinds::PROCEDURE) {
            self.invoke(value, &[self.foreign()], None);
        }
        self.store(value.only(Kinds::VECTOR), Member::Item, self.foreign().only(Kinds::NUMBER));
    }

    /// The value of a register access or an SVC.
    pub fn board(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        use Primitive::{GetRegister, Service, SetRegister};
        let kinds = match primitive {
            Service(service::MATH) => return Value::of(Kinds::FLOAT),
            Service(service::SYSTEM | FIRST_OWN..)
            | GetRegister(FIRST_OWN..)
            | SetRegister(FIRST_OWN..) => {
                operands.iter().for_each(|&operand| self.expose(operand));
                return self.foreign();
            }
            GetRegister(register::LED) | Service(service::DIGITAL_READ | service::SERIAL_READY) => {
                Kinds::BOOLEAN
            }
            GetRegister(_)
            | Service(
                service::SERIAL_READ
                | service::ANALOG_READ
                | service::SPI_TRANSFER
                | service::PEEK
                | service::SETTING_REF,
            ) => Kinds::INTEGER,
            _ => Kinds::UNSPECIFIED,
        };
        for operand in operands.iter().filter(|_| primitive == Service(service::I2C_TRANSFER)) {
            self.store(operand.only(Kinds::VECTOR), Member::Item, Value::of(Kinds::INTEGER));
        }
        Value::of(if self.program.wrapping { Kinds::INTEGER } else { kinds })
    }
}
