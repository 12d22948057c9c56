//! `cargo xtask`: the command line.

use std::cmp::Reverse;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, Parser};
use xtask::firmware::{self, Target, Variant};
use xtask::{bench, check, dist, install, library, prebuilt, systems, web};

/// Builds firmware and runs Smidge's emulators, tests and benchmarks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what is missing, then run every check and test
    Test,
    /// Install the cross compilers and emulators
    Install,
    /// Run clippy on the workspace and on every firmware
    Lint,
    /// Print the speed and size tables
    Bench {
        /// Only these sections
        sections: Vec<String>,
        /// In the tables against C, only the programs whose file names start like this
        #[arg(long, value_name = "NAME", value_delimiter = ',')]
        only: Vec<String>,
        /// Make the figures the ones that `test` checks against
        #[arg(long)]
        record: bool,
        /// Fail if a figure is more than 2% worse than its record
        #[arg(long, conflicts_with_all = ["sections", "only", "record"])]
        check: bool,
    },
    /// Show which opcodes run on the Uno, and where its firmware spends the cycles
    Profile {
        /// Programs that print a line before and after their work; by default, the benchmarks
        programs: Vec<PathBuf>,
        /// Read the code from the EEPROM
        #[arg(long)]
        in_place: bool,
    },
    /// Measure what code costs in the emulators, write simulator/costs, and check the simulator's clock
    Costs {
        /// Only these boards
        boards: Vec<String>,
    },
    /// Build target/firmware/BOARD.elf and .hex
    Firmware {
        #[command(flatten)]
        choice: Choice,
        /// List the size of each function and static
        #[arg(long)]
        sizes: bool,
    },
    /// Build the C header, the static libraries and the Arduino library in target/c
    Library {
        /// Only these
        #[arg(value_parser = library::PARTS, default_values = library::PARTS)]
        parts: Vec<String>,
    },
    /// Build the firmware and the libraries that the command carries, in prebuilt/files
    Prebuilt {
        /// Only these boards and libraries, for trying a change
        only: Vec<String>,
        /// Only fail if they are older than their sources
        #[arg(long, conflicts_with = "only")]
        check: bool,
    },
    /// Type-check the command and xtask for Windows and macOS
    Systems,
    /// Build the page in target/web
    Web {
        /// Test it in headless Chromium, which is installed if it is missing
        #[arg(long)]
        test: bool,
    },
    /// Gather the command, the firmware and the libraries in target/dist
    Dist,
    /// Run the firmware in an emulator until killed; the first line printed is its serial port
    Emulate(Choice),
    /// Write the firmware to a real board
    Flash {
        #[command(flatten)]
        choice: Choice,
        /// The board's serial port, for boards that are flashed through one
        #[arg(long)]
        port: Option<String>,
    },
}

#[derive(Args)]
struct Choice {
    /// A board that has stock firmware, such as uno or microbit
    #[arg(value_parser = firmware::board)]
    board: &'static dyn Target,
    /// With pin 8 high during each step; on an Uno this leaves no room for the boot loader
    #[arg(long, group = "variant")]
    probe: bool,
    /// The smallest embedding that runs the workloads
    #[arg(long, group = "variant")]
    minimal: bool,
    /// Without the assembly fast path
    #[arg(long, group = "variant")]
    portable: bool,
    /// With this image in flash as the only program, and only the parts that it needs
    #[arg(long, group = "variant", value_name = "FILE.smg")]
    image: Option<PathBuf>,
    /// Your own firmware, a crate like examples/firmware; it is built as FOLDER/target/BOARD.elf
    #[arg(long = "crate", group = "variant", value_name = "FOLDER")]
    folder: Option<PathBuf>,
}

impl Choice {
    fn build(&self) -> Result<PathBuf> {
        eprintln!("building the firmware for {}", self.board.name());
        let variant = match self {
            Self { folder: Some(folder), .. } => return firmware::build_crate(self.board, folder),
            Self { image: Some(image), .. } => {
                return firmware::build_with_image(self.board, image);
            }
            Self { probe: true, .. } => Variant::Probe,
            Self { minimal: true, .. } => Variant::Minimal,
            Self { portable: true, .. } => Variant::Portable,
            _ => Variant::Stock,
        };
        firmware::build(self.board, variant)
    }

    fn report(&self, by_symbol: bool) -> Result<()> {
        let elf = self.build()?;
        if by_symbol {
            let mut symbols = firmware::symbols(self.board, &elf)?;
            symbols.retain(|symbol| symbol.size > 0);
            symbols.sort_by_key(|symbol| Reverse(symbol.size));
            for symbol in symbols {
                writeln!(std::io::stdout(), "{:6} {}", symbol.size, symbol.short_name())?;
            }
        }
        let firmware::Size { flash, statics } = firmware::size(self.board, &elf)?;
        println!("{}: {flash} bytes of flash, {statics} of static RAM", elf.display());
        Ok(())
    }
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Test => check::everything(),
        Task::Install => install::everything(),
        Task::Lint => check::lint(),
        Task::Bench { check: true, .. } => bench::check(),
        Task::Bench { sections, only, record, .. } => bench::run(&sections, &only, record),
        Task::Profile { programs, in_place } => bench::profile::run(&programs, in_place),
        Task::Costs { boards } => xtask::bench::costs(&boards),
        Task::Firmware { choice, sizes } => choice.report(sizes),
        Task::Library { parts } => {
            let parts: Vec<_> = parts.iter().map(String::as_str).collect();
            library::build(&parts).map(|folder| println!("{}", folder.display()))
        }
        Task::Prebuilt { check: true, .. } => prebuilt::check(),
        Task::Prebuilt { only, .. } => prebuilt::refresh(&only),
        Task::Systems => systems::check(),
        Task::Web { test: true } => web::test(),
        Task::Web { .. } => web::build().map(|folder| println!("{}", folder.display())),
        Task::Dist => dist::everything().map(|folder| println!("{}", folder.display())),
        Task::Emulate(choice) => choice.board.emulate(&choice.build()?),
        Task::Flash { choice, port } => {
            firmware::flash(choice.board, &choice.build()?, port.as_deref())
        }
    }
}

fn main() -> ExitCode {
    match perform(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
