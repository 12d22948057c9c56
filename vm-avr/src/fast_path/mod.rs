//! The assembly fast path as an [`Accelerator`]; main.s explains it.
//!
//! Invariant: the assembly reads and writes nothing but the registers and the arena that it is
//! given, the image's storage, and the ports and timers of the pins that it was allowed.

#![allow(unsafe_code)]

use core::arch::asm;

use smidge_bytecode::instruction::Action;
use smidge_vm::accelerator::{Longs, Registers, Session};
use smidge_vm::{Accelerator, Arena, Failure, Host, Parts};

use crate::code::{Location, Stored};

/// For [`FastPath`]: programs may use every pin.
pub const ALL_PINS: u128 = u128::MAX;

/// Budget units for the slowest instruction in vm-core. With fewer left, the next one waits for
/// the next step, which therefore never ends much later than its budget says.
const SLOWEST_INSTRUCTION: isize = 120;

/// How many units the fast path may run past the budget: its units are shorter than vm-core's,
/// though less so when they are fetched from flash.
const fn allowance<C: Stored>() -> isize {
    if C::ONLY_FLASH { 40 } else { 80 }
}

/// The assembly tells an image's storage by its address; see `READ_IN_PLACE` in machine.s.
const FLASH: core::ops::Range<usize> = 0x1000..ELSEWHERE;
const ELSEWHERE: usize = 0x8000;

unsafe extern "C" {
    safe fn smidge_integer_operation(left: i32, right: i32, action: u8) -> u64;
    safe fn smidge_long_operation(longs: &mut Longs, action: u8) -> bool;
    fn smidge_collect(
        registers: &mut Registers<u16>,
        arena: *mut u16,
        second_table: *mut u16,
        collection: &mut Collection,
    ) -> bool;
    /// The function that reads an image that lies elsewhere, and its first argument.
    static mut smidge_reader: [*const (); 2];
}

/// The fast path for an AVR, with handlers for the parts that the [`Host`] has. A firmware can have
/// one sort of it, for one sort of host.
///
/// `digital-write` and `digital-read` work the pins whose bits are set in `DIRECT_PINS` themselves,
/// in a fifth of the time that asking the host takes.
#[derive(Default)]
pub struct FastPath<const DIRECT_PINS: u128 = 0> {
    collection: Collection,
    /// The last step ended early, in front of an instruction for vm-core.
    has_deferred: bool,
}

#[derive(Default)]
#[repr(C)]
struct Collection {
    /// Where in collector.s it goes on, or 0 to start one.
    resume: usize,
    /// The registers that it goes on with.
    kept: [u8; 7],
}

impl<C: Stored, const DIRECT_PINS: u128> Accelerator<u16, C> for FastPath<DIRECT_PINS> {
    const COPIES_CODE: bool = !C::ONLY_FLASH;
    const COLLECTS: bool = true;
    const OVERRUN: usize = 288;
    // The collector indexes its bitmaps with one byte.
    const MOST_WORDS: usize = 4000;

    #[inline(always)]
    fn is_present() -> bool {
        smidge_vm::parts::gate::<{ Parts::FAST_PATH.0 }>()
    }

    fn copy(&mut self, arena: &mut [u16], code: &C, length: usize) {
        // SAFETY: any two bytes are a word.
        let (_, bytes, _) = unsafe { arena.align_to_mut::<u8>() };
        for address in 0..length.min(bytes.len()) {
            bytes[address] = code.byte(address);
        }
    }

    fn run(&mut self, _: &mut Registers<u16>, _: &mut [u16], _: &C) {}

    #[inline(always)]
    fn run_with_host<A: Arena<u16>, H: Host>(
        &mut self,
        mut session: Session<u16, A, C, H>,
    ) -> Result<(), Failure> {
        #[cfg(not(feature = "gates"))]
        // SAFETY: naming the function is enough to have it assembled.
        unsafe {
            asm!("/* {} */", sym define::<H, C, DIRECT_PINS>, options(nomem, nostack, preserves_flags));
        }
        let (registers, ..) = session.state();
        let start = registers.pc;
        // With this much fuel, ending at `start` again means that a loop went round.
        if registers.fuel >= 2 * SLOWEST_INSTRUCTION {
            self.has_deferred = false;
        }
        registers.fuel += allowance::<C>();
        let mut result = Ok(());
        if start < registers.length && registers.top <= registers.base {
            let (machine, host) = session.halves();
            result = run(machine, host);
        }
        let (registers, ..) = session.state();
        registers.fuel -= allowance::<C>();
        // A budget too small for the slowest instruction must still get it done.
        let is_stuck = self.has_deferred && registers.pc == start;
        self.has_deferred = registers.fuel < SLOWEST_INSTRUCTION && !is_stuck;
        if self.has_deferred {
            registers.fuel = 0;
        } else if registers.fuel <= 0 {
            registers.fuel = 1;
        }
        result
    }

