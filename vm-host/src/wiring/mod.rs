//! What the command line wires to the simulated board: scripted inputs, recorders, models of
//! devices and the live panel.

mod panel;
mod rig;
mod trace;
mod turtle;

use std::path::{Path, PathBuf};

use smidge_compiler::board::Board;
use smidge_compiler::source::read_text;
pub use smidge_simulator::devices::hd44780;
use smidge_simulator::devices::{i2c, lcd};
use smidge_simulator::stimulus::{self, Script};

use crate::exit::{Exit, note};
use crate::output;
use crate::simulator::Setup;
use i2c::{Device, Model};
use lcd::{Connection, Lcd};

/// The flags that wire things to the board.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "wiring")]
pub(crate) struct Flags {
    /// Drive pins, ADC channels and the UART at the times that this file gives
    #[arg(long, value_name = "FILE")]
    stimulus: Option<PathBuf>,
    /// Record pins, ADC channels and the UART as a value change dump, for GTKWave
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Draw the turtle commands that the program prints
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Wire an HD44780 display to these pins [default: 8,9,4,5,6,7]
    #[arg(long, value_name = "RS,E,D4,D5,D6,D7", num_args = 0..=1, require_equals = true,
          default_missing_value = "8,9,4,5,6,7", value_parser = lcd::pins)]
    lcd: Option<[u8; 6]>,
    /// The display's columns and rows [default: 16x2]
    #[arg(long, value_name = "SIZE", value_parser = lcd::size)]
    lcd_size: Option<hd44780::Size>,
    /// Put a device on the I2C bus: eeprom, registers or lcd, each with an optional @ADDRESS
    #[arg(long, value_name = "DEVICE", value_parser = i2c::device)]
    i2c: Vec<Device>,
    /// Show pins, display and memory live, in real time, and change the inputs with keys
    #[arg(long)]
    panel: bool,
}

impl Flags {
    /// Adds what the flags ask for to `setup`, for a run of the file `program` on `board`.
    pub fn connect(&self, program: &Path, board: &Board, setup: &mut Setup) -> anyhow::Result<()> {
        self.check_outputs(program)?;
        let memories = self.memories()?;
        let script = self.stimulus.as_ref().map(|path| load_stimulus(path, board, &memories));
        let rig = rig::Rig {
            script: script.transpose()?,
            lcd: self.display(board)?,
            memories,
            trace: self.vcd.clone().map(|path| trace::Trace::new(path, board)),
            turtle: self.svg.clone().map(turtle::Turtle::new),
            panel: self.panel.then(|| panel::Panel::new(program, board, setup)).transpose()?,
        };
        if !rig.is_empty() {
            setup.attachments.push(Box::new(rig));
        }
        Ok(())
    }

    /// The files are written when the run ends, which is too late to learn that they cannot be.
    fn check_outputs(&self, program: &Path) -> anyhow::Result<()> {
        for path in self.vcd.iter().chain(&self.svg) {
            let mut inputs = self.stimulus.as_deref().into_iter().chain([program]);
            inputs.try_for_each(|input| output::check_differs(path, input))?;
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            anyhow::ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
            anyhow::ensure!(
                folder.is_none_or(Path::is_dir),
                "cannot write {}: its folder does not exist",
                path.display()
            );
        }
        if self.vcd.is_some() && self.vcd == self.svg {
            return Err(Exit::usage("--vcd and --svg name the same file"));
        }
        Ok(())
    }

    fn memories(&self) -> anyhow::Result<Vec<i2c::Memory>> {
        for (index, Device { address, .. }) in self.i2c.iter().enumerate() {
            if self.i2c[..index].iter().any(|earlier| earlier.address == *address) {
                return Err(Exit::usage(format_args!("two I2C devices are at {address:#04x}")));
            }
        }
        Ok(self.i2c.iter().filter_map(Device::memory).collect())
    }

    fn display(&self, board: &Board) -> anyhow::Result<Option<Lcd>> {
        if let Some(pin) = self.lcd.iter().flatten().find(|&&pin| pin >= board.pins) {
            return Err(Exit::usage(format_args!("the board `{}` has no pin {pin}", board.name)));
        }
        let on_bus = self.i2c.iter().filter(|device| device.model == Model::Lcd);
        let on_bus = on_bus.map(|device| Connection::Expander(device.address));
        match self.lcd.map(Connection::Pins).into_iter().chain(on_bus).collect::<Vec<_>>()[..] {
            [] if self.lcd_size.is_some() => {
                Err(Exit::usage("--lcd-size needs --lcd or --i2c lcd"))
            }
            [] => Ok(None),
            [connection] => Ok(Some(Lcd::new(connection, self.lcd_size.unwrap_or_default()))),
            _ => Err(Exit::usage("only one display can be wired")),
        }
    }
}

fn load_stimulus(path: &Path, board: &Board, memories: &[i2c::Memory]) -> anyhow::Result<Script> {
    let text = read_text(path).map_err(anyhow::Error::msg)?;
    let script =
        stimulus::parse(&text, board, memories).map_err(|it| Exit::mistake(it, path, &text))?;
    if script.next_time().is_none() {
        note(format_args!("warning: {} has no events", path.display()));
    }
    Ok(script)
}
