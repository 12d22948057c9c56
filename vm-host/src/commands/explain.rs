//! `smidge explain`.

use std::path::PathBuf;

use smidge_bytecode::FaultCode;
use smidge_simulator::inspect::explain;
use smidge_simulator::quantity::integer;

use crate::target::Target;
use crate::{output, program};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The image that faulted, with its debug file beside it, or its source file
    image: PathBuf,
    /// The fault's code
    #[arg(value_parser = code)]
    code: FaultCode,
    /// The fault's address, and then any return addresses, innermost first
    #[arg(required = true, value_name = "ADDRESS", value_parser = address)]
    addresses: Vec<u32>,
    #[command(flatten)]
    target: Target,
}

fn code(text: &str) -> Result<FaultCode, &'static str> {
    let number = integer(text).filter(|&code| code > 0).map(FaultCode);
    number.or_else(|| FaultCode::named(text)).ok_or("expected a fault's code, from 1 to 255")
}

fn address(text: &str) -> Result<u32, &'static str> {
    integer(text.trim_end_matches(',')).ok_or("expected an address, such as 27 or 0x1b")
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let (program, _) = program::load_any_size(&arguments.image, &arguments.target)?;
    let (address, returns) = (arguments.addresses[0], &arguments.addresses[1..]);
    Ok(output::print(explain(&program, arguments.code, address, returns)?.as_bytes())?)
}
