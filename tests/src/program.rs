//! The test programs under `tests/programs`, which say in comments what they should do.
//!
//! A directive is a comment (`;` in Scheme, `'` in BASIC), on its own line or after code. A file
//! with none is not a test: it is there to be included or imported.
//!
//! | Directive | Meaning |
//! |---|---|
//! | `expect: TEXT` | the next line of stdout; a missing last line feed is forgiven |
//! | `fault: TEXT` | it compiles, and ends in a fault whose report has TEXT |
//! | `error: TEXT` | it does not compile, and the diagnostics have TEXT |
//! | `warning: TEXT` | it compiles, and the diagnostics have TEXT |
//! | `status: N` | its exit status |
//! | `input: TEXT` | the next line of stdin |
//! | `boards: A B` | it must pass on these; a description file is found beside the program |
//! | `flags: ...` | more arguments of `smidge run`, where `{dir}` is the program's folder |
//! | `stress: no` | its live heap is too large to collect after every allocation |
//!
//! A `fault`, `error` or `warning` after code must also be reported at that line. Without `boards`,
//! a program must pass on `desktop`, and on every device that has the room and the features for it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::command::{Outcome, Scratch, command, root};

/// The flags that the compiler takes, each with how many values follow it.
const COMPILE_FLAGS: [(&str, usize); 6] = [
    ("--numbers", 1),
    ("--no-optimise", 0),
    ("--in-place", 0),
    ("--linked", 0),
    ("-I", 1),
    ("--library-path", 1),
];

/// What stands for a program's own path in the messages that it expects.
const THIS_FILE: &str = "FILE";

/// A test program and what it should do.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Its file.
    pub path: PathBuf,
    /// Its path below `tests/programs`.
    pub name: String,
    /// What it should print.
    pub expected_output: String,
    /// What it reads.
    pub input: String,
    /// How it should end.
    pub ending: Ending,
    /// What stderr should have.
    pub messages: Vec<String>,
    /// The boards that it must pass on, or none for any that it fits.
    pub boards: Vec<String>,
    /// Its arguments for `smidge run`.
    pub flags: Vec<String>,
    /// Those among them that `smidge build` and `smidge upload` take.
    pub compile_flags: Vec<String>,
    /// It cannot run under `--gc-stress`.
    pub too_large_to_stress: bool,
}

/// How a program ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// It succeeds.
    #[default]
    Success,
    /// It exits with this other status.
    Status(i32),
    /// It faults.
    Fault,
    /// It does not compile.
    Error,
}

/// Every test program whose name has the text of the environment variable `PROGRAMS`.
pub fn all() -> Vec<Program> {
    let wanted = std::env::var("PROGRAMS").unwrap_or_default();
    let programs = sources(&root().join("tests/programs")).into_iter().filter_map(Program::read);
    programs.filter(|program| program.name.contains(&wanted)).collect()
}

/// The `.scm`, `.ms` and `.bas` files at any depth in `folder`, in order.
pub fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let mut found = Vec::new();
    for path in entries.map(|entry| entry.expect("a folder can be listed").path()) {
        if path.is_dir() && !path.ends_with("target") {
            found.extend(sources(&path));
        } else if ["scm", "ms", "bas"].iter().any(|known| path.extension() == Some(known.as_ref()))
        {
            found.push(path);
        }
    }
    found.sort();
    found
}

impl Program {
    /// The program in the file at `path`, unless it has no directive.
    pub fn read(path: PathBuf) -> Option<Self> {
        let text =
            smidge_compiler::source::read_text(&path).expect("a test program can be read").text;
        let name = path.strip_prefix(root().join("tests/programs")).unwrap_or(&path);
        let marker = if path.extension() == Some("bas".as_ref()) { '\'' } else { ';' };
        let mut program = Self { name: name.display().to_string(), path, ..Self::default() };
        let mut is_test = false;
        for (number, line) in (1..).zip(text.lines()) {
            is_test |= line.match_indices(marker).any(|(at, _)| {
                let after_code =
                    line[..at].contains(|one: char| one != marker && !one.is_whitespace());
                program.directive(line[at + 1..].trim_start(), after_code.then_some(number))
            });
        }
        is_test.then_some(program)
    }

    /// Takes in `comment`, which follows the code on `line`, if it is a directive.
    fn directive(&mut self, comment: &str, line: Option<usize>) -> bool {
        let Some((key, text)) = comment.split_once(':') else { return false };
        let text = text.strip_prefix(' ').unwrap_or(text);
        let folder = self.path.parent().unwrap_or(&self.path).display().to_string();
        match key {
            "expect" => self.expected_output += &format!("{text}\n"),
            "input" => self.input += &format!("{text}\n"),
            "fault" | "error" | "warning" => {
                match key {
                    "fault" => self.ending = Ending::Fault,
                    "error" => self.ending = Ending::Error,
                    _ => self.messages.push("warning".into()),
                }
                self.messages.extend(line.map(|line| format!("{THIS_FILE}:{line}:")));
                self.messages.push(text.trim().into());
            }
            "status" => self.ending = Ending::Status(text.trim().parse().expect("a number")),
            "boards" => {
                let find = |name: &str| {
                    if name.contains('.') { format!("{folder}/{name}") } else { name.into() }
                };
                self.boards.extend(text.split_whitespace().map(find));
            }
            "flags" => {
                let flags: Vec<_> =
                    text.split_whitespace().map(|flag| flag.replace("{dir}", &folder)).collect();
                for (at, flag) in flags.iter().enumerate() {
                    if let Some((_, values)) = COMPILE_FLAGS.iter().find(|(known, _)| known == flag)
                    {
                        self.compile_flags.extend_from_slice(&flags[at..=at + values]);
                    }
                }
                self.flags.extend(flags);
            }
            "stress" if text.trim() == "no" => self.too_large_to_stress = true,
            _ => return false,
        }
        true
    }

