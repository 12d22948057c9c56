//! The collector against a model: a graph of objects that is changed at random, in a heap so small
//! that it is collected again and again, has the same shape as one that is never collected.

use std::collections::HashMap;

use proptest::prelude::*;
use smidge_vm::bytecode::{Kind, Op};
use smidge_vm::{Accelerator, Inspector, Outcome, Portable, Value, View, Word};

use crate::harness::{Assembler, Bench, seeded, settle, started};

const ROOTS: usize = 4;

#[derive(Clone, Debug)]
enum Change {
    Number(usize, i16),
    Cons(usize, usize, usize),
    Vector(usize, u8, usize),
    Record(usize, usize, usize),
    /// Raw bytes, which may look like references or headers.
    Bytes(usize, u8, u8),
    Store(usize, usize, usize),
    Fetch(usize, usize, usize),
    Collect,
}

#[derive(Clone, Copy, Debug)]
enum Modelled {
    Number(i16),
    Object(usize),
}

#[derive(Default)]
struct Model {
    roots: Vec<Modelled>,
    objects: Vec<(Kind, Vec<Modelled>)>,
    code: Assembler,
}

impl Model {
    fn make(&mut self, root: usize, kind: Kind, items: Vec<Modelled>) {
        self.objects.push((kind, items));
        self.assign(root, Modelled::Object(self.objects.len() - 1));
    }

    fn assign(&mut self, root: usize, value: Modelled) {
        self.roots[root] = value;
        self.code.op(Op::SetGlobal, &[root as i32]);
    }

    fn get(&mut self, root: usize) -> &mut Assembler {
        self.code.op(Op::Global, &[root as i32])
    }

    /// A pair or vector in `root`, its kind, and one of its indices.
    fn target(&self, root: usize, index: usize) -> Option<(usize, Kind, usize)> {
        let Modelled::Object(object) = self.roots[root] else { return None };
        let (kind, items) = &self.objects[object];
        (matches!(kind, Kind::Pair | Kind::Vector) && !items.is_empty())
            .then(|| (object, *kind, index % items.len()))
    }

    fn apply(&mut self, change: &Change) -> Option<()> {
        match *change {
            Change::Number(root, number) => {
                self.code.op(Op::Short, &[number.into()]);
                self.assign(root, Modelled::Number(number));
            }
            Change::Cons(root, first, second) | Change::Record(root, first, second) => {
                self.get(first).op(Op::Push, &[]);
                let is_pair = matches!(change, Change::Cons(..));
                self.get(second)
                    .op(if is_pair { Op::Cons } else { Op::Pack }, &[2, Kind::Record as i32]);
                self.make(
                    root,
                    if is_pair { Kind::Pair } else { Kind::Record },
                    vec![self.roots[first], self.roots[second]],
                );
            }
            Change::Vector(root, length, fill) => {
                self.code.op(Op::Byte, &[length.into()]).op(Op::Push, &[]);
                self.get(fill).op(Op::Make, &[Kind::Vector as i32]);
                self.make(root, Kind::Vector, vec![self.roots[fill]; length.into()]);
            }
            Change::Bytes(root, length, fill) => {
                self.code.op(Op::Byte, &[length.into()]).op(Op::PushByte, &[fill.into()]);
                self.code.op(Op::Make, &[Kind::Bytevector as i32]);
                self.make(
                    root,
                    Kind::Bytevector,
                    vec![Modelled::Number(fill.into()); length.into()],
                );
            }
            Change::Store(root, index, source) => {
                let (object, kind, index) = self.target(root, index)?;
                self.get(root).op(Op::Push, &[]);
                if kind == Kind::Pair {
                    self.get(source).op(Op::SetPart, &[index as i32]);
                } else {
                    self.code.op(Op::Byte, &[index as i32]).op(Op::Push, &[]);
                    self.get(source).op(Op::Set, &[Kind::Vector as i32]);
                }
                self.objects[object].1[index] = self.roots[source];
            }
            Change::Fetch(root, source, index) => {
                let (object, kind, index) = self.target(source, index)?;
                if kind == Kind::Pair {
                    self.get(source).op(Op::Part, &[index as i32]);
                } else {
                    self.get(source)
                        .op(Op::PushByte, &[index as i32])
                        .op(Op::Ref, &[Kind::Vector as i32]);
                }
                self.assign(root, self.objects[object].1[index]);
            }
            Change::Collect => drop(self.code.op(Op::Measure, &[3])),
        }
        Some(())
    }

