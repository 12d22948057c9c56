//! The report of a fault that a device logged, made from its code and addresses alone.

use anyhow::Context as _;
use smidge_bytecode::FaultCode;
use smidge_compiler::diagnostic::Diagnostic;

use super::{backtrace, logged};
use crate::Program;

/// The report of the fault `code` at `address`. `returns` are the numbers that the device took for
/// return addresses, innermost first.
///
/// # Errors
///
/// If the program has no debug file, or no instruction at `address`.
pub fn explain(
    program: &Program,
    code: FaultCode,
    address: u32,
    returns: &[u32],
) -> anyhow::Result<String> {
    let debug = program.require_debug()?;
    let point = debug.point_at(address).with_context(|| {
        format!("the image has no instruction at {address}; is it the one that the device ran?")
    })?;
    let calls = logged::calls(debug, &program.image, address, returns);
    let addresses: Vec<_> = [address].into_iter().chain(calls.iter().flatten().copied()).collect();

    let blame = debug.blame(addresses.iter().copied());
    let span = blame.map_or(point.span, |blame| blame.span);
    let is_basic = debug.sources.file(span.file).is_basic();
    let called = blame.and_then(|blame| blame.library_procedure).filter(|_| !is_basic);
    let what = code.describe();
    let message = called.map_or(what.into(), |name| format!("{name}: {what}"));
    let mut report = Diagnostic::error(span, message).render_as("fault", &debug.sources, false);
    let lines = backtrace::lines(debug, &addresses);
    if !lines.is_empty() {
        report += &format!("backtrace:\n{lines}");
    }
    let ignored = returns.iter().zip(&calls).filter(|(_, call)| call.is_none());
    let ignored: Vec<_> = ignored.map(|(number, _)| number.to_string()).collect();
    if !ignored.is_empty() {
        report += &format!(
            "note: left out, as no call that leads here returns there: {}\n",
            ignored.join(", ")
        );
    }
    if blame.is_none() && returns.is_empty() {
        report +=
            "help: this is in a library; give the return addresses too, to see your own line\n";
    }
    Ok(report)
}