    /// Whether an emulated `board` can judge this program by its output alone, should it fit: it
    /// compiles, needs nothing of the simulator, and is meant for that board or for any.
    pub fn suits(&self, board: &str) -> bool {
        self.ending != Ending::Error
            && self.flags == self.compile_flags
            && (self.boards.is_empty() || self.boards.iter().any(|name| name == board))
    }

    /// The program built for `board` in `format`, unless it does not fit there.
    pub fn build(&self, board: &str, format: &str) -> Option<Vec<u8>> {
        let mut build = command();
        build.args(["build", "--board", board, "--format", format, "-o", "-"]).arg(&self.path);
        let outcome = Outcome::of(build.args(&self.compile_flags), b"");
        (!self.is_excused(board, &outcome)).then(|| outcome.failure(0, &[]).bytes)
    }

    /// Whether `output` is what the program should print.
    pub fn accepts(&self, output: &str) -> bool {
        self.expected_output == output || self.expected_output.strip_suffix('\n') == Some(output)
    }

    /// Simulates the program on each of its boards in each way, and says how the first failure went.
    pub fn check(&self) -> Result<(), String> {
        let default = ["desktop".to_string(), "uno".to_string()];
        for board in if self.boards.is_empty() { &default[..] } else { &self.boards } {
            for way in [None, Some("--no-optimise"), Some("--gc-stress")] {
                if way == Some("--gc-stress")
                    && (self.too_large_to_stress || self.ending == Ending::Error)
                {
                    continue;
                }
                let way = way.filter(|way| !self.flags.iter().any(|flag| flag == way));
                let outcome = self.simulate(board, way);
                // Only the optimised program is promised to fit a device.
                if way == Some("--no-optimise") && board != "desktop" && self.outgrew(&outcome) {
                    continue;
                }
                if self.is_excused(board, &outcome) {
                    break;
                }
                self.judge(&outcome).map_err(|why| {
                    let way = way.unwrap_or_default();
                    format!("{} --board {board} {way}: {why}\n{}", self.name, outcome.stderr)
                })?;
            }
        }
        Ok(())
    }

    fn simulate(&self, board: &str, way: Option<&str>) -> Outcome {
        // Programs that write files do it in a folder of their own.
        let scratch = Scratch::new();
        let mut run = scratch.command();
        run.args(["run", "--board", board]).args(way).arg(&self.path).args(&self.flags);
        Outcome::of(&mut run, self.input.as_bytes())
    }

    fn outgrew(&self, outcome: &Outcome) -> bool {
        self.judge(outcome).is_err()
            && (self.is_misfit(outcome) || outcome.stderr.contains("out of memory"))
    }

    /// Whether `outcome` only shows that the program does not fit `board`, which it need not.
    pub fn is_excused(&self, board: &str, outcome: &Outcome) -> bool {
        self.boards.is_empty() && board != "desktop" && self.is_misfit(outcome)
    }

    /// Whether the board has too little room for the image, or lacks a feature.
    fn is_misfit(&self, outcome: &Outcome) -> bool {
        let too_large = |line: &str| line.contains("too large") && line.contains("image");
        let lacking = |line: &str| line.contains("error: ") && line.contains("feature");
        self.said(outcome).iter().any(|line| too_large(line) || lacking(line))
    }

    /// The lines of stderr without the program's own text and name, which could pass for a message.
    fn said(&self, outcome: &Outcome) -> Vec<String> {
        let path = self.path.display().to_string();
        let lines = outcome.stderr.lines().filter(|line| !is_excerpt(line));
        lines.map(|line| line.replace(&path, THIS_FILE)).collect()
    }

    /// Says how `outcome` differs from what the program should do, if it does.
    pub fn judge(&self, outcome: &Outcome) -> Result<(), String> {
        let status = match self.ending {
            Ending::Success => 0,
            Ending::Status(status) => status,
            Ending::Fault | Ending::Error => 1,
        };
        if outcome.status != Some(status) {
            return Err(format!("the status is {:?}, not {status}", outcome.status));
        }
        let said = self.said(outcome);
        let faulted =
            said.iter().any(|line| line.starts_with("fault: ") || line.contains(": fault: "));
        if faulted != (self.ending == Ending::Fault) {
            return Err(format!("it should end as {:?}", self.ending));
        }
        if !self.accepts(&outcome.stdout) {
            let (mut wanted, mut printed) =
                (self.expected_output.split('\n'), outcome.stdout.split('\n'));
            let mut pairs = (1..).map(|number| (number, wanted.next(), printed.next()));
            let (number, wanted, printed) =
                pairs.find(|(_, one, other)| one != other).unwrap_or_default();
            return Err(format!("line {number} of the output is {printed:?}, not {wanted:?}"));
        }
        match self.messages.iter().find(|message| !said.iter().any(|line| line.contains(*message)))
        {
            Some(missing) => Err(format!("stderr lacks `{missing}`")),
            None => Ok(()),
        }
    }
}

/// Whether this line of a diagnostic is a numbered line of the source.
fn is_excerpt(line: &str) -> bool {
    let rest = line.trim_start().trim_start_matches(|one: char| one.is_ascii_digit());
    rest.len() < line.trim_start().len() && rest.trim_start().starts_with(['|', '│'])
}
