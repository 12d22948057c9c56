//! Constants as the compiler holds them.

use std::rc::Rc;

use smidge_bytecode::Special;
use smidge_bytecode::constant::Reference;

/// A value that lies in the image. Cloning one keeps its identity.
#[derive(Clone, Debug)]
pub enum Constant {
    /// A boolean, the empty list, the unspecified value or the end of a file.
    Special(Special),
    /// An integer that fits the program's width.
    Integer(i64),
    /// A float, already rounded to the program's width.
    Float(f64),
    /// A character.
    Character(char),
    /// A string.
    String(Rc<str>),
    /// A symbol; those with equal names are one object.
    Symbol(Rc<str>),
    /// A bytevector.
    Bytevector(Rc<[u8]>),
    /// One or more items and what the last pair ends in. It is flat so that nothing recurses down
    /// a long list.
    List(Rc<[Constant]>, Rc<Constant>),
    /// A vector.
    Vector(Rc<[Constant]>),
    /// A record's fields, its type first. The numeric tower's literals are records.
    Record(Rc<[Constant]>),
    /// A datum that a `#n=` label names, so that [`Constant::Backward`] can refer to it.
    Labelled(u32, Rc<Constant>),
    /// The datum with this label. Labels are unique in a program.
    Backward(u32),
}

impl Constant {
    /// The unspecified value.
    pub const UNSPECIFIED: Self = Self::Special(Special::Unspecified);
    /// The empty list.
    pub const NULL: Self = Self::Special(Special::Null);

    /// Whether a test takes it as true.
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Special(Special::False))
    }

    /// The reference that holds it, if it is one word on every board, and so `eq?` to its equals.
    pub fn immediate(&self) -> Option<Reference> {
        match *self {
            Self::Special(special) => Some(Reference::Special(special)),
            Self::Integer(value) if Reference::INTEGERS.contains(&value) => {
                Some(Reference::Integer(value as i16))
            }
            Self::Character(code) if u32::from(code) < Reference::CHARACTERS => {
                Some(Reference::Character(code as u16))
            }
            _ => None,
        }
    }

    /// What tells a constant that holds others from all but its clones, for as long as one lives.
    pub fn identity(&self) -> Option<usize> {
        match self {
            Self::Labelled(_, datum) => Some(Rc::as_ptr(datum).addr()),
            Self::List(items, _) | Self::Vector(items) | Self::Record(items) => {
                Some(items.as_ptr().addr())
            }
            _ => None,
        }
    }

    /// Which field of a record type's descriptor has the type's number.
    pub const TYPE_NUMBER: usize = 3;

    /// The number of the record type that this is, as an integer or as a descriptor.
    pub fn type_number(&self) -> Option<i64> {
        match self {
            Self::Integer(number) => Some(*number),
            Self::Record(descriptor) => descriptor.get(Self::TYPE_NUMBER)?.type_number(),
            _ => None,
        }
    }

    /// Whether `eq?` and `eqv?` agree on it.
    pub fn is_one_word(&self) -> bool {
        self.immediate().is_some() || matches!(self, Self::Symbol(_))
    }

    /// `#t` or `#f`.
    pub fn boolean(value: bool) -> Self {
        Self::Special(if value { Special::True } else { Special::False })
    }
}
