//! Leaving out the code of the parts that a firmware lacks.
//!
//! Rust firmware names its parts in a constant, and the optimiser drops the rest. The C library is
//! compiled before its user has chosen. With the feature `gates`, each test of a part therefore
//! stays in the generated assembly as a *gate*: a marked jump around that part's code.
//! Test a part last in a condition, and keep the result in no variable, or the optimiser may turn the
//! jump into data. smidge-compactor turns the gates into conditions for the user's assembler.

use smidge_bytecode::Parts;

/// Whether the [`Host`](crate::Host) or chip `$host` has any of the parts named, as in
/// `has!(H, PAIRS | VECTORS)`. Code that runs only if it has is not linked otherwise.
#[macro_export]
macro_rules! has {
    ($host:ty, $($part:ident)|+) => {
        $crate::links!($host, $crate::Parts::NONE$(.with($crate::Parts::$part))+)
    };
}

/// As [`has!`], for any constant set. Every host has the empty set.
#[macro_export]
macro_rules! links {
    ($host:ty, $any_of:expr) => {
        (const { $any_of.0 == 0 }
            || const { <$host>::PARTS.completed().has_any($any_of) }
                && $crate::parts::gate::<{ $any_of.0 }>())
    };
}

/// As [`has!`], for code that does not know its host. It leaves code out only of the C library.
macro_rules! may_have {
    ($($part:ident)|+) => {
        $crate::parts::gate::<{ $crate::Parts::NONE$(.with($crate::Parts::$part))+.0 }>()
    };
}
pub(crate) use may_have;

/// With the feature `fixed-gates`, the parts that `SMIDGE_PARTS` gave as a number while this was
/// compiled. Knowing them, the optimiser makes smaller code than the assembler can.
const FIXED: Parts = match option_env!("SMIDGE_PARTS") {
    Some(number) if cfg!(feature = "fixed-gates") => match u64::from_str_radix(number, 10) {
        Ok(bits) => Parts(bits),
        Err(_) => panic!("SMIDGE_PARTS is no number"),
    },
    _ => Parts::ALL,
};

/// Whether any of the parts `ANY_OF` is chosen when the generated assembly is assembled.
#[inline(always)]
pub fn gate<const ANY_OF: u64>() -> bool {
    #[cfg(all(feature = "gates", not(feature = "fixed-gates"), target_os = "none"))]
    #[allow(unsafe_code)]
    {
        macro_rules! gate {
            ($jump:literal $(, $link:tt)?) => {
                // SAFETY: it only jumps.
                unsafe {
                    core::arch::asm!(
                        ".set smidge_gate, {parts}",
                        $jump,
                        parts = const ANY_OF,
                        absent = label { return false },
                        $(out($link) _,)?
                        options(nomem, nostack, preserves_flags),
                    )
                }
            };
        }
        #[cfg(target_arch = "avr")]
        gate!("rjmp {absent}");
        // A Cortex-M0's `b` reaches only 2 KB.
        #[cfg(target_arch = "arm")]
        gate!("bl {absent}", "lr");
    }
    !cfg!(feature = "fixed-gates") || const { FIXED.has_any(Parts(ANY_OF)) }
}

/// The parts that were chosen when the generated assembly was assembled. Without gates, all.
#[inline(always)]
pub fn assembled() -> Parts {
    #[cfg(all(feature = "gates", not(feature = "fixed-gates"), target_os = "none"))]
    #[allow(unsafe_code)]
    {
        // The assembler gives each of these sixteen bits of the set as its address.
        unsafe extern "C" {
            static SMIDGE_PARTS_0: u8;
            static SMIDGE_PARTS_1: u8;
            static SMIDGE_PARTS_2: u8;
            static SMIDGE_PARTS_3: u8;
        }
        let quarter = |symbol: *const u8| u64::from(symbol.addr() as u16);
        Parts(
            quarter(&raw const SMIDGE_PARTS_0)
                | quarter(&raw const SMIDGE_PARTS_1) << 16
                | quarter(&raw const SMIDGE_PARTS_2) << 32
                | quarter(&raw const SMIDGE_PARTS_3) << 48,
        )
    }
    #[cfg(not(all(feature = "gates", not(feature = "fixed-gates"), target_os = "none")))]
    FIXED
}

/// Those of a host's `parts` that were assembled, less the features that are not `present`.
#[inline(always)]
pub(crate) fn offered(parts: Parts, present: smidge_bytecode::Features) -> Parts {
    parts.without(Parts::exactly(parts.features().without(present))).among(assembled())
}
