//! Test files: a stimulus file that also names a program, and says what is expected of it.
//!
//! The caller reads the [`Heading`], loads the files that it names, and then takes the [`Exam`].

mod expectation;
mod run;

use std::ops::Range;

use smidge_compiler::board::Board;

use crate::circuit::{Circuit, Picture};
use crate::mistake::Mistake;
use crate::stimulus::Script;
use crate::stimulus::line::Line;
use crate::stimulus::words::{self, Word};
use expectation::Expectation;
pub use run::Verdict;

/// The words that open the lines of a heading.
const KEYS: [&str; 5] = ["program", "board", "wiring", "stimulus", "for"];

/// Loads the picture that a test file names, or says why it cannot.
pub type Gallery<'a> = &'a mut dyn FnMut(&str) -> Result<Picture, String>;

/// What a test file says besides its events and expectations.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// The program's file.
    pub program: String,
    /// The board, as `--board` takes it.
    pub board: Option<String>,
    /// The wiring file.
    pub wiring: Option<String>,
    /// A stimulus file to play as well.
    pub stimulus: Option<String>,
    /// For how many microseconds the program runs at most.
    pub limit: Option<u64>,
}

impl Heading {
    /// Parses the heading of the test file `text`.
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        let (mut names, mut limit): ([Option<String>; 4], _) = Default::default();
        words::each_line(text, &[], |words| {
            let mut line = Line::new(words);
            let Some(index) = KEYS.iter().position(|key| line.accept(key)) else { return Ok(()) };
            let is_repeated = match names.get_mut(index) {
                Some(name) => name.replace(line.take("a name", Some)?.text.clone()).is_some(),
                None => Option::replace(&mut limit, line.time()?).is_some(),
            };
            if is_repeated {
                return Err(words[0].mistake("this is given twice"));
            }
            line.end("the end of the line; a name with spaces needs double quotes")
        })?;
        let [program, board, wiring, stimulus] = names;
        let program =
            program.ok_or_else(|| at_start(text, "a test needs a line `program FILE`"))?;
        Ok(Self { program, board, wiring, stimulus, limit })
    }
}

/// An expectation in its place.
struct Check {
    /// In microseconds. `None` is the end of the run.
    time: Option<u64>,
    expectation: Expectation,
    /// It passes if the expectation is not met.
    is_negated: bool,
    range: Range<usize>,
}

/// The events and expectations of a test.
pub struct Exam {
    script: Script,
    /// In order of time, with those for the end last.
    checks: Vec<Check>,
}

impl Exam {
    /// Parses the rest of the test file `text`. Its events are added to those of `script`.
    pub fn parse(
        text: &str,
        board: &Board,
        circuit: &mut Circuit,
        mut script: Script,
        gallery: Gallery,
    ) -> Result<Self, Mistake> {
        let (mut checks, mut previous) = (Vec::new(), 0);
        words::each_line(text, &[], |words: &[Word]| {
            let mut line = Line::new(words);
            if KEYS.iter().any(|key| words[0].is(key)) {
                return Ok(());
            }
            let time = if line.accept("end") {
                None
            } else {
                let Some(time) = line.when(previous)? else { return Ok(()) };
                previous = time;
                Some(time)
            };
            match time {
                _ if line.accept("expect") => {}
                Some(time) => return script.add(time, &mut line, board, circuit),
                None => return Err(words[0].mistake("expected `expect` after this")),
            }
            let is_negated = line.accept("not");
            let expectation =
                Expectation::parse(&mut line, time.is_none(), board, circuit, gallery)?;
            line.end("the end of the line")?;
            let range = words[0].at.start..line.last.at.end;
            checks.push(Check { time, expectation, is_negated, range });
            Ok(())
        })?;
        if checks.is_empty() {
            return Err(at_start(
                text,
                r#"a test needs a line such as `1s expect output "ready"`"#,
            ));
        }
        checks.sort_by_key(|check| check.time.unwrap_or(u64::MAX));
        Ok(Self { script, checks })
    }
}

fn at_start(text: &str, message: &str) -> Mistake {
    Mistake { message: message.into(), range: 0..text.find('\n').unwrap_or(text.len()) }
}
