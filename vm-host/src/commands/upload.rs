//! `smidge upload`.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::bail;
use smidge_compiler::board::Board;
use smidge_link::{Edition, Found, Transfer, block_on};

use crate::exit::{self, Exit, note};
use crate::fitting::{self, Fitted};
use crate::interrupt;
use crate::link::{self, Device, Ending, Known, Monitor, Port};
use crate::program::Attempt;
use crate::target::{Target, find_board};

/// How often `--watch` looks at the files, and how long an editor gets to finish writing them.
const GLANCE: Duration = Duration::from_millis(100);

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source file or an image
    file: PathBuf,
    #[command(flatten)]
    port: Port,
    /// Then show the program's output, and send it stdin, until it ends
    #[arg(short, long)]
    monitor: bool,
    /// Upload again whenever the file, or one that it uses, is saved
    #[arg(short, long)]
    watch: bool,
    #[command(flatten)]
    appendix: super::appendix::Appendix,
    #[command(flatten)]
    target: Target,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    // Opening the port resets an Arduino, which a mistyped name should not do.
    if let Err(error) = arguments.file.metadata() {
        bail!("cannot read {}: {error}", arguments.file.display());
    }
    let mut uploader = Uploader::open(&arguments)?;
    if arguments.monitor || arguments.watch {
        interrupt::catch();
    }
    if arguments.watch {
        return watch(&arguments, &mut uploader);
    }
    let fitted = uploader.compile(&arguments)?;
    uploader.upload(&fitted)?;
    if !arguments.monitor {
        return Ok(());
    }
    let known = Known::Stored(&fitted.program);
    Monitor::start().follow(&mut uploader.device, &fitted.board, known, || false)?.conclude()
}

/// A board that is being given programs.
pub(super) struct Uploader {
    device: Device,
    state: smidge_link::Uploader,
}

impl Uploader {
    /// For a board that has just been given the `stock` firmware.
    pub fn for_stock(device: Device, stock: Edition) -> anyhow::Result<Self> {
        Ok(Self { device, state: smidge_link::Uploader::new(stock.board, &Found::Ready)? })
    }

    fn open(Arguments { port, target, .. }: &Arguments) -> anyhow::Result<Self> {
        let mut device = Device::unasked(port)?;
        let choice = target.board.as_deref();
        let found = block_on(device.find(port.boot_wait()))?;
        let board = if let Found::Unfinished(board) = &found {
            note("note: the last write to this board was cut short, and is now repaired");
            choice.map(find_board).transpose()?.unwrap_or_else(|| Board::clone(board))
        } else {
            device.board(choice)?
        };
        Ok(Self { device, state: smidge_link::Uploader::new(board, &found)? })
    }

    fn compile(&self, arguments: &Arguments) -> anyhow::Result<Fitted> {
        let Arguments { file, appendix, target, .. } = arguments;
        let options = target.options_for(self.state.board().clone()).with_beyond_store(false);
        let fitted = fitting::checked(file, options, target)?;
        let program = appendix.add_to(fitted.program, file, Some(fitted.board.image))?;
        Ok(Fitted { program, ..fitted })
    }

    /// Stores the program, with the firmware that it needs, and starts it.
    pub fn upload(&mut self, Fitted { program, board, edition }: &Fitted) -> anyhow::Result<()> {
        let begin = |transfer: Transfer| match transfer {
            Transfer::Firmware(edition) => {
                note(format_args!("this program takes {}", fitting::in_words(edition)));
                link::progress("flashing")
            }
            Transfer::Program => link::progress("uploading"),
        };
        let image = &program.image;
        let in_flash =
            block_on(self.state.store(&mut self.device, image, edition.as_ref(), begin))?;
        link::remember(program);
        let (name, place) =
            (&self.device.identity().name, if in_flash { ", in flash" } else { "" });
        note(format_args!("stored {} of {} bytes on {name}{place}", image.len(), board.image));
        if block_on(self.device.description())?.is_some_and(|said| said.on_trial) {
            note(
                "note: it is on trial; the old program returns unless the firmware confirms this one",
            );
        }
        self.device.start()
    }
}

/// Uploads at each change. A program with errors leaves the last good one running.
fn watch(arguments: &Arguments, uploader: &mut Uploader) -> anyhow::Result<()> {
    let mut monitor = arguments.monitor.then(Monitor::start);
    let mut files = Watched::default();
    let mut running = None;
    loop {
        files.add(&arguments.file);
        files.forget_changes();
        // This finds the files that it uses even if one of them has a mistake.
        let options = arguments.target.options_for(uploader.state.board().clone());
        Attempt::compile(&arguments.file, options).files().for_each(|file| files.add(file));
        match uploader.compile(arguments) {
            Ok(fitted) => {
                uploader.upload(&fitted)?;
                running = Some(fitted);
            }
            Err(error) => drop(exit::report(&error)),
        }
        note("watching for changes; Ctrl-C ends");
        if let (Some(monitor), Some(Fitted { program, board, .. })) = (&mut monitor, &running)
            && monitor
                .follow(&mut uploader.device, board, Known::Stored(program), || files.changed())?
                != Ending::Left
        {
            running = None;
        }
        while !files.changed() {
            if interrupt::take() {
                bail!(Exit(interrupt::STATUS));
            }
            std::thread::sleep(GLANCE);
        }
        std::thread::sleep(GLANCE);
    }
}

/// Files, each with when it was last changed and its length.
#[derive(Default)]
struct Watched(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl Watched {
    fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
        path.metadata().and_then(|found| Ok((found.modified()?, found.len()))).ok()
    }

    fn add(&mut self, path: &Path) {
        if self.0.iter().all(|(known, _)| known != path) {
            self.0.push((path.into(), Self::stamp(path)));
        }
    }

    fn forget_changes(&mut self) {
        self.0.iter_mut().for_each(|(path, stamp)| *stamp = Self::stamp(path));
    }

    fn changed(&self) -> bool {
        self.0.iter().any(|(path, stamp)| *stamp != Self::stamp(path))
    }
}
