//! `smidge upload`.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::bail;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use smidge_compiler::board::Board;

use super::check::checked;
use crate::exit::{self, Exit, note};
use crate::interrupt;
use crate::link::{self, Device, Ending, Known, Monitor, Port};
use crate::program::Program;
use crate::target::Target;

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
    let mut device = Device::open(&arguments.port)?;
    let board = device.board(arguments.target.board.as_deref())?;
    if arguments.monitor || arguments.watch {
        interrupt::catch();
    }
    if arguments.watch {
        return watch(&arguments, &mut device, &board);
    }
    let program = compile(&arguments, &board)?;
    upload(&mut device, &program)?;
    if !arguments.monitor {
        return Ok(());
    }
    Monitor::start().follow(&mut device, &board, Known::Stored(&program), || false)?.conclude()
}

fn compile(arguments: &Arguments, board: &Board) -> anyhow::Result<Program> {
    let Arguments { file, appendix, target, .. } = arguments;
    let options = target.options_for(board.clone()).with_beyond_store(false);
    appendix.add_to(checked(file, options, target)?, file, Some(board.image))
}

fn upload(device: &mut Device, program: &Program) -> anyhow::Result<()> {
    let length = program.image.len();
    let style = ProgressStyle::with_template("uploading [{bar:40}] {pos}/{len} bytes")?;
    let bar = ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear);
    let bar = bar.with_style(style.progress_chars("=> "));
    device.store(&program.image, move |done| bar.set_position(done as u64))?;
    link::remember(program);
    let identity = device.identity();
    note(format_args!("stored {length} of {} bytes on {}", identity.limit, identity.name));
    if smidge_link::block_on(device.description())?.is_some_and(|said| said.on_trial) {
        note("note: it is on trial; the old program returns unless the firmware confirms this one");
    }
    device.start()
}

/// Uploads at each change. A program with errors leaves the last good one running.
fn watch(arguments: &Arguments, device: &mut Device, board: &Board) -> anyhow::Result<()> {
    let mut monitor = arguments.monitor.then(Monitor::start);
    let mut files = Watched::default();
    let mut running = None;
    loop {
        files.add(&arguments.file);
        files.forget_changes();
        match compile(arguments, board) {
            Ok(program) => {
                let sources = program.debug.iter().flat_map(|debug| debug.sources.files());
                let own = sources.filter(|(_, file)| !file.built_in);
                own.for_each(|(_, file)| files.add(Path::new(&file.name)));
                upload(device, &program)?;
                running = Some(program);
            }
            Err(error) => drop(exit::report(&error)),
        }
        note("watching for changes; Ctrl-C ends");
        if let (Some(monitor), Some(program)) = (&mut monitor, &running)
            && monitor.follow(device, board, Known::Stored(program), || files.changed())?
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
