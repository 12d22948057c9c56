//! What may follow `expect`, and whether it holds.

use smidge_compiler::board::Board;

use super::Gallery;
use crate::circuit::{Circuit, Colour, Picture, View};
use crate::stimulus::line::{Line, Parsed};
use crate::stimulus::words::Word;
use crate::{Ending, Signal};

/// How many of the output's last bytes a failure shows.
const OUTPUT_SHOWN: usize = 400;

pub enum Expectation {
    Output(Vec<u8>),
    Pin(u8, Signal),
    /// Of the device that has this place in the circuit.
    Device(usize, Sight),
    Status(u8),
    /// A fault whose message has this text.
    Fault(String),
}

pub enum Sight {
    Text(String),
    Pixel(usize, usize, bool),
    Picture(Picture),
    Light(usize, Colour),
    /// A value, and how far from it the level may be.
    Level(f64, f64),
}

/// What the program has done so far.
#[derive(Default)]
pub struct Facts {
    pub output: Vec<u8>,
    /// How much of it earlier expectations have used up.
    pub matched: usize,
    pub pins: Vec<Signal>,
    pub ending: Option<Ending>,
    /// The first line of the fault's report.
    pub fault: Option<String>,
}

impl Expectation {
    pub fn parse(
        line: &mut Line,
        is_at_end: bool,
        board: &Board,
        circuit: &Circuit,
        gallery: Gallery,
    ) -> Parsed<Self> {
        Ok(if line.accept("output") {
            Self::Output(line.text()?)
        } else if line.accept("pin") {
            Self::Pin(line.pin(board)?, signal(line)?)
        } else if is_at_end && line.accept("status") {
            Self::Status(line.number("a status", 0..256)?)
        } else if is_at_end && line.accept("fault") {
            Self::Fault(String::from_utf8_lossy(&line.text()?).into())
        } else if let Some(part) = line.device(circuit) {
            Self::Device(part, Sight::parse(line, &circuit.parts()[part].view(), gallery)?)
        } else {
            return line
                .take("output, pin, a wired device or, after `end`, status or fault", |_| None);
        })
    }

    /// Whether it holds, and what was found.
    pub fn judge(&self, facts: &mut Facts, circuit: &Circuit) -> (bool, String) {
        match self {
            Self::Output(wanted) => {
                let rest = &facts.output[facts.matched..];
                let recent =
                    String::from_utf8_lossy(&rest[rest.len().saturating_sub(OUTPUT_SHOWN)..]);
                let found = format!("the new output is {recent:?}");
                let place = (0..=rest.len()).find(|&at| rest[at..].starts_with(wanted));
                facts.matched += place.map_or(0, |place| place + wanted.len());
                (place.is_some(), found)
            }
            Self::Pin(pin, wanted) => {
                let signal = facts.pins[usize::from(*pin)];
                let found = match signal {
                    Signal::Level(high) => format!("is {}", if high { "high" } else { "low" }),
                    Signal::Duty(duty) => format!("has a duty of {duty}"),
                    Signal::Tone(hertz) => format!("has a tone of {hertz} Hz"),
                    Signal::Pulse(width) => format!("has pulses of {width} µs"),
                };
                (signal == *wanted, format!("pin {pin} {found}"))
            }
            Self::Device(part, sight) => {
                let part = &circuit.parts()[*part];
                let view = part.view();
                let lines = view.lines();
                let gap = if lines.len() > 1 { '\n' } else { ' ' };
                (sight.is_in(&view), format!("{} shows{gap}{}", part.name, lines.join("\n")))
            }
            Self::Status(wanted) => (facts.ending == Some(Ending::Finished(*wanted)), facts.end()),
            Self::Fault(text) => {
                (facts.fault.as_ref().is_some_and(|fault| fault.contains(text)), facts.end())
            }
        }
    }
}

impl Facts {
    fn end(&self) -> String {
        match (self.ending, &self.fault) {
            (_, Some(fault)) => format!("the program ended in a {fault}"),
            (Some(Ending::Finished(status)), _) => {
                format!("the program ended with status {status}")
            }
            _ => "the program has not ended".into(),
        }
    }
}

