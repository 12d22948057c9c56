//! Values of any kind, as C sees them.

use core::ffi::{CStr, c_char};
use core::ptr;

use smidge_vm::bytecode::Special;
use smidge_vm::hal::Chip;
use smidge_vm::{Datum, Kind, Value, has};

use crate::chip::Peripherals;
use crate::state::{Machine, Word};

/// What a value is. Later versions may add kinds.
#[repr(u8)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SmidgeKind {
    /// None of the others, such as a symbol, a record or no value at all.
    Other,
    /// An exact integer.
    Integer,
    /// A float.
    Float,
    /// True or false. BASIC has integers for these.
    Boolean,
    /// A string.
    String,
    /// A bytevector.
    Bytevector,
    /// A vector or a BASIC array.
    Vector,
    /// A procedure.
    Procedure,
    /// A character.
    Character,
    /// A pair, and so a list that is not empty.
    Pair,
}

impl SmidgeKind {
    pub(crate) fn of(kind: Kind, is_boolean: bool) -> Self {
        match kind {
            Kind::Integer => Self::Integer,
            Kind::Float => Self::Float,
            Kind::String => Self::String,
            Kind::Bytevector => Self::Bytevector,
            Kind::Vector => Self::Vector,
            Kind::Procedure => Self::Procedure,
            Kind::Character => Self::Character,
            Kind::Pair => Self::Pair,
            Kind::Special if is_boolean => Self::Boolean,
            Kind::Special | Kind::Stack | Kind::Record | Kind::Symbol => Self::Other,
        }
    }
}

/// An integer, a float, a boolean or a string. `smidge_from_integer` and its kin make one.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SmidgeValue {
    /// Which of the other fields counts.
    pub kind: SmidgeKind,
    /// An integer, or 1 for true and 0 for false.
    pub integer: i32,
    /// A float.
    pub real: f32,
    /// A string in UTF-8, which ends with a 0.
    pub text: *const c_char,
}

/// # Safety
/// `text` must be NULL or end with a 0.
pub(crate) unsafe fn text<'a>(text: *const c_char) -> Option<&'a str> {
    // SAFETY: the caller's. Volatile reads keep the compiler from needing a C library's `strlen`.
    unsafe {
        let start = ptr::NonNull::new(text.cast_mut())?.cast::<u8>();
        let length = (0..usize::MAX).find(|&at| start.add(at).read_volatile() == 0)?;
        let bytes = core::slice::from_raw_parts(start.as_ptr(), length + 1);
        utf8(CStr::from_bytes_with_nul_unchecked(bytes).to_bytes())
    }
}

/// `bytes` as text, if they are UTF-8. The check in `core` has a table that would take an AVR's RAM.
pub(crate) fn utf8(bytes: &[u8]) -> Option<&str> {
    let (mut code, mut owed, mut least) = (0u32, 0u8, 0u32);
    for &byte in bytes {
        (code, owed, least) = match (owed, byte) {
            (0, ..0x80) => (byte.into(), 0, 0),
            (0, 0xc0..0xe0) => ((byte & 0x1f).into(), 1, 0x80),
            (0, 0xe0..0xf0) => ((byte & 0x0f).into(), 2, 0x800),
            (0, 0xf0..0xf8) => ((byte & 0x07).into(), 3, 0x1_0000),
            (1.., 0x80..0xc0) => (code << 6 | u32::from(byte & 0x3f), owed - 1, least),
            _ => return None,
        };
        if owed == 0 && (code < least || char::from_u32(code).is_none()) {
            return None;
        }
    }
    // SAFETY: each sequence was whole, shortest and a character.
    (owed == 0).then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}

impl SmidgeValue {
    pub(crate) const NONE: Self =
        Self { kind: SmidgeKind::Other, integer: 0, real: 0.0, text: ptr::null() };

    /// # Safety
    /// A string must be NULL or end with a 0.
    pub(crate) unsafe fn datum<'a>(&self) -> Option<Datum<'a>> {
        Some(match self.kind {
            SmidgeKind::Integer => Datum::Integer(self.integer),
            SmidgeKind::Float => Datum::Float(self.real),
            SmidgeKind::Boolean => Datum::Boolean(self.integer != 0),
            // SAFETY: the caller's.
            SmidgeKind::String => Datum::String(unsafe { text(self.text) }?),
            _ => return None,
        })
    }

    /// Makes this `value`. A string is written to `buffer`, with as many whole characters as fit.
    pub(crate) fn take(&mut self, machine: &Machine, value: Value<Word>, buffer: &mut [u8]) {
        let values = machine.inspect();
        let is_true = value.is(Special::True);
        self.kind = SmidgeKind::of(values.kind(value), is_true || value.is(Special::False));
        self.integer = values.integer(value).unwrap_or(is_true.into());
        if has!(Peripherals, FLOATS) {
            self.real = values.float(value).unwrap_or(0.0);
        }
        if self.kind != SmidgeKind::String || buffer.is_empty() {
            return;
        }
        self.text = buffer.as_ptr().cast();
        let (mut index, mut length) = (0, 0);
        while let Some(character) = values.character(value, index) {
            let (mut bytes, end) = ([0; 4], length + character.len_utf8());
            // The last byte is for the 0.
            let Some([place @ .., _]) = buffer.get_mut(length..=end) else { break };
            character.encode_utf8(&mut bytes);
            place.iter_mut().zip(bytes).for_each(|(to, from)| *to = from);
            (index, length) = (index + 1, end);
        }
        if let Some(end) = buffer.get_mut(length) {
            *end = 0;
        }
    }
}
