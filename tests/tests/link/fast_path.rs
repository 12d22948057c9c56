//! The Thumb fast path in QEMU: it agrees with the VM word for word, and no bytes lead it astray.

use fastrand::Rng;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::{Arity, Tag};
use smidge_bytecode::image::{Header, seal};
use smidge_bytecode::instruction::{Action, Operand};
use smidge_bytecode::message::{Space, State, Status};
use smidge_bytecode::{Features, Kind, Op, Parts};
use smidge_cli::link::{Device, Port};
use smidge_compiler::board::Board;
use smidge_tests::command::{PATIENCE, smidge};
use smidge_tests::emulated::Emulator;
use smidge_tests::generate;
use smidge_vm::{Host, NoAccelerator, Outcome, Vm};
use xtask::arm::MICROBIT;
use xtask::firmware::{self, Variant};

/// Slots that each case fills, and globals.
const SLOTS: i32 = 12;
const GLOBALS: i32 = 6;

/// Cases in one image: so few that the heap is never collected, and both sides place objects alike.
const BATCH: usize = 12;

/// The image opens with its header and `Halt`s to return to, and then has these constants.
const PROCEDURES: i32 = 48;
const DATA: i32 = PROCEDURES + 3 * ARITIES.len() as i32;

/// Those of the procedures, each of which halts at once.
const ARITIES: [u8; 7] = [0, 1, 2, 3, Arity::REST, Arity::REST + 1, Arity::REST + 2];

const EDGES: [i32; 23] = [
    0,
    1,
    -1,
    2,
    7,
    -7,
    31,
    32,
    127,
    255,
    256,
    16_383,
    32_767,
    32_768,
    -32_768,
    0x1f_ffff,
    (1 << 30) - 1,
    -(1 << 30),
    1 << 30,
    (1 << 24) + 1,
    -(1 << 30) - 1,
    i32::MAX,
    i32::MIN,
];

/// None is zero, since a NaN's bits differ from one processor to the next.
const FLOATS: [f32; 6] = [1.5, -2.75, 2.0, 16_777_216.0, -3e9, 1e-3];

/// How many sorts of value [`Cases::value`] makes. The last is a number's box in the heap.
const SORTS: u8 = 16;

/// How many cases each opcode gets; `FAST_PATH_CASES` asks for more.
fn cases_for(op: Op) -> usize {
    let base = std::env::var("FAST_PATH_CASES").map_or(2, |text| text.parse().unwrap());
    base * (8 / usize::from(op.row().count)).max(1)
}

/// An image of cases, each of which fills the stack and the globals, runs one instruction and halts.
struct Cases {
    image: Vec<u8>,
    constants: Vec<i32>,
    random: Rng,
}

impl Cases {
    fn new(seed: u64) -> Self {
        let mut image = vec![Op::Halt.first(); PROCEDURES as usize];
        let opening = |arity| if Arity(arity).has_rest() { Op::Gather } else { Op::Halt }.first();
        image.extend(ARITIES.iter().flat_map(|&arity| [arity, opening(arity), Op::Halt.first()]));
        let mut constants = Vec::new();
        let integers = EDGES.map(|edge| [&[Tag::Integer as u8], &edge.to_le_bytes()[..]].concat());
        let floats = FLOATS.map(|float| [&[Tag::Float as u8], &float.to_le_bytes()[..]].concat());
        let long = [&[Tag::Bytevector as u8, 0x82, 1], &[77; 130][..]].concat();
        let large = 4 * (DATA as u16 + 5 * 15) + 1;
        let others: [&[u8]; 8] = [
            &[Tag::Latin as u8, 2, b'h', 0xe9],
            &[Tag::Bytevector as u8, 3, 1, 200, 3],
            &[Tag::Pair as u8, 2, 0, 4, 0],
            &[Tag::Pair as u8, 0x0b, 0, 0x0f, 3],
            &[Tag::Vector as u8, 3, 0xfe, 0xff, large as u8, (large >> 8) as u8, 0x13, 0],
            &long,
            &[Tag::Long as u8, 1, 0, 0, 0, 1, 0, 0, 0],
            &[Tag::Long as u8, 0xfe, 0xff, 0xff, 0xff, 0, 0, 0, 0x80],
        ];
        assert_eq!(image.len(), DATA as usize);
        for bytes in integers.iter().chain(&floats).map(Vec::as_slice).chain(others) {
            constants.push(image.len() as i32);
            image.extend(bytes);
        }
        Self { image, constants, random: Rng::with_seed(seed) }
    }

