//! Makes rustc's AVR assembly about a fifth smaller, without which the Uno's firmware would not
//! fit the chip.
//!
//! LLVM's AVR back end has no shared prologues, no outliner and few peepholes. These passes supply
//! them on the listing of the whole program. They keep the calling convention, so libraries,
//! interrupt handlers and the fast path are unaffected. A function with any instruction that
//! `effects` does not know is passed through as it is.

mod copies;
mod decisions;
mod effects;
mod frames;
mod jumps;
mod layout;
mod listing;
mod liveness;
mod order;
mod peephole;
mod share;

use anyhow::Result;

use listing::Program;

/// The same program in fewer bytes.
///
/// # Errors
/// If a function takes arguments on the stack.
pub fn compact(assembly: &str) -> Result<String> {
    frames::refuse_stack_arguments(assembly)?;
    let mut program = Program::parse(assembly);
    loop {
        program.functions.iter_mut().for_each(jumps::tidy);
        if ![peephole::improve, decisions::foresee, copies::forward]
            .iter()
            .any(|pass| pass(&mut program))
        {
            break;
        }
    }
    program.functions.iter_mut().for_each(jumps::make_tail_calls);
    frames::share_prologues(&mut program);
    // A later round finds what an earlier one's calls have made alike.
    for _ in 0..3 {
        order::arrange(&mut program);
        share::repeats(&mut program);
    }
    order::arrange(&mut program);
    Ok(layout::print(program))
}
