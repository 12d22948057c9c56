//! `--lcd` and `--i2c`, which each stand for a line of a wiring file.

use smidge_compiler::board::Board;
use smidge_simulator::circuit::{Circuit, no_images};
use smidge_simulator::devices::hd44780::Size;
use smidge_simulator::devices::lcd;

use crate::exit::Exit;
use crate::quantity::integer;

/// The kind of a display on the I2C bus.
const LCD: &str = "lcd-i2c";

/// The flags that wire one device each.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "shorthand")]
pub struct Flags {
    /// Wire an HD44780 display to these pins [default: 8,9,4,5,6,7]
    #[arg(long, value_name = "RS,E,D4,D5,D6,D7", num_args = 0..=1, require_equals = true,
          default_missing_value = "8,9,4,5,6,7", value_parser = pins)]
    lcd: Option<[u8; 6]>,
    /// The display's columns and rows [default: 16x2]
    #[arg(long, value_name = "SIZE", value_parser = lcd::size)]
    lcd_size: Option<Size>,
    /// Put a device on the I2C bus: eeprom, registers or lcd, each with an optional @ADDRESS
    #[arg(long, value_name = "DEVICE", value_parser = on_bus)]
    i2c: Vec<(&'static str, Option<u8>)>,
}

impl Flags {
    /// Adds their devices to `circuit`.
    pub fn wire(&self, board: &Board, circuit: &mut Circuit) -> anyhow::Result<()> {
        match self.lcd.iter().count() + self.i2c.iter().filter(|(kind, _)| *kind == LCD).count() {
            0 if self.lcd_size.is_some() => {
                return Err(Exit::usage("--lcd-size needs --lcd or --i2c lcd"));
            }
            0 | 1 => {}
            _ => return Err(Exit::usage("only one display can be wired without --wiring")),
        }
        let Size { columns, rows } = self.lcd_size.unwrap_or_default();
        let size = format!("size {columns}x{rows}");
        let on_pins = self.lcd.map(|[rs, e, d4, d5, d6, d7]| {
            ("lcd", format!("rs {rs} e {e} d4 {d4} d5 {d5} d6 {d6} d7 {d7} {size}"))
        });
        let on_bus = self.i2c.iter().map(|&(kind, address)| {
            let address = address.map(|address| format!("address {address} ")).unwrap_or_default();
            (kind, address + if kind == LCD { &size } else { "" })
        });
        for (kind, mut keys) in on_pins.into_iter().chain(on_bus) {
            if circuit.find(kind).is_some() {
                keys += &format!(" name {kind}-{}", circuit.parts().len() + 1);
            }
            let wired = circuit.wire(&format!("{kind} {keys}"), board, &mut no_images);
            wired.map_err(|mistake| Exit::usage(mistake.message))?;
        }
        Ok(())
    }
}

fn pins(text: &str) -> Result<[u8; 6], &'static str> {
    let pins: Option<Vec<u8>> = text.split(',').map(integer::<u8>).collect();
    let distinct = |pins: &[u8; 6]| (0..6).all(|index| !pins[..index].contains(&pins[index]));
    pins.and_then(|pins| pins.try_into().ok())
        .filter(distinct)
        .ok_or("expected six different pins, such as 8,9,4,5,6,7")
}

fn on_bus(text: &str) -> Result<(&'static str, Option<u8>), &'static str> {
    let (name, address) = text.split_once('@').map_or((text, None), |(name, at)| (name, Some(at)));
    let kind = match name.to_lowercase().as_str() {
        "eeprom" => "eeprom",
        "registers" => "registers",
        "lcd" => LCD,
        _ => return Err("the devices are eeprom, registers and lcd; --wiring has more"),
    };
    let seven_bits = |text| integer(text).filter(|&address: &u8| address < 0x80);
    let address = address.map(|it| seven_bits(it).ok_or("an address has seven bits, such as 0x48"));
    Ok((kind, address.transpose()?))
}
