//! The VM that runs a transformer, and the board that it sees: the compiler.
//!
//! That board has a console, which is collected, and a PC's mathematics and Unicode tables, but no
//! hardware and no files. Two more requests of `%system` carry the conversation with the expander.

use std::collections::VecDeque;

use smidge_bytecode::image::Header;
use smidge_bytecode::request::system::{MACRO_ASK, MACRO_NEXT};
use smidge_bytecode::standard::{self, service};
use smidge_system::{System, is_about_files};
use smidge_vm::{
    Call, Failure, FaultCode, Features, Host, Outcome, Parts, Refusal, Value, View, Vm,
};

/// The budget of one macro use.
pub const FUEL: usize = 100_000_000;

/// The words in the first arena and in the largest.
const ARENA: (usize, usize) = (1 << 16, 1 << 24);

/// How many bytes of a transformer's output are kept.
const MOST_PRINTED: usize = 4096;

/// One item of the stream from the compiler.
#[derive(Clone, Copy)]
pub enum Sent {
    Integer(i64),
    Float(f64),
    Boolean(bool),
}

/// A value in the VM, whatever its word. It means nothing once the VM has run on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle(u64);

struct Compiler {
    stream: VecDeque<Sent>,
    printed: Vec<u8>,
    system: System,
}

impl Host for Compiler {
    const PARTS: Parts = Parts::ALL;

    fn has_more_memory(&self, _words: usize) -> bool {
        true
    }

    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, byte: u8) -> bool {
        if self.printed.len() < MOST_PRINTED {
            self.printed.push(byte);
        }
        true
    }

    fn arity(&self, service: u8) -> u8 {
        standard::arity(service)
    }

    fn service(&mut self, service: u8, call: &mut impl Call) -> Result<(), Failure> {
        match service {
            service::MATH => smidge_system::math(call),
            service::SYSTEM => match call.byte(0)? {
                MACRO_ASK if self.stream.is_empty() => Err(Failure::WAIT),
                MACRO_ASK => Ok(()),
                MACRO_NEXT => {
                    match self.stream.pop_front().ok_or(FaultCode::SERVICE_FAILED)? {
                        Sent::Integer(value) => call.give_long(value),
                        Sent::Float(value) => call.give_double(value),
                        Sent::Boolean(value) => call.give_boolean(value),
                    }
                    Ok(())
                }
                request if is_about_files(request) => Err(FaultCode::UNSUPPORTED.into()),
                _ => self.system.request(call),
            },
            _ => Err(FaultCode::UNSUPPORTED.into()),
        }
    }
}

/// A transformer has the numbers of the program that it is in.
enum Width {
    Narrow(Vm<u32, Vec<u32>, Vec<u8>>),
    Wide(Vm<u64, Vec<u64>, Vec<u8>>),
}

macro_rules! either {
    ($width:expr, $vm:ident => $body:expr) => {
        match $width {
            Width::Narrow($vm) => $body,
            Width::Wide($vm) => $body,
        }
    };
}

fn handle(value: Value<impl Into<u64>>) -> Handle {
    Handle(value.0.into())
}

fn value<W: TryFrom<u64> + Default>(handle: Handle) -> Value<W> {
    Value(handle.0.try_into().unwrap_or_default())
}

/// A running transformer.
pub struct Machine {
    vm: Width,
    host: Compiler,
}

impl Machine {
    /// A machine at the start of `image`.
    pub fn start(image: Vec<u8>) -> Result<Self, Refusal> {
        let (header, _) = Header::read(image.len(), |at| image[at]).map_err(Refusal::Damaged)?;
        let mut vm = match header.needs.has(Features::WIDE) {
            true => Width::Wide(Vm::new(vec![0; ARENA.0], image)),
            false => Width::Narrow(Vm::new(vec![0; ARENA.0], image)),
        };
        let system = System::new(Vec::new(), smidge_system::local());
        let host = Compiler { stream: VecDeque::new(), printed: Vec::new(), system };
        either!(&mut vm, vm => vm.start(&host))?;
        Ok(Self { vm, host })
    }

    /// Adds to the stream that the transformer reads.
    pub fn send(&mut self, item: Sent) {
        self.host.stream.push_back(item);
    }

    /// Answers the message that the transformer waits with.
    pub fn answer(&mut self, answer: bool) {
        self.send(Sent::Boolean(answer));
    }

    /// Runs until the transformer stops or `fuel` is spent, giving it more room as it needs it.
    pub fn run(&mut self, fuel: &mut usize) -> Outcome {
        either!(&mut self.vm, vm => loop {
            let outcome = vm.step(*fuel, &mut self.host);
            *fuel = vm.inspect().registers().fuel.try_into().unwrap_or(0);
            let larger = vm.inspect().arena().len() * 4;
            let is_full =
                matches!(outcome, Outcome::Fault(it) if it.code == FaultCode::OUT_OF_MEMORY);
            if !is_full || larger > ARENA.1 || vm.move_to(vec![0; larger]).is_err() {
                return outcome;
            }
        })
    }

    /// What the transformer has printed since the last call.
    pub fn take_printed(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.host.printed)).into_owned()
    }

    /// The message that it waits with.
    pub fn message(&self) -> Handle {
        either!(&self.vm, vm => handle(vm.inspect().registers().acc))
    }

    /// The value that its fault is about.
    pub fn culprit(&self) -> Handle {
        either!(&self.vm, vm => handle(vm.inspect().culprit()))
    }

    /// What `object` is.
    pub fn view(&self, object: Handle) -> View {
        either!(&self.vm, vm => vm.inspect().view(value(object)))
    }

    /// Item `index` of `object`.
    pub fn item(&self, object: Handle, index: usize) -> Handle {
        either!(&self.vm, vm => handle(vm.inspect().item(value(object), index)))
    }
}
