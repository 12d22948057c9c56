//! Writing the board file from what the firmware declares. It formats by hand, since `core::fmt`
//! would not fit an AVR.

use core::ffi::c_char;

use smidge_vm::hal::Chip;
use smidge_vm::{Parts, Tables, rom};

use crate::callback::SMIDGE_CALLBACKS;
use crate::state::{SmidgeVm, State, Word, with};

/// How many bytes [`NAMES`] has.
const NAMES_LENGTH: usize = {
    let (mut length, mut index) = (0, 0);
    while index < Parts::TABLE.len() {
        (length, index) = (length + Parts::TABLE[index].name.len() + 2, index + 1);
    }
    length
};

rom! {
    /// For each part, the number of its bit, its name and a 0.
    static NAMES: [u8; NAMES_LENGTH] = {
        let (mut bytes, mut at, mut index) = ([0; NAMES_LENGTH], 0, 0);
        while index < Parts::TABLE.len() {
            let (part, mut letter) = (&Parts::TABLE[index], 0);
            bytes[at] = part.alone.0.trailing_zeros() as u8;
            while letter < part.name.len() {
                bytes[at + 1 + letter] = part.name.as_bytes()[letter];
                letter += 1;
            }
            (at, index) = (at + letter + 2, index + 1);
        }
        bytes
    };
}

#[derive(Clone, Copy)]
struct Out(extern "C" fn(byte: u8));

/// Writes a literal, which stays in flash.
macro_rules! say {
    ($out:expr, $text:literal) => {{
        rom! { static TEXT: [u8; $text.len()] = *$text; }
        (0..$text.len()).filter_map(|at| TEXT.get(at)).for_each(|byte| $out.0(byte));
    }};
}

impl Out {
    #[inline(never)]
    fn number(self, number: usize) {
        if number >= 10 {
            self.number(number / 10);
        }
        self.0(b'0' + (number % 10) as u8);
    }

    /// Writes `name` in quotes. If that is NULL, it makes one up from a letter and a number.
    #[inline(never)]
    fn name(self, mut name: *const c_char, stand_in: u8, number: u8) {
        self.0(b'"');
        if name.is_null() {
            self.0(stand_in);
            self.number(number.into());
        }
        // SAFETY: a name ends with a 0.
        while let Some(&letter) =
            unsafe { name.cast::<u8>().as_ref() }.filter(|letter| **letter != 0)
        {
            self.0(letter);
            name = name.wrapping_add(1);
        }
        self.0(b'"');
    }

    fn parts(self, parts: Parts) {
        let (bytes, mut names) =
            (parts.0.to_le_bytes(), (0..NAMES_LENGTH).filter_map(|at| NAMES.get(at)));
        while let Some(bit) = names.next() {
            let is_here =
                bytes.get(usize::from(bit / 8)).is_some_and(|byte| byte >> (bit % 8) & 1 != 0);
            let quoted =
                b"\"".iter().copied().chain(names.by_ref().take_while(|&letter| letter != 0));
            quoted.chain(*b"\", ").filter(|_| is_here).for_each(|byte| self.0(byte));
        }
    }
}

fn describe(state: &mut State, base: *const c_char, image: usize, out: Out) {
    state.follow_board();
    let (board, parts) = (state.host.chip.board, state.host.chip.parts());
    if !base.is_null() {
        say!(out, b"base = ");
        out.name(base, 0, 0);
        out.0(b'\n');
    }
    say!(out, b"word = ");
    out.number(Word::BITS as usize);
    say!(out, b"\narena = ");
    out.number(size_of_val(state.machine.inspect().arena()));
    say!(out, b"\nimage = ");
    out.number(image);
    say!(out, b"\ncallbacks = ");
    out.number(if parts.has(Parts::CALLBACKS) { SMIDGE_CALLBACKS.into() } else { 0 });
    say!(out, b"\nparts = [");
    out.parts(parts);
    say!(out, b"]\n");
    if parts.has(Parts::PINS) {
        say!(out, b"pins = ");
        out.number(board.pins.into());
        say!(out, b"\nled = ");
        out.number(board.led.into());
        out.0(b'\n');
    }
    if board.servo_pulse.is_none() {
        say!(out, b"servo = []\n");
    }
    let tables = &state.host.tables;
    let registers = (0..=u8::MAX).map_while(|index| Some((index, tables.register(index)?)));
    let services = (0..=u8::MAX).map_while(|index| Some((index, tables.service(index)?)));
    for (index, shape) in registers.chain(services) {
        if let Some((read, write)) = shape.access() {
            say!(out, b"\n[[register]]\nname = ");
            out.name(tables.register_name(index), b'$', index);
            if read {
                say!(out, b"\nread = true");
            }
            if write {
                say!(out, b"\nwrite = true");
            }
        } else {
            say!(out, b"\n[[svc]]\nname = ");
            out.name(tables.svc_name(index), b's', index);
            say!(out, b"\narity = ");
            out.number(shape.arity().into());
        }
        if shape.id != 0 {
            say!(out, b"\nid = ");
            out.number(shape.id.into());
        }
        out.0(b'\n');
    }
}

/// Gives `put` each byte of this firmware's board file: its word, arena, parts and own entries.
/// `base` is the built-in board that supplies the rest, such as "uno", or NULL. `image` is the
/// length of the longest image that the firmware can hold.
///
/// # Safety
/// `base` and the entries' names must be NULL or end with a 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_describe(
    vm: *mut SmidgeVm,
    base: *const c_char,
    image: usize,
    put: extern "C" fn(byte: u8),
) {
    with(vm, |state| describe(state, base, image, Out(put)));
}
