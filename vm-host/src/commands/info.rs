//! `smidge info`.

use std::io::{self, Write};

use smidge_bytecode::message::{self, State};
use smidge_bytecode::{FaultCode, Parts};

use crate::link::{Device, Identity, Port};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
}

pub fn run(Arguments { port }: Arguments) -> anyhow::Result<()> {
    let mut device = Device::open(&port)?;
    let status = device.status()?;
    let description = smidge_link::block_on(device.description())?;
    let last_fault = smidge_link::block_on(device.last_fault())?;
    let parts = smidge_link::parts(device.identity(), description);
    let Identity {
        name,
        format,
        word,
        arena,
        features,
        registers,
        services,
        limit,
        free,
        stored,
        ..
    } = device.identity();
    let program = match status.state {
        _ if *stored == 0 => "none".into(),
        State::Stopped => "stopped".into(),
        State::Running => "running".into(),
        State::Finished => format!("finished with status {}", status.code),
        State::Faulted => describe(status.code, status.address),
    };
    let out = &mut io::stdout().lock();
    writeln!(out, "board     {name}")?;
    writeln!(out, "versions  protocol {}, image format {format}", message::VERSION)?;
    writeln!(out, "arena     {arena} bytes, in words of {} bits", 8 * word)?;
    writeln!(out, "features  {}", features.names().collect::<Vec<_>>().join(" "))?;
    let further = parts.without(Parts::exactly(*features));
    writeln!(out, "parts     {}", further.names().collect::<Vec<_>>().join(" "))?;
    if let Some(said) = description {
        writeln!(out, "callbacks {} slots", said.callbacks)?;
    }
    writeln!(out, "tables    {registers} own registers, {services} own SVCs")?;
    writeln!(out, "store     {stored} of {limit} bytes used; {free} fit beside them")?;
    let trial = if description.is_some_and(|said| said.on_trial) { ", on trial" } else { "" };
    writeln!(out, "program   {program}{trial}")?;
    if let Some(fault) = last_fault.filter(|_| status.state != State::Faulted && *stored != 0) {
        writeln!(out, "earlier   {}", describe(fault.code, fault.address))?;
    }
    Ok(())
}

fn describe(code: u8, address: u16) -> String {
    format!("fault {code} ({}) at address {address}", FaultCode(code).describe())
}