    fn emit(&mut self, op: Op, operands: &[i32]) {
        let bytes = Instruction::new(op, operands).encode(self.image.len() as u32);
        self.image.extend(bytes.unwrap_or_else(|| panic!("{op:?} {operands:?}")));
    }

    fn procedure(&mut self) -> i32 {
        PROCEDURES + 3 * self.random.i32(0..ARITIES.len() as i32)
    }

    /// Loads a value of the sort `sort`: an edge, an index, or one of each other kind.
    fn value(&mut self, sort: u8) {
        let (small, procedure) = (self.random.i32(0..4), self.procedure());
        let any = self.constants[self.random.usize(..self.constants.len())];
        let numbers = EDGES.len() + FLOATS.len();
        let number = self.constants[self.random.usize(..numbers)];
        let float = self.constants[self.random.usize(EDGES.len()..numbers)];
        let compound = self.constants[self.random.usize(numbers..self.constants.len())];
        match sort {
            0 => self.emit(Op::Constant, &[any]),
            1 => self.emit(Op::Small, &[small]),
            2 => self.emit(Op::Special, &[small]),
            3 => self.emit(Op::Character, &[small * 80]),
            4 => self.emit(Op::Constant, &[procedure]),
            5 => self.emit(Op::Byte, &[24 + small]),
            6 => self.emit(Op::Constant, &[compound]),
            13 => self.emit(Op::Constant, &[number]),
            14 => self.emit(Op::Constant, &[float]),
            15 => {
                self.emit(Op::Constant, &[number]);
                self.emit(Op::AddByte, &[0]);
                // Otherwise the fast path might never make the box.
                self.emit(Op::Push, &[]);
                self.emit(Op::Drop, &[0]);
            }
            _ => {
                self.emit(Op::Small, &[3]);
                self.emit(Op::Push, &[]);
                self.emit(if sort == 8 { Op::Character } else { Op::Byte }, &[90 + small]);
                match sort {
                    7..=9 => self.emit(Op::Make, &[i32::from(sort) - 7]),
                    10 => self.emit(Op::Cons, &[]),
                    11 => self.emit(Op::Closure, &[2, procedure]),
                    _ => self.emit(Op::Pack, &[2, Kind::Record as i32]),
                }
            }
        }
    }

    /// The sorts of value that give `op` something to do, with those for the accumulator first.
    fn sorts(op: Op, position: u8) -> [Vec<u8>; 2] {
        let array = 7 + position % 3;
        match op.row().action {
            // A return address must lead to a `Halt`.
            Action::Return => [vec![0], vec![5]],
            Action::Next => [vec![0], vec![1]],
            // A box that a place owns is used again, so the heaps would differ.
            _ if matches!(op, Op::AddInto | Op::Renew) => [vec![1, 13, 15], vec![1, 13]],
            action if action <= Action::Divide => [vec![1, 13, 14, 15], vec![1, 13, 14, 15]],
            action if action <= Action::Low15 => [vec![1, 5, 13, 13, 15], vec![1, 13, 13, 15]],
            Action::JumpCompare | Action::JumpZero | Action::ToFloat | Action::Truncate => {
                [vec![1, 1, 13, 14, 15], vec![1, 1, 13, 14, 15]]
            }
            Action::Is | Action::Eqv => [(0..SORTS).collect(), (0..SORTS).collect()],
            Action::Make => [vec![1, 3], vec![1, 5]],
            Action::Apply | Action::Enter => [vec![4, 11], vec![1]],
            Action::Part | Action::SetPart | Action::JumpPair => [vec![10, 6], vec![10]],
            Action::Field => [vec![11, 12], vec![1]],
            Action::SetField => [vec![1], vec![11, 12]],
            Action::RecordRef | Action::RecordSet | Action::IsRecord => [vec![1], vec![1, 12]],
            Action::Length => [vec![array, 6], vec![1]],
            Action::Ref => [vec![1], vec![array, 6]],
            Action::Set | Action::SetAt => [vec![1, 3], vec![1, array]],
            _ => [vec![0, 1, 2, 3], vec![0, 1, 2, 3]],
        }
    }

