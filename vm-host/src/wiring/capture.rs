//! `--png` and `--wav`: a device's picture or sound, saved when the run ends.

use std::io::Cursor;
use std::path::PathBuf;

use hound::{SampleFormat, WavSpec, WavWriter};
use smidge_simulator::circuit::{Circuit, Part, SECOND, Sound, Time};

use super::picture;
use crate::exit::{Exit, note};
use crate::output;

/// The most minutes in a recording, which is then some 50 MB.
const MOST_MINUTES: Time = 10;

/// The value of such a flag: `FILE`, or `DEVICE=FILE`.
#[derive(Clone, Debug)]
pub struct Request {
    device: Option<String>,
    pub path: PathBuf,
}

impl From<&str> for Request {
    fn from(text: &str) -> Self {
        match text.split_once('=').filter(|(device, _)| !device.contains(['/', '\\', '.'])) {
            Some((device, path)) => Self { device: Some(device.into()), path: path.into() },
            None => Self { device: None, path: text.into() },
        }
    }
}

#[derive(Clone, Copy)]
pub enum Format {
    Png,
    Wav,
}

/// A request whose device has been found.
pub struct Capture {
    part: usize,
    path: PathBuf,
    format: Format,
}

impl Capture {
    pub fn new(request: &Request, format: Format, circuit: &Circuit) -> anyhow::Result<Self> {
        let (flag, sort, suits): (_, _, fn(&Part) -> bool) = match format {
            Format::Png => ("--png", "display", |part| picture::can_draw(&part.view())),
            Format::Wav => ("--wav", "buzzer", |part| part.sound().is_some()),
        };
        let parts = circuit.parts();
        let suitable: Vec<_> = (0..parts.len()).filter(|&index| suits(&parts[index])).collect();
        let part = match (&request.device, &suitable[..]) {
            (_, []) => return Err(Exit::usage(format!("{flag} needs a {sort} in the wiring"))),
            (None, &[only]) => Some(only),
            (name, _) => name.as_ref().and_then(|name| circuit.find(name)),
        };
        let part = part.filter(|part| suitable.contains(part)).ok_or_else(|| {
            let choice = |&index: &usize| format!("{flag} {}=FILE", parts[index].name);
            let choices: Vec<_> = suitable.iter().map(choice).collect();
            Exit::usage(format!("say which {sort} is meant: {}", choices.join(" or ")))
        })?;
        Ok(Self { part, path: request.path.clone(), format })
    }

    pub fn save(&self, circuit: &Circuit) -> anyhow::Result<()> {
        let part = &circuit.parts()[self.part];
        let bytes = match (self.format, part.sound()) {
            (Format::Wav, Some(sound)) => wave(sound, circuit.now())?,
            _ => picture::encode(&part.view())?,
        };
        output::write(&self.path, &bytes)
    }
}

fn wave(sound: &Sound, end: Time) -> anyhow::Result<Vec<u8>> {
    let longest = MOST_MINUTES * 60 * SECOND;
    if end > longest {
        note(format_args!("warning: the recording stops after {MOST_MINUTES} minutes"));
    }
    let format = WavSpec {
        channels: 1,
        sample_rate: Sound::RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, format)?;
    sound.samples(end.min(longest)).try_for_each(|sample| writer.write_sample(sample))?;
    writer.finalize()?;
    Ok(file.into_inner())
}
