//! The constants of an image. Equal ones are one item, so lists share their tails.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smidge_bytecode::Special;
use smidge_bytecode::codec::count_bytes;
use smidge_bytecode::constant::{Reference, Tag};

use crate::ir::Constant;

/// An index into a [`Pool`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemId(usize);

/// What one constant holds of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The bits of a [`Reference`] that is no address.
    Immediate(u32),
    Item(ItemId),
    /// The datum with this label.
    Label(u32),
}

/// Something that takes room in the image.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// These bytes, then these references.
    Tagged(Vec<u8>, Vec<Part>),
    /// A symbol, whose name is kept only if the program can ask for it.
    Symbol(Rc<str>),
    /// Bytes for `WriteText`, which may lie within any other bytes.
    Text(Vec<u8>),
    /// The list of the image's symbols, which is known only at the end.
    AllSymbols,
}

#[derive(Clone, Default)]
pub struct Pool {
    items: Vec<Item>,
    indices: FxHashMap<Item, ItemId>,
    labels: FxHashMap<u32, Part>,
    /// The items of compound constants by identity, each with a clone that keeps that its own.
    known: FxHashMap<usize, (Constant, ItemId)>,
    /// Integers and floats have 64 bits.
    pub wide: bool,
}

impl Pool {
    /// The item for a constant that no instruction can hold.
    pub fn constant(&mut self, constant: &Constant) -> ItemId {
        if let Some((_, id)) = constant.identity().and_then(|identity| self.known.get(&identity)) {
            return *id;
        }
        let part = self.part(constant);
        let id = self
            .item_of(part)
            .expect("a labelled datum is compound, and precedes references to it");
        self.known.extend(constant.identity().map(|identity| (identity, (constant.clone(), id))));
        id
    }

    pub fn text(&mut self, bytes: &[u8]) -> ItemId {
        self.intern(Item::Text(bytes.to_vec()))
    }

    pub fn all_symbols(&mut self) -> ItemId {
        self.intern(Item::AllSymbols)
    }

    /// Makes [`Item::AllSymbols`] a list of `symbols`. One is made up if there are none, since an
    /// address cannot stand for the empty list.
    pub fn list_symbols(&mut self, mut symbols: Vec<ItemId>) {
        let first = symbols.pop().unwrap_or_else(|| self.intern(Item::Symbol("".into())));
        let end = Part::Immediate(Reference::Special(Special::Null).bits());
        let rest =
            symbols.into_iter().fold(end, |rest, symbol| self.pair(Part::Item(symbol), rest));
        let ItemId(list) = self.all_symbols();
        self.items[list] = Item::Tagged(vec![Tag::Pair as u8], vec![Part::Item(first), rest]);
    }

    pub fn item(&self, id: ItemId) -> &Item {
        &self.items[id.0]
    }

    /// What `part` stands for, with labels looked up.
    pub fn resolve(&self, part: Part) -> Part {
        let unspecified = Part::Immediate(Reference::Special(Special::Unspecified).bits());
        match part {
            Part::Label(label) => self.labels.get(&label).copied().unwrap_or(unspecified),
            _ => part,
        }
    }

    pub fn item_of(&self, part: Part) -> Option<ItemId> {
        if let Part::Item(id) = self.resolve(part) { Some(id) } else { None }
    }

    fn intern(&mut self, item: Item) -> ItemId {
        *self.indices.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            ItemId(self.items.len() - 1)
        })
    }

    fn pair(&mut self, car: Part, cdr: Part) -> Part {
        Part::Item(self.intern(Item::Tagged(vec![Tag::Pair as u8], vec![car, cdr])))
    }

    fn part(&mut self, constant: &Constant) -> Part {
        if let Some(reference) = constant.immediate() {
            return Part::Immediate(reference.bits());
        }
        let scalar =
            |tag: Tag, bytes: &[u8]| Item::Tagged([&[tag as u8], bytes].concat(), Vec::new());
        let item = match constant {
            Constant::Special(_) => unreachable!("special values are immediate"),
            Constant::Integer(value) => match i32::try_from(*value) {
                Ok(narrow) => scalar(Tag::Integer, &narrow.to_le_bytes()),
                Err(_) => scalar(Tag::Long, &value.to_le_bytes()),
            },
            Constant::Float(value) if self.wide => scalar(Tag::Double, &value.to_le_bytes()),
            Constant::Float(value) => scalar(Tag::Float, &(*value as f32).to_le_bytes()),
            Constant::Character(code) => scalar(Tag::Character, &u32::from(*code).to_le_bytes()),
            Constant::String(text) => {
                let (bytes, parts) = self.string(text);
                Item::Tagged(bytes, parts)
            }
            Constant::Symbol(name) => Item::Symbol(name.clone()),
            Constant::Bytevector(bytes) => Item::Tagged(
                [&counted(Tag::Bytevector, bytes.len()), &**bytes].concat(),
                Vec::new(),
            ),
            Constant::List(items, end) => {
                let cars: Vec<Part> = items.iter().map(|item| self.part(item)).collect();
                let end = self.part(end);
                return cars.into_iter().rev().fold(end, |rest, car| self.pair(car, rest));
            }
            Constant::Vector(items) => self.array(Tag::Vector, items),
            Constant::Record(fields) => self.array(Tag::Record, fields),
            Constant::Labelled(label, datum) => {
                let part = self.part(datum);
                self.labels.insert(*label, self.resolve(part));
                return part;
            }
            Constant::Backward(label) => return Part::Label(*label),
        };
        Part::Item(self.intern(item))
    }

    fn array(&mut self, tag: Tag, items: &[Constant]) -> Item {
        Item::Tagged(counted(tag, items.len()), items.iter().map(|item| self.part(item)).collect())
    }

    /// The bytes and references of a string constant.
    pub fn string(&mut self, text: &str) -> (Vec<u8>, Vec<Part>) {
        let length = text.chars().count();
        match text.chars().map(u8::try_from).collect::<Result<Vec<u8>, _>>() {
            Ok(bytes) => ([counted(Tag::Latin, length), bytes].concat(), Vec::new()),
            Err(_) => {
                let parts = text.chars().map(|code| self.part(&Constant::Character(code)));
                (counted(Tag::String, length), parts.collect())
            }
        }
    }
}

fn counted(tag: Tag, length: usize) -> Vec<u8> {
    [tag as u8].into_iter().chain(count_bytes(length as u32)).collect()
}