    /// Checks the heap against the model, sharing included, and gives the words that should be live.
    fn check<W: Word>(&self, heap: &Inspector<W, Vec<W>, Vec<u8>>) -> usize {
        let mut seen: HashMap<usize, Value<W>> = HashMap::new();
        let mut pending: Vec<_> =
            (0..ROOTS).map(|root| (self.roots[root], heap.global(root).unwrap())).collect();
        let mut live = 0;
        while let Some((modelled, value)) = pending.pop() {
            match modelled {
                Modelled::Number(number) => {
                    assert_eq!(heap.view(value), View::Integer(number.into()))
                }
                Modelled::Object(object) => {
                    if let Some(earlier) = seen.insert(object, value) {
                        assert_eq!(earlier, value);
                        continue;
                    }
                    let (kind, items) = &self.objects[object];
                    assert_eq!(heap.view(value), View::Compound(*kind, items.len()));
                    pending.extend(
                        items
                            .iter()
                            .enumerate()
                            .map(|(index, item)| (*item, heap.item(value, index))),
                    );
                    let words = match kind {
                        Kind::Pair => 2,
                        Kind::Record => 1 + items.len(),
                        Kind::Vector => 2 + items.len(),
                        _ => 2 + items.len().div_ceil(W::BITS / 8),
                    };
                    live += words.next_multiple_of(2);
                }
            }
        }
        live
    }
}

fn agrees<W: Word>(changes: &[Change], words: usize, budget: usize)
where
    Portable: Accelerator<W, Vec<u8>>,
{
    let mut model = Model { roots: vec![Modelled::Number(0); ROOTS], ..Model::default() };
    let zeros = (0..ROOTS).map(|root| Change::Number(root, 0));
    for change in
        zeros.chain(changes.iter().cloned()).chain([Change::Number(0, 0), Change::Collect])
    {
        model.apply(&change);
    }
    let mut vm = started::<W, _>(model.code.op(Op::Halt, &[]).image::<W>(false), words, Portable);
    while settle(&mut vm, budget, &mut Bench::default()) != Outcome::Finished(0) {
        // Growing a little at a time keeps the heap nearly full.
        let larger = vec![W::default(); vm.inspect().arena().len() + 16];
        assert!(larger.len() < 8000 && vm.move_to(larger).is_ok());
    }
    assert_eq!(model.check(&vm.inspect()), vm.inspect().heap_words());
}

fn change() -> impl Strategy<Value = Change> {
    let root = || 0..ROOTS;
    prop_oneof![
        1 => (root(), -16384..16384i16).prop_map(|(root, number)| Change::Number(root, number)),
        8 => (root(), root(), root()).prop_map(|(root, car, cdr)| Change::Cons(root, car, cdr)),
        2 => (root(), 0..40u8, root()).prop_map(|(root, length, fill)| Change::Vector(root, length, fill)),
        2 => (root(), root(), root()).prop_map(|(root, first, second)| Change::Record(root, first, second)),
        2 => (root(), 0..90u8, any::<u8>()).prop_map(|(root, length, fill)| Change::Bytes(root, length, fill)),
        4 => (root(), 0..40usize, root()).prop_map(|(root, index, source)| Change::Store(root, index, source)),
        2 => (root(), root(), 0..40usize).prop_map(|(root, source, index)| Change::Fetch(root, source, index)),
        1 => Just(Change::Collect),
    ]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn keeps_exactly_what_is_reachable(changes in prop::collection::vec(change(), 0..200), budget in 1..500usize) {
        agrees::<u16>(&changes, 80, budget);
        agrees::<u32>(&changes, 80, budget);
        agrees::<u64>(&changes, 80, budget);
    }
}

#[test]
fn survives_nesting_deeper_than_its_marking_stack() {
    let level = [Change::Cons(2, 3, 3), Change::Cons(1, 1, 2), Change::Bytes(0, 5, 0x61)];
    let changes: Vec<_> = level.iter().cycle().take(900).cloned().collect();
    agrees::<u16>(&changes, 1400, 50);
    agrees::<u64>(&changes, 1400, 50);
}