impl Sight {
    fn parse(line: &mut Line, view: &View, gallery: Gallery) -> Parsed<Self> {
        let number = |word: &Word| word.text.trim().parse().ok().filter(|it: &f64| it.is_finite());
        Ok(match view {
            View::Text(_) if line.accept("text") => {
                Self::Text(String::from_utf8_lossy(&line.text()?).into())
            }
            View::Pixels(picture) if line.accept("pixel") => Self::Pixel(
                line.number("a column", 0..picture.width)?,
                line.number("a row", 0..picture.height)?,
                line.take("on or off", |word| {
                    (word.is("on") || word.is("off")).then(|| word.is("on"))
                })?,
            ),
            View::Pixels(shown) if line.accept("picture") => {
                let name = line.take("a PNG file", Some)?;
                let picture = gallery(&name.text).and_then(|picture| shrink(&picture, shown));
                Self::Picture(picture.map_err(|why| name.mistake(why))?)
            }
            View::Colours(lights) if line.accept("light") => Self::Light(
                line.number("a light", 0..lights.len())?,
                line.take("a colour such as ff8000", colour)?,
            ),
            View::Level(..) if line.accept("level") => {
                let value = line.take("a number", number)?;
                let is_near = line.accept("within");
                Self::Level(value, if is_near { line.take("a number", number)? } else { 0.0 })
            }
            View::Text(_) => return line.take("`text`", |_| None),
            View::Pixels(_) => return line.take("`pixel` or `picture`", |_| None),
            View::Colours(_) => return line.take("`light`", |_| None),
            View::Level(..) => return line.take("`level`", |_| None),
            View::Nothing => return Err(line.last.mistake("this device shows nothing")),
        })
    }

    fn is_in(&self, view: &View) -> bool {
        match (self, view) {
            (Self::Text(text), View::Text(rows)) => rows.iter().any(|row| row.contains(text)),
            (Self::Pixel(x, y, lit), View::Pixels(picture)) => picture.is_lit(*x, *y) == *lit,
            (Self::Picture(wanted), View::Pixels(picture)) => wanted == picture,
            (Self::Light(index, colour), View::Colours(lights)) => lights[*index] == *colour,
            // A level is shown to a tenth, and what is shown must pass.
            (Self::Level(wanted, within), View::Level(value, _)) => {
                (value - wanted).abs() <= within.max(0.05)
            }
            _ => false,
        }
    }
}

fn signal(line: &mut Line) -> Parsed<Signal> {
    if line.accept("duty") {
        // The two ends of the range are steady levels.
        Ok(match line.number("a duty", 0..256)? {
            duty @ (0 | u8::MAX) => Signal::Level(duty > 0),
            duty => Signal::Duty(duty),
        })
    } else if line.accept("tone") {
        Ok(Signal::Tone(line.number("a pitch in hertz", 1..1 << 16)?))
    } else if line.accept("pulse") {
        Ok(Signal::Pulse(line.number("a width in microseconds", 1..1 << 16)?))
    } else {
        line.take("high, low, duty, pulse or tone", crate::stimulus::line::level)?
            .map(Signal::Level)
            .ok_or_else(|| line.last.mistake("expected high, low, duty, pulse or tone"))
    }
}

fn colour(word: &Word) -> Option<Colour> {
    let digits = word.text.trim().trim_start_matches("0x").trim_start_matches('#');
    let [_, colour @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    (digits.len() == 6).then_some(colour)
}

/// `picture` at the size of `shown`, of which it must be a whole multiple.
fn shrink(picture: &Picture, shown: &Picture) -> Result<Picture, String> {
    let Picture { width, height, .. } = *shown;
    let scale = (picture.width / width).max(1);
    if (picture.width, picture.height) != (scale * width, scale * height) {
        return Err(format!("the picture must be {width}x{height}, or a whole multiple of that"));
    }
    let middle = |place| place * scale + scale / 2;
    Ok(Picture::new(width, height, |x, y| picture.is_lit(middle(x), middle(y))))
}