    fn some_value(&mut self, sorts: &[u8], op: Op) {
        let is_promised = matches!(op.row().action, Action::Return | Action::Next);
        let strays = self.random.u8(..8) == 0 && !is_promised;
        let sort =
            if strays { self.random.u8(..SORTS - 1) } else { *self.random.choice(sorts).unwrap() };
        self.value(sort);
    }

    fn operand(&mut self, op: Op, operand: Operand, position: i32) -> i32 {
        let is_number = op.row().action <= Action::Shift || op.row().action == Action::Integer;
        match operand {
            Operand::Inline => position,
            Operand::InlineHigh => position / 4,
            Operand::InlineLow => position % 4,
            Operand::Place if self.random.bool() => 128 + self.random.i32(0..GLOBALS),
            Operand::Place => self.random.i32(0..SLOTS - 1),
            Operand::Byte if is_number => self.random.i32(0..256),
            Operand::Byte if op == Op::Closure => self.random.i32(1..11),
            // As a kind, these are a vector and a record. A string that is refused leaves stale words.
            Operand::Byte if op == Op::Pack => [0, 5, 5][self.random.usize(..3)],
            Operand::Byte if op == Op::Is => self.random.i32(0..Kind::ALL.len() as i32),
            Operand::Short if op == Op::Next => self.random.i32(1..5),
            Operand::Byte | Operand::Count => self.random.i32(0..4),
            Operand::SignedByte => self.random.i32(-128..128) >> self.random.u8(..5),
            Operand::Short => self.random.i32(-16_384..16_384),
            Operand::Offset if op == Op::Next => self.image.len() as i32 - 1,
            Operand::Offset => self.image.len() as i32 + 5,
            Operand::Address if op.row().action == Action::Constant => {
                *self.random.choice(&self.constants).unwrap()
            }
            Operand::Address if op == Op::Closure => self.procedure(),
            Operand::Address => self.procedure() + 2,
            Operand::Near => 256 * position + 255,
        }
    }

    /// Adds a case, and gives its address and its instruction.
    fn add(&mut self, op: Op, position: u8) -> (usize, Instruction) {
        // Each page of near calls ends in a `Halt`.
        while self.image.len() < 1024 {
            self.emit(Op::Halt, &[]);
        }
        let (start, [for_acc, for_slots]) = (self.image.len(), Self::sorts(op, position));
        for index in 0..GLOBALS + SLOTS {
            self.some_value(&for_slots, op);
            if index < GLOBALS {
                self.emit(Op::SetGlobalFar, &[index])
            } else {
                self.emit(Op::Push, &[])
            }
        }
        self.some_value(&for_acc, op);
        if op == Op::Next {
            // It only goes backwards.
            self.emit(Op::Jump, &[self.image.len() as i32 + 3]);
            self.emit(Op::Halt, &[]);
        }
        let operands = op.row().operands.iter();
        let operands: Vec<_> =
            operands.map(|&operand| self.operand(op, operand, position.into())).collect();
        self.emit(op, &operands);
        (0..6).for_each(|_| self.emit(Op::Halt, &[]));
        (start, Instruction::new(op, &operands))
    }

    fn finish(mut self, wrapping: bool) -> Vec<u8> {
        let (length, globals) = (self.image.len(), GLOBALS as usize);
        let header = Header {
            length,
            in_place: true,
            wrapping,
            needs: Features::LANGUAGE,
            globals,
            ..Header::default()
        };
        let header = header.encode();
        self.image[..header.len()].copy_from_slice(&header);
        seal(&mut self.image);
        self.image
    }
}

struct Bare;

impl Host for Bare {
    const PARTS: Parts = Parts::of(Features::LANGUAGE).with(Parts::FUSED).with(Parts::INT64);

    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, _byte: u8) -> bool {
        true
    }
}

fn run(device: &mut Device, address: usize) -> Status {
    device.run(address).unwrap();
    let start = std::time::Instant::now();
    std::iter::repeat_with(|| device.status().unwrap())
        .find(|status| status.state != State::Running || start.elapsed() > PATIENCE)
        .unwrap()
}

fn words(device: &mut Device, space: Space, from: usize, to: usize) -> Vec<u32> {
    let bytes = device.read(space, 4 * from..4 * to).unwrap();
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
}

fn connect(board: &str) -> (Emulator, Device) {
    let (emulator, desk) = Emulator::start(board);
    (emulator, Device::open(&Port::named(desk.port.to_str().unwrap())).unwrap())
}

