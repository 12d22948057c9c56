//! Choosing and opening a serial port, with errors that say what to try.

use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

use anyhow::{anyhow, bail};
use serialport::{SerialPortInfo, SerialPortType};
use smidge_bytecode::message::BAUD;

use super::serial::Serial;
use crate::exit::note;
use crate::quantity;

/// The USB vendors of Arduinos (twice) and of the usual serial adapters: WCH, FTDI and Silicon Labs.
const ARDUINOS: [u16; 5] = [0x2341, 0x2a03, 0x1a86, 0x0403, 0x10c4];

/// Those of boards that opening the port does not reset: Arm's DAPLink, ST and Raspberry Pi.
const STEADY: [u16; 3] = [0x0d28, 0x0483, 0x2e8a];

/// The flags of every command that talks to a board.
#[derive(Clone, Debug, clap::Args)]
pub struct Port {
    /// The board's serial port [default: SMIDGE_PORT, or else the one board on USB]
    #[arg(short, long, value_name = "PORT")]
    pub port: Option<String>,
    /// The speed that the program sets with serial-begin; the common ones are found without this
    #[arg(long, default_value_t = BAUD, value_parser = clap::value_parser!(u32).range(300..))]
    pub baud: u32,
    /// How long to send nothing after opening the port, while a boot loader listens [default:
    /// SMIDGE_BOOT_WAIT, or else 1.6s where the board may be an Arduino]
    #[arg(long, value_name = "TIME", value_parser = quantity::duration)]
    pub boot_wait: Option<Duration>,
}

impl Port {
    /// The port called `name`, at the usual speed, of a board that has no boot loader.
    pub fn named(name: impl Into<String>) -> Self {
        Self { port: Some(name.into()), baud: BAUD, boot_wait: Some(Duration::ZERO) }
    }

    fn given(&self) -> Option<String> {
        let given = self.port.clone().filter(|name| !name.is_empty());
        given.or_else(|| std::env::var("SMIDGE_PORT").ok().filter(|name| !name.is_empty()))
    }

    /// Opens the port.
    pub(super) fn open(&self) -> anyhow::Result<Serial> {
        let name = match self.given() {
            Some(name) => name,
            None => choose(&usb_ports()).inspect(|name| note(format_args!("using {name}")))?,
        };
        Serial::open(&name, self.baud).map_err(|error| explain(&name, &error, cfg!(windows)))
    }

    /// How long to be silent after opening it.
    pub(crate) fn boot_wait(&self) -> Duration {
        let usual = || {
            let ports = usb_ports();
            let name = self.given().or_else(|| choose(&ports).ok()).unwrap_or_default();
            let is_steady = ports.iter().any(|(it, vendor)| *it == name && STEADY.contains(vendor));
            if is_steady { Duration::ZERO } else { smidge_link::BOOT_WAIT }
        };
        let from_environment = || quantity::duration(&std::env::var("SMIDGE_BOOT_WAIT").ok()?).ok();
        self.boot_wait.or_else(from_environment).unwrap_or_else(usual)
    }
}

fn usb_ports() -> Vec<(String, u16)> {
    let usb = |port: SerialPortInfo| match port.port_type {
        // macOS lists each port twice, and this form waits for a carrier.
        _ if port.port_name.starts_with("/dev/tty.") => None,
        SerialPortType::UsbPort(usb) => Some((port.port_name, usb.vid)),
        _ => None,
    };
    all_ports().into_iter().filter_map(usb).collect()
}

fn all_ports() -> Vec<SerialPortInfo> {
    // The serialport crate panics where this is missing, as it can be in a container.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    serialport::available_ports().unwrap_or_default()
}

/// The one port that looks like a board's. Nothing is sent to a device that does not.
fn choose(ports: &[(String, u16)]) -> anyhow::Result<String> {
    let is_known = |vendor| ARDUINOS.contains(vendor) || STEADY.contains(vendor);
    let likely: Vec<_> = ports.iter().filter(|(_, vendor)| is_known(vendor)).collect();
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

fn is_listed(name: &str) -> bool {
    let name = name.trim_start_matches(r"\\.\");
    all_ports().iter().any(|port| port.port_name.eq_ignore_ascii_case(name))
}

fn explain(name: &str, error: &serialport::Error, on_windows: bool) -> anyhow::Error {
    use serialport::ErrorKind::{Io, NoDevice};
    let is_file = std::fs::metadata(name).is_ok_and(|found| found.is_file() || found.is_dir());
    // On Windows the serialport crate has one error for a port that is missing and one that is busy.
    let is_missing = on_windows && error.kind() == NoDevice && !is_listed(name);
    let example = if on_windows { "COM3" } else { "/dev/ttyACM0" };
    match if is_missing { Io(ErrorKind::NotFound) } else { error.kind() } {
        _ if is_file => anyhow!("{name} is not a serial port; try one such as {example}"),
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
    use super::{choose, explain};

    #[test]
    fn a_missing_port_is_not_called_busy_on_windows() {
        let error = serialport::Error::new(serialport::ErrorKind::NoDevice, "");
        assert!(explain("COM250", &error, true).to_string().starts_with("there is no port COM250"));
    }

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