    #[inline(always)]
    fn integer_operation(action: Action, left: i32, right: i32) -> Option<(i32, bool)> {
        // As integers.s numbers them.
        const EXACT: u8 = 0;
        const BY_ZERO: u8 = 3;
        let both = smidge_integer_operation(left, right, action as u8);
        (both as u8 != BY_ZERO).then_some(((both >> 32) as i32, both as u8 == EXACT))
    }

    #[inline(always)]
    fn long_operation(action: Action, longs: &mut Longs) -> bool {
        smidge_long_operation(longs, action as u8)
    }

    #[inline(always)]
    fn collect(&mut self, registers: &mut Registers<u16>, arena: &mut [u16], is_new: bool) -> bool {
        if is_new {
            self.collection.resume = 0;
        }
        let start = arena.as_mut_ptr();
        let second_table = start.wrapping_add((registers.marks + arena.len()) / 2);
        // SAFETY: by the invariant. Only the assembly gives `resume` a value other than 0.
        unsafe { smidge_collect(registers, start, second_table, &mut self.collection) }
    }
}

/// Runs the assembly, and makes the calls of the host that it asks for.
///
/// Its state stays in r2 to r17 throughout. Every function keeps those, so a call costs far less
/// than leaving and coming back would.
#[inline(never)]
fn run<A: Arena<u16>, C: Stored, H: Host>(
    machine: &mut smidge_vm::Arguments<u16, A, C, H>,
    host: &mut H,
) -> Result<(), Failure> {
    smidge_vm::keep_quick();
    let mut session = Session::joining(machine, host);
    let (registers, arena, code) = session.state();
    let origin = origin(code, registers.length);
    let mut state = [0u16; 8];
    let (mut request, mut index): (u8, u8);
    macro_rules! enter {
        ($entry:literal, $way:ident, $registers:expr $(, $($more:tt)*)?) => {
            // SAFETY: by the invariant, given the caller's checks and what `Registers` promises.
            unsafe {
                asm!(
                    $entry,
                    $way("r3r2") state[0], $way("r5r4") state[1], $way("r7r6") state[2],
                    $way("r9r8") state[3], $way("r11r10") state[4], $way("r13r12") state[5],
                    $way("r15r14") state[6], $way("r17r16") state[7],
                    in("Z") core::ptr::from_mut::<Registers<u16>>($registers),
                    lateout("r24") request,
                    lateout("r22") index,
                    $($($more)*,)?
                    clobber_abi("C"),
                )
            }
        };
    }
    enter!("call smidge_fast_path", lateout, registers, in("X") arena.as_mut_ptr(), in("r21r20") origin);
    while request != 0 {
        let (value, count) = session.call_host(request, index)?;
        enter!("call smidge_fast_path_resume", inout, session.state().0, in("r25r24") value.0, in("r20") count);
    }
    Ok(())
}

/// The address that the assembly knows the start of the image by.
#[inline(always)]
fn origin<C: Stored>(code: &C, length: usize) -> usize {
    extern "C" fn read<C: Stored>(address: usize, code: &C) -> u8 {
        if address < code.capacity() { code.byte(address) } else { 0 }
    }
    match code.location() {
        Location::Eeprom(start) => start,
        Location::Flash(start) if !C::ELSEWHERE => start,
        Location::Flash(start)
            if start >= FLASH.start && start.saturating_add(length) < FLASH.end =>
        {
            start
        }
        _ if C::ELSEWHERE => {
            // SAFETY: only the assembly reads this, and only while `code` is borrowed.
            unsafe { smidge_reader = [read::<C> as *const (), core::ptr::from_ref(code).cast()] };
            ELSEWHERE
        }
        _ => 0,
    }
}

/// Assembles the fast path for the host `H`. The C library's is assembled by its user instead.
#[cfg(not(feature = "gates"))]
#[inline(never)]
#[allow(named_asm_labels, reason = "a firmware has one copy of this function")]
fn define<H: Host, C: Stored, const DIRECT_PINS: u128>() {
    // SAFETY: it puts nothing in this function.
    unsafe {
        asm!(
            "SMIDGE_PARTS = {parts}",
            "DIRECT_PINS_0 = {pins_0}",
            "DIRECT_PINS_1 = {pins_1}",
            "DIRECT_PINS_2 = {pins_2}",
            "PINS_VARY = 0",
            "ONLY_FLASH = {only_flash}",
            "READS_EEPROM = {eeprom}",
            "READS_FLASH = {flash}",
            "READS_ELSEWHERE = {elsewhere}",
            include_str!(concat!(env!("OUT_DIR"), "/fast_path.s")),
            parts = const H::PARTS.completed().0,
            pins_0 = const DIRECT_PINS as u32,
            pins_1 = const (DIRECT_PINS >> 32) as u32,
            pins_2 = const (DIRECT_PINS >> 64) as u32,
            only_flash = const C::ONLY_FLASH as u8,
            eeprom = const C::IN_EEPROM as u8,
            flash = const C::IN_FLASH as u8,
            elsewhere = const C::ELSEWHERE as u8,
            options(nomem, nostack, preserves_flags),
        );
    }
}
