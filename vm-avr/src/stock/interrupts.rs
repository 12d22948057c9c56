//! All that interrupt handlers touch: the clock, the bytes received and the queue of pin events.
//!
//! Invariant: [`SHARED`] is borrowed only by [`with_shared`] and by handlers, in both cases with
//! interrupts off, and neither is ever entered from the other.

#![allow(unsafe_code)]

use core::arch::asm;

use smidge_vm::hal::{Attempt, Edge, Edges, EventQueue, Trouble};
use smidge_vm::{Parts, rom};

use super::pulses;
use crate::io::Register;
use crate::{board, uart};

/// More bytes than arrive during a step at 115,200 baud. It must divide 256.
const RECEIVED: u8 = 16;

/// Timer 0 overflows every 1,024 µs: a millisecond, and this many 125ths of one.
const EXCESS: u8 = 3;
const PARTS: u8 = 125;

const TIMER_COUNT: Register = Register(0x46);
const TIMER_FLAGS: Register = Register(0x35);
const TIMER_MASK: Register = Register(0x6e);
const OVERFLOW: u8 = 1;

const PIN_FLAGS: Register = Register(0x3c);
const PIN_MASK: Register = Register(0x3d);
const PIN_SENSE: Register = Register(0x69);

/// Where the assembly of listeners finds the clock.
pub(super) const MILLISECONDS_OFFSET: usize = core::mem::offset_of!(Shared, milliseconds);
pub(super) const PARTS_OFFSET: usize = core::mem::offset_of!(Shared, parts);

const PINS: usize = board::INTERRUPTS.len();

/// How many of the pins have their edges recorded.
const RECORDED: usize = if board::PARTS.has(Parts::EDGES) { PINS } else { 0 };

// Tests set the clock, which they find at the start.
#[repr(C)]
pub(super) struct Shared {
    milliseconds: u32,
    parts: u8,
    /// How many bytes have been put in `received` and taken out, wrapping.
    put: u8,
    taken: u8,
    received: [u8; RECEIVED as usize],
    lost_bytes: u16,
    events: EventQueue<8, PINS>,
    /// What each pin has recorded, and whether that is all that it does.
    edges: [(Edges, bool); RECORDED],
}

pub(super) static mut SHARED: Shared = Shared {
    milliseconds: 0,
    parts: 0,
    put: 0,
    taken: 0,
    received: [0; _],
    lost_bytes: 0,
    events: EventQueue::new(),
    edges: [(Edges::new(), false); _],
};

/// Defines the handlers under the chip's names for them. Each pin's is followed by its event.
macro_rules! interrupt_handlers {
    (receive: $receive:ident, pins: $($pin:ident $event:literal),*) => {
        $crate::stock::interrupt_handlers!($receive => on_byte());
        $($crate::stock::interrupt_handlers!($pin => on_edge($event));)*
    };
    ($vector:ident => $body:ident($($argument:literal)?)) => {
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "avr-interrupt" fn $vector() {
            // SAFETY: this is a handler.
            unsafe { $crate::stock::interrupts::$body($($argument)?) }
        }
    };
}
pub(crate) use interrupt_handlers;

/// # Safety
/// As the invariant says.
#[inline(always)]
unsafe fn shared() -> &'static mut Shared {
    let shared = &raw mut SHARED;
    // SAFETY: the caller's.
    unsafe { &mut *shared }
}

assemble!(
    include_str!("tick.s"),
    vector = const board::TICK_VECTOR,
    clock = sym SHARED,
    milliseconds = const MILLISECONDS_OFFSET,
    parts = const PARTS_OFFSET,
    excess = const EXCESS,
    whole = const PARTS,
);

/// # Safety
/// Only for an interrupt handler.
#[inline(always)]
pub unsafe fn on_byte() {
    // SAFETY: the caller's.
    let (shared, byte) = (unsafe { shared() }, uart::DATA.read());
    if shared.put.wrapping_sub(shared.taken) < RECEIVED {
        shared.received[usize::from(shared.put % RECEIVED)] = byte;
        shared.put = shared.put.wrapping_add(1);
    } else {
        shared.lost_bytes = shared.lost_bytes.wrapping_add(1);
    }
}

/// # Safety
/// Only for an interrupt handler.
#[inline(never)]
pub unsafe fn on_edge(event: u8) {
    // SAFETY: the caller's.
    let shared = unsafe { shared() };
    if RECORDED > 0 {
        let time = microseconds();
        if let Some((edges, only_counts)) = shared.edges.get_mut(usize::from(event)) {
            edges.record(time);
            if *only_counts {
                return;
            }
        }
    }
    shared.events.push(event);
}

/// Runs `work` with interrupts off, and turns them on.
#[inline(always)]
pub fn atomically<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: these only switch interrupts, and no caller is inside another.
    unsafe { asm!("cli", options(nostack)) };
    let result = work();
    // SAFETY: as above.
    unsafe { asm!("sei", options(nostack)) };
    result
}

