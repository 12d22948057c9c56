//! What the command line wires to the simulated board: scripted inputs, recorders, models of
//! devices and the live panel.

mod capture;
pub(crate) mod files;
mod panel;
pub(crate) mod picture;
mod rig;
mod shorthand;
mod trace;
mod turtle;

use std::path::{Path, PathBuf};

use smidge_compiler::board::Board;
use smidge_simulator::circuit::Shared;
pub use smidge_simulator::devices::hd44780;

use crate::exit::Exit;
use crate::output;
use crate::simulator::Setup;
use capture::{Capture, Format, Request};
use files::{Writes, load_stimulus, load_wiring};

/// The flags that wire things to the board.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "wired")]
pub(crate) struct Flags {
    /// Wire the devices that this file lists
    #[arg(long, value_name = "FILE")]
    wiring: Option<PathBuf>,
    /// Drive pins, ADC channels, the UART and devices at the times that this file gives
    #[arg(long, value_name = "FILE")]
    stimulus: Option<PathBuf>,
    /// Record pins, ADC channels and the UART as a value change dump, for GTKWave
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Draw the turtle commands that the program prints
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Save what a display shows at the end, as a picture
    #[arg(long, value_name = "[DEVICE=]FILE")]
    png: Vec<Request>,
    /// Save what a buzzer plays, as a sound file
    #[arg(long, value_name = "[DEVICE=]FILE")]
    wav: Vec<Request>,
    #[command(flatten)]
    shorthand: shorthand::Flags,
    /// Show pins, display and memory live, in real time, and change the inputs with keys
    #[arg(long)]
    panel: bool,
}

impl Flags {
    /// Adds what the flags ask for to `setup`, for a run of the file `program` on `board`.
    pub fn connect(&self, program: &Path, board: &Board, setup: &mut Setup) -> anyhow::Result<()> {
        let wired = self.wiring.as_ref().map(|path| load_wiring(path, board, Writes::Kept));
        let mut circuit = wired.transpose()?.unwrap_or_default();
        self.shorthand.wire(board, &mut circuit)?;
        let script = self.stimulus.as_ref().map(|path| load_stimulus(path, board, &mut circuit));
        let pictures = self.png.iter().map(|it| Capture::new(it, Format::Png, &circuit));
        let sounds = self.wav.iter().map(|it| Capture::new(it, Format::Wav, &circuit));
        let rig = rig::Rig {
            script: script.transpose()?,
            captures: pictures.chain(sounds).collect::<anyhow::Result<_>>()?,
            circuit: Shared::new(circuit.into()),
            trace: self.vcd.clone().map(|path| trace::Trace::new(path, board)),
            turtle: self.svg.clone().map(turtle::Turtle::new),
            panel: self.panel.then(|| panel::Panel::new(program, board, setup)).transpose()?,
        };
        setup.circuit = rig.has_devices().then(|| rig.circuit.clone());
        if !rig.is_empty() {
            setup.attachments.push(Box::new(rig));
        }
        Ok(())
    }

    /// The files are written when the run ends, which is too late to learn that they cannot be.
    pub fn check_outputs(
        &self,
        mut inputs: Vec<PathBuf>,
        another: Option<&Path>,
    ) -> anyhow::Result<()> {
        let flagged = |flag, requests: &[Request]| {
            requests.iter().map(|request| (flag, request.path.clone())).collect::<Vec<_>>()
        };
        let mut outputs = Vec::from_iter(self.vcd.clone().map(|path| ("--vcd", path)));
        outputs.extend(self.svg.clone().map(|path| ("--svg", path)));
        outputs.extend([flagged("--png", &self.png), flagged("--wav", &self.wav)].concat());
        outputs.extend(another.map(|path| ("-o", path.into())));
        inputs.extend(self.stimulus.iter().chain(&self.wiring).cloned());
        for (index, (flag, path)) in outputs.iter().enumerate() {
            if let Some((other, _)) =
                outputs[..index].iter().find(|(_, other)| output::is_same(other, path))
            {
                return Err(Exit::usage(format_args!("{other} and {flag} name the same file")));
            }
            output::check_spares(path, inputs.iter().map(PathBuf::as_path))?;
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            anyhow::ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
            anyhow::ensure!(
                folder.is_none_or(Path::is_dir),
                "cannot write {}: its folder does not exist",
                path.display()
            );
        }
        Ok(())
    }
}
