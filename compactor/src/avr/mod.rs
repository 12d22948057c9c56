//! Makes rustc's AVR assembly about a fifth smaller, without which the Uno's firmware would not
//! fit the chip.
//!
//! LLVM's AVR back end has no shared prologues, no outliner and few peepholes. These passes supply
//! them on the listing of the whole program. They keep the calling convention, so libraries,
//! interrupt handlers and the fast path are unaffected. A function with any instruction that
//! `effects` does not know is passed through as it is.
//!
//! Whoever assembles the result first sets `SMIDGE_WIDE_RETURN`: to 1 for a chip whose return
//! addresses have three bytes, and otherwise to 0.

mod blocks;
mod copies;
mod decisions;
mod effects;
mod exits;
mod frames;
mod groups;
mod jumps;
mod layout;
mod listing;
mod liveness;
mod order;
mod peephole;
mod share;
mod switches;
mod truths;
mod window;

pub use frames::StackArguments;
use listing::Program;

/// Two rules may undo each other, so the rounds of improvement are counted.
const MOST_ROUNDS: usize = 200;

/// The same firmware in fewer bytes.
///
/// # Errors
/// If a function takes arguments on the stack.
pub fn compact(assembly: &str) -> Result<String, StackArguments> {
    compact_library(assembly, |_| true)
}

/// The same for a library. The exported functions that are not `essential`, and whatever only they
/// call, get sections of their own, which a linker drops if they are not used.
///
/// # Errors
/// If a function takes arguments on the stack.
pub fn compact_library(
    assembly: &str,
    essential: impl Fn(&str) -> bool,
) -> Result<String, StackArguments> {
    frames::refuse_stack_arguments(assembly)?;
    let mut program = Program::parse(assembly);
    order::by_name(&mut program);
    for _ in 0..MOST_ROUNDS {
        program.functions.iter_mut().for_each(jumps::tidy);
        if ![peephole::improve, decisions::foresee, truths::reuse_flags, copies::forward]
            .iter()
            .any(|pass| pass(&mut program))
        {
            break;
        }
    }
    exits::sink(&mut program);
    switches::tabulate(&mut program);
    window::open(&mut program);
    program.functions.iter_mut().for_each(jumps::make_tail_calls);
    groups::divide(&mut program, essential);
    frames::share_prologues(&mut program);
    // A later round finds what an earlier one's calls have made alike.
    for _ in 0..3 {
        order::arrange(&mut program);
        share::repeats(&mut program);
    }
    jumps::thread_everywhere(&mut program);
    jumps::drop_unreached(&mut program);
    blocks::arrange(&mut program);
    order::arrange(&mut program);
    order::run_together(&mut program);
    Ok(layout::print(program))
}

#[cfg(test)]
mod tests;