#[inline(always)]
fn with_shared<T>(work: impl FnOnce(&mut Shared) -> T) -> T {
    // SAFETY: interrupts are off.
    atomically(|| work(unsafe { shared() }))
}

/// Starts the clock and the UART's receiver.
#[inline(always)]
pub fn begin() {
    assemble();
    atomically(|| {
        pulses::start_clock_timer();
        TIMER_MASK.write(OVERFLOW);
        uart::CONTROL.set(uart::RECEIVER_AND_INTERRUPT);
    });
}

#[inline(never)]
pub fn milliseconds() -> u32 {
    with_shared(|shared| shared.milliseconds)
}

/// The clock, which wraps. A handler may call this too.
#[inline(never)]
pub fn microseconds() -> u32 {
    // The timer counts every 4 µs. That is 256 more if it has overflowed and its interrupt is owed.
    let (counts, low, high): (u16, u16, u16);
    // While interrupts are off, edges are timed late. This is assembly because rustc would move the
    // multiplication below into that time, and make `pulse-in` 6 µs less exact.
    // SAFETY: it only reads, with interrupts off, and leaves them as they were.
    unsafe {
        asm!(
            "clr {counts:h}",
            "in r0, 0x3f",
            "cli",
            "in {counts:l}, {timer_count} - 0x20",
            "sbic {timer_flags} - 0x20, 0",
            "inc {counts:h}",
            "lds {parts}, {clock} + {parts_offset}",
            "lds {low:l}, {clock} + {offset}",
            "lds {low:h}, {clock} + {offset} + 1",
            "lds {high:l}, {clock} + {offset} + 2",
            "lds {high:h}, {clock} + {offset} + 3",
            "out 0x3f, r0",
            "sbrc {counts:l}, 7",
            "clr {counts:h}",
            "lsl {parts}",
            "add {counts:l}, {parts}",
            "adc {counts:h}, r1",
            counts = out(reg_pair) counts,
            parts = out(reg) _,
            low = out(reg_pair) low,
            high = out(reg_pair) high,
            timer_count = const TIMER_COUNT.0,
            timer_flags = const TIMER_FLAGS.0,
            clock = sym SHARED,
            offset = const MILLISECONDS_OFFSET,
            parts_offset = const PARTS_OFFSET,
            options(nostack),
        );
    }
    let milliseconds = u32::from(high) << 16 | u32::from(low);
    milliseconds.wrapping_mul(1000).wrapping_add((counts * 4).into())
}

#[inline(always)]
pub fn receive() -> Option<u8> {
    with_shared(|shared| {
        (shared.put != shared.taken).then(|| {
            let byte = shared.received[usize::from(shared.taken % RECEIVED)];
            shared.taken = shared.taken.wrapping_add(1);
            byte
        })
    })
}

#[inline(always)]
pub fn next_event() -> Option<u8> {
    with_shared(|shared| shared.events.pop())
}

#[inline(always)]
pub fn lost_events() -> u16 {
    with_shared(|shared| shared.events.lost())
}

#[inline(always)]
pub fn lost_bytes() -> u16 {
    with_shared(|shared| shared.lost_bytes)
}

#[inline(always)]
pub fn edges(number: u8) -> Attempt<Edges> {
    let edges = with_shared(|shared| shared.edges.get(usize::from(number)).map(|it| it.0));
    edges.ok_or(Trouble::NO_SUCH_PIN)
}

#[inline(never)]
pub fn watch(number: u8, edge: Edge, only_counts: bool) -> Attempt {
    /// An interrupt's bit in the mask, its sense register, and the lower of its two bits there.
    type Row = (u8, u8, u8);
    rom! {
        static ROWS: [Row; board::INTERRUPTS.len()] = {
            let mut rows = [(0, 0, 0); board::INTERRUPTS.len()];
            let mut index = 0;
            while index < rows.len() {
                let line = board::INTERRUPTS[index];
                rows[index] = (1 << line, line / 4, 1 << (line % 4 * 2));
                index += 1;
            }
            rows
        };
    }
    let (bit, register, unit) = ROWS.get(number.into()).ok_or(Trouble::NO_SUCH_PIN)?;
    let sense = PIN_SENSE.plus(register.into());
    PIN_MASK.write(PIN_MASK.read() & !bit);
    // The chip numbers the edges as `Edge` does.
    sense.write(sense.read() & !unit.wrapping_mul(3) | unit.wrapping_mul(edge as u8));
    PIN_FLAGS.write(bit);
    if edge != Edge::Never {
        if RECORDED > 0 {
            with_shared(|shared| {
                let place = shared.edges.get_mut(usize::from(number));
                place.map(|place| *place = (Edges::new(), only_counts))
            });
        }
        PIN_MASK.set(bit);
    }
    Ok(())
}

/// Stops the pins' interrupts and forgets their events.
#[inline(always)]
pub fn release() {
    PIN_MASK.write(0);
    with_shared(|shared| shared.events = EventQueue::new());
}
