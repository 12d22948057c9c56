//! An assembler for short programs and a host that records what they print.

use proptest::test_runner::{Config, RngSeed};
use smidge_vm::bytecode::Op;
use smidge_vm::bytecode::codec::Instruction;
use smidge_vm::bytecode::image::{Header, seal};
use smidge_vm::{Accelerator, Arena, Call, Failure, Features, Host, Outcome, Parts, Vm, Word};

/// Where code starts: the header is padded, so addresses are known ahead.
pub const ENTRY: usize = 16;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[derive(Clone, Debug, Default)]
pub struct Assembler(pub Vec<u8>);

impl Assembler {
    pub fn here(&self) -> i32 {
        (ENTRY + self.0.len()) as i32
    }

    pub fn op(&mut self, op: Op, operands: &[i32]) -> &mut Self {
        let bytes = Instruction::new(op, operands).encode(self.here() as u32).unwrap();
        self.bytes(&bytes)
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend(bytes);
        self
    }

    /// Jumps over `bytes`, and gives their address.
    pub fn embed(&mut self, bytes: &[u8]) -> i32 {
        self.op(Op::Jump, &[self.here() + 2 + bytes.len() as i32]);
        let address = self.here();
        self.bytes(bytes);
        address
    }

    pub fn image<W: Word>(&self, wrapping: bool) -> Vec<u8> {
        let needs = if W::BITS == 64 { Features::WIDE } else { Features::NONE };
        let header = Header {
            length: ENTRY + self.0.len(),
            wrapping,
            needs,
            globals: 4,
            ..Header::default()
        };
        let mut image = header.encode().to_vec();
        image.resize(ENTRY, Op::Small.first());
        image.extend(&self.0);
        seal(&mut image);
        image
    }
}

#[derive(Default)]
pub struct Bench {
    pub output: Vec<u8>,
    pub now: u32,
    pub events: Vec<u8>,
    /// The console refuses every other byte.
    pub choking: bool,
    pub refused: bool,
    pub lacks: Parts,
}

impl Host for Bench {
    const PARTS: Parts = Parts::ALL;
    const PARTS_VARY: bool = true;
    const CALLBACKS: u8 = 1;

    fn parts(&self) -> Parts {
        Parts::ALL.without(self.lacks)
    }

    fn now(&mut self) -> u32 {
        self.now
    }

    fn write(&mut self, byte: u8) -> bool {
        self.refused = self.choking && !self.refused;
        self.output.extend((!self.refused).then_some(byte));
        !self.refused
    }

    fn event(&mut self) -> Option<u8> {
        self.events.pop()
    }

    fn arity(&self, _service: u8) -> u8 {
        2
    }

    /// Fills an array with an integer.
    fn service(&mut self, _service: u8, call: &mut impl Call) -> Result<(), Failure> {
        let value = call.integer(1)?;
        (0..call.length(0)?.min(100)).try_for_each(|index| call.set_item(0, index, value))
    }
}

pub fn started<W: Word, X: Accelerator<W, Vec<u8>>>(
    image: Vec<u8>,
    words: usize,
    fast: X,
) -> Vm<W, Vec<W>, Vec<u8>, X> {
    let mut vm = Vm::with_accelerator(vec![W::default(); words], image, fast);
    vm.start(&Bench::default()).unwrap();
    vm
}

/// Steps until the program is not merely running.
pub fn settle<W: Word>(
    vm: &mut Vm<W, impl Arena<W>, Vec<u8>, impl Accelerator<W, Vec<u8>>>,
    budget: usize,
    host: &mut Bench,
) -> Outcome {
    (0..10_000_000)
        .map(|_| vm.step(budget, host))
        .find(|outcome| *outcome != Outcome::Running)
        .expect("it settles")
}
