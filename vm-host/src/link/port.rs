//! Choosing and opening a serial port, with errors that say what to try.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{anyhow, bail};
use serialport::{SerialPortInfo, SerialPortType};
use smidge_bytecode::message::BAUD;

use super::serial::Serial;
use crate::exit::note;

/// The USB vendors of the boards and of the usual serial adapters: Arduino (twice), Arm's DAPLink,
/// ST, WCH, FTDI and Silicon Labs.
const VENDORS: [u16; 7] = [0x2341, 0x2a03, 0x0d28, 0x0483, 0x1a86, 0x0403, 0x10c4];

/// The flags of every command that talks to a board.
#[derive(Clone, Debug, clap::Args)]
pub struct Port {
    /// The board's serial port [default: SMIDGE_PORT, or else the one board on USB]
    #[arg(short, long, value_name = "PORT")]
    pub port: Option<String>,
    /// The speed that the program sets with serial-begin; the common ones are found without this
    #[arg(long, default_value_t = BAUD, value_parser = clap::value_parser!(u32).range(300..))]
    pub baud: u32,
}

impl Port {
    /// The port called `name`, at the usual speed.
    pub fn named(name: impl Into<String>) -> Self {
        Self { port: Some(name.into()), baud: BAUD }
    }

    /// Opens the port.
    pub(super) fn open(&self) -> anyhow::Result<Serial> {
        let given = self.port.clone().or_else(|| std::env::var("SMIDGE_PORT").ok());
        let name = match given.filter(|name| !name.is_empty()) {
            Some(name) => name,
            None => choose(&usb_ports()).inspect(|name| note(format_args!("using {name}")))?,
        };
        let port = serialport::new(&name, self.baud).open();
        let port = port.map_err(|error| explain(&name, &error))?;
        Ok(Serial::new(name, port))
    }
}

fn usb_ports() -> Vec<(String, u16)> {
    let usb = |port: SerialPortInfo| match port.port_type {
        // macOS lists each port twice, and this form waits for a carrier.
        _ if port.port_name.starts_with("/dev/tty.") => None,
        SerialPortType::UsbPort(usb) => Some((port.port_name, usb.vid)),
        _ => None,
    };
    // The serialport crate panics where this is missing, as it can be in a container.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    serialport::available_ports().unwrap_or_default().into_iter().filter_map(usb).collect()
}

/// The one port that looks like a board's. Nothing is sent to a device that does not.
fn choose(ports: &[(String, u16)]) -> anyhow::Result<String> {
    let likely: Vec<_> = ports.iter().filter(|(_, vendor)| VENDORS.contains(vendor)).collect();
    match likely[..] {
        [(name, _)] => Ok(name.clone()),
        [] => bail!("no board was found; plug one in, or name its port with --port{}", list(ports)),
        _ => bail!("several boards are plugged in; choose one with --port{}", list(ports)),
    }
}

fn list(ports: &[(String, u16)]) -> String {
    let names: Vec<_> = ports.iter().map(|(name, _)| name.as_str()).collect();
    if names.is_empty() { String::new() } else { format!(" (USB has {})", names.join(", ")) }
}

fn explain(name: &str, error: &serialport::Error) -> anyhow::Error {
    use serialport::ErrorKind::{Io, NoDevice};
    let is_file = std::fs::metadata(name).is_ok_and(|found| found.is_file() || found.is_dir());
    match error.kind() {
        _ if is_file => anyhow!("{name} is not a serial port; try one such as /dev/ttyACM0"),
        Io(ErrorKind::NotFound) => anyhow!(
            "there is no port {name}; check the name and that the board is plugged in{}",
            list(&usb_ports())
        ),
        Io(ErrorKind::PermissionDenied) => anyhow!(
            "you may not use {name}; join the group that owns it, usually with \
             `sudo usermod -aG dialout $USER`, and log in again"
        ),
        NoDevice | Io(ErrorKind::ResourceBusy) => anyhow!(
            "{name} is busy; close the program that has it open, such as a serial monitor or \
             another smidge, and try again"
        ),
        _ => anyhow!("cannot open {name} as a serial port: {error}; check the name"),
    }
}

#[cfg(test)]
mod tests {
    use super::choose;

    fn chosen(ports: &[(&str, u16)]) -> Result<String, String> {
        let ports: Vec<_> = ports.iter().map(|&(name, vendor)| (name.into(), vendor)).collect();
        choose(&ports).map_err(|error| error.to_string())
    }

    #[test]
    fn only_a_single_likely_port_is_chosen() {
        let (uno, microbit, modem) = (("uno", 0x2341), ("bit", 0x0d28), ("modem", 0x12d1));
        assert_eq!(chosen(&[modem, uno]).unwrap(), "uno");
        assert!(chosen(&[]).unwrap_err().starts_with("no board"));
        assert!(chosen(&[modem]).unwrap_err().ends_with("--port (USB has modem)"));
        assert!(chosen(&[uno, microbit]).unwrap_err().ends_with("--port (USB has uno, bit)"));
    }
}