on_boards!(each_instruction_does_what_the_vm_does: microbit stm32f405);
fn each_instruction_does_what_the_vm_does(board: &str) {
    let (_emulator, mut device) = connect(board);
    let arena = Board::named(board).unwrap().arena / 4;
    // The rest have no handler.
    let is_tried = |op: &&Op| {
        !(Op::Gather..=Op::Resume).contains(*op)
            && !(Op::Capture..=Op::Halt).contains(*op)
            && **op <= Op::SetFieldAt
    };
    let opcodes = Op::ALL
        .iter()
        .filter(is_tried)
        .flat_map(|&op| (0..op.row().count).map(move |position| (op, position)));
    let all: Vec<_> = opcodes
        .flat_map(|(op, position)| std::iter::repeat_n((op, position), cases_for(op)))
        .collect();
    let mut finished = 0;
    for (batch, seed) in all.chunks(BATCH).zip(0..) {
        let mut cases = Cases::new(seed);
        let added: Vec<_> = batch.iter().map(|&(op, position)| cases.add(op, position)).collect();
        let image = cases.finish(seed % 3 == 0);
        device.begin(image.len()).and_then(|()| device.write(0, &image)).unwrap();
        run(&mut device, 0);
        let mut vm = Vm::with_accelerator(vec![0u32; arena], &image, NoAccelerator);
        vm.start(&Bare).unwrap();

        for (address, instruction) in added {
            vm.continue_at(address, image.len());
            let (outcome, status) = (vm.step(1 << 20, &mut Bare), run(&mut device, address));
            match outcome {
                Outcome::Fault(fault) => assert_eq!(
                    (status.state, status.code),
                    (State::Faulted, fault.code.0),
                    "{instruction:?}"
                ),
                _ => assert_eq!(status.state, State::Finished, "{instruction:?}"),
            }
            finished += usize::from(status.state == State::Finished);
            let inspector = vm.inspect();
            let (expected, registers) = (inspector.snapshot(), inspector.registers());
            let mut snapshot = words(&mut device, Space::Machine, 0, expected.len());
            // Without a fault, the culprit is whatever the VM proper last looked at.
            snapshot[1] = if status.state == State::Finished { expected[1] } else { snapshot[1] };
            assert_eq!(snapshot, expected, "{instruction:?}");
            let (top, marks) = (registers.top, registers.marks);
            assert_eq!(
                words(&mut device, Space::Arena, top, marks),
                inspector.arena()[top..marks],
                "{instruction:?}"
            );
        }
        let inspector = vm.inspect();
        let heap = inspector.registers().heap;
        assert_eq!(
            words(&mut device, Space::Arena, 0, heap),
            inspector.arena()[..heap],
            "{batch:?}"
        );
    }
    println!("{} cases, of which {finished} did not fault", all.len());
    assert!(finished > all.len() * 2 / 3, "most cases should be the fast path's");
}

on_boards!(mutated_images_stay_inside_the_arena: microbit stm32f405);
fn mutated_images_stay_inside_the_arena(board: &str) {
    let (Emulator::Arm(mut chip), mut device) = connect(board) else { unreachable!() };
    let mut damages = generate::samples(generate::damage());
    let rounds = 10 * cases_for(Op::Local);
    let workloads = ["lists", "sieve", "tak"].map(|name| format!("workloads/{name}"));
    let wider = ["records", "parser", "pid", "crc"].map(|name| format!("wider/{name}"));
    for name in workloads.iter().chain(&wider) {
        let path = format!("benchmarks/{name}.scm");
        let original = smidge(["build", &path, "--board", board, "--in-place", "-o", "-"]).bytes;
        for _ in 0..rounds {
            let image = damages.next().unwrap().done_to(&original);
            device.begin(image.len()).and_then(|()| device.write(0, &image)).unwrap();
            device.run(0).unwrap();
            for _ in 0..3 {
                assert!(!device.status().unwrap().reset, "{image:?}");
            }
        }
    }
    if board == "microbit" {
        // The stack never comes this near to the statics.
        let elf = firmware::build(&MICROBIT, Variant::Stock).unwrap();
        let symbols = firmware::symbols(&MICROBIT, &elf).unwrap();
        let end = symbols.iter().find(|symbol| symbol.name == "__sheap").unwrap().address;
        assert!((end..end + 256).step_by(4).all(|address| chip.read_word(address).unwrap() == 0));
    }
    assert_eq!(device.identify().unwrap().name, board);
}
