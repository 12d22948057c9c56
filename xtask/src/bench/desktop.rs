//! Wall-clock times on this computer: the simulator against its peers, and the compiler.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::avr::row;
use super::{Report, geometric_mean, grouped, programs};
use crate::{process, root};

/// Each time is the least of this many runs. The first also fills guile's cache of compiled files.
const RUNS: usize = 5;

/// Each program that has a twin in Lua, and the changes to its text that give the larger input.
const ENLARGED: [(&str, &[(&str, &str)]); 26] = [
    ("workloads/factorial", &[("(repeat 1000 ", "(repeat 300000 ")]),
    ("workloads/fib", &[("(fib 20)", "(fib 30)")]),
    ("workloads/tak", &[("(tak 18 12 6)", "(tak 24 16 8)")]),
    ("workloads/sieve", &[("(rounds 50 ", "(rounds 10000 ")]),
    ("workloads/queens", &[("size 7", "size 10")]),
    ("workloads/lists", &[("(rounds 300 ", "(rounds 60000 ")]),
    ("wider/adler", &[("bytevector 64 ", "bytevector 200000 ")]),
    ("wider/average", &[("count 3000", "count 3000000")]),
    ("wider/calendar", &[("year 2040", "year 150000")]),
    ("wider/crc", &[("bytevector 32 ", "bytevector 25000 ")]),
    ("wider/debounce", &[("time 4000", "time 2000000")]),
    ("wider/display", &[("reading 1024", "reading 150000")]),
    (
        "wider/format",
        &[
            ("line 150", "line 300000"),
            ("(* line 211) line", "(* (modulo line 150) 211) (modulo line 150)"),
        ],
    ),
    ("wider/lines", &[("n 16", "n 24016"), ("(* n 2)", "(* (modulo n 16) 2)")]),
    ("wider/lookup", &[("event 1500", "event 800000")]),
    ("wider/lowpass", &[("count 1000", "count 3000000")]),
    ("wider/meter", &[("window 10", "window 40000")]),
    ("wider/parser", &[("count 200", "count 100000")]),
    ("wider/pid", &[("round 300", "round 1000000")]),
    ("wider/queue", &[("time 1000", "time 1500000")]),
    ("wider/records", &[("frame 400", "frame 120000")]),
    ("wider/shuffles", &[("(hanoi 10 ", "(hanoi 21 "), ("n 200", "n 200000")]),
    ("wider/sorting", &[("batch 20", "batch 8000")]),
    ("wider/states", &[("now 8000", "now 3000000")]),
    ("wider/timers", &[("start 10000", "start 10000000")]),
    ("wider/tree", &[("limit 100", "limit 100000")]),
];

/// The programs in `benchmarks/desktop`, which guile runs as they are.
const CHORES: [&str; 4] = ["copying", "characters", "lines", "pi"];

fn release_command() -> Result<PathBuf> {
    process::run(process::cargo().args([
        "build",
        "--quiet",
        "--release",
        "--package",
        "smidge-cli",
    ]))?;
    Ok(root().join("target/release/smidge"))
}

/// The milliseconds that `command` takes, and what it prints.
fn time(command: &mut Command) -> Result<(f64, String)> {
    let mut best = (f64::INFINITY, String::new());
    for _ in 0..RUNS {
        let start = Instant::now();
        let output = process::output(command)?;
        best = (best.0.min(start.elapsed().as_secs_f64() * 1000.0), output);
    }
    Ok(best)
}

pub(super) fn workloads(report: &mut Report) -> Result<()> {
    let (smidge, folder) = (release_command()?, tempfile::tempdir()?);
    let mut rows = vec![row("", ["Smidge", "Lua 5.4", "Against Lua"])];
    let mut ratios = Vec::new();
    for (program, changes) in ENLARGED {
        let name = programs::file_name(Path::new(program));
        let mut text = fs::read_to_string(programs::path(&format!("{program}.scm")))?;
        for (small, large) in changes {
            ensure!(text.contains(small), "{name}.scm has no `{small}`");
            text = text.replace(small, large);
        }
        let file = folder.path().join(&name).with_extension("scm");
        fs::write(&file, text)?;
        let (ours, answer) = time(Command::new(&smidge).arg("run").arg(&file))?;
        let lua = time(Command::new("lua5.4").arg(programs::path(&format!("lua/{name}.lua"))))?;
        ensure!(lua.1 == answer, "Lua disagrees on {name}");
        rows.push(compared(&name, ours, lua.0));
        ratios.push(ours / lua.0);
    }
    report.table("desktop: milliseconds, with start-up and compiling", &rows);
    report.ratio("desktop against Lua, geometric mean", geometric_mean(&ratios), 1.0);
    report.ratio("desktop against Lua, worst", ratios.into_iter().fold(0.0, f64::max), 1.0);
    chores(report, &smidge, folder.path())?;
    let (hello, _) = time(Command::new(&smidge).arg("run").arg(root().join("examples/hello.scm")))?;
    report.at_most("Milliseconds to run hello world", hello.ceil() as u64, 50);
    Ok(())
}

fn compared(name: &str, ours: f64, theirs: f64) -> Vec<String> {
    row(name, [format!("{ours:.0}"), format!("{theirs:.0}"), format!("{:.2}", ours / theirs)])
}

fn chores(report: &mut Report, smidge: &Path, folder: &Path) -> Result<()> {
    let lines = (0..100_000).map(|n| format!("{n},sensor {},{} volts\n", n % 17, n * 31 % 1024));
    fs::write(folder.join("log.txt"), lines.collect::<String>())?;
    let (mut rows, mut worst) = (vec![row("", ["Smidge", "Guile, no JIT", "Against guile"])], 0.0);
    for name in CHORES {
        let file = programs::path(&format!("desktop/{name}.scm"));
        let (ours, answer) = time(Command::new(smidge).arg("run").arg(&file).current_dir(folder))?;
        let mut guile = Command::new("guile-3.0");
        guile.env("GUILE_JIT_THRESHOLD", "-1").env("XDG_CACHE_HOME", folder).current_dir(folder);
        let (theirs, expected) = time(guile.arg("--r7rs").arg(&file))?;
        ensure!(answer == expected, "guile disagrees on {name}");
        rows.push(compared(name, ours, theirs));
        worst = f64::max(worst, ours / theirs);
    }
    report.table("desktop: milliseconds, with start-up and, but for guile, compiling", &rows);
    report.ratio("desktop against guile, worst", worst, 3.0);
    Ok(())
}

pub(super) fn compiling(report: &mut Report) -> Result<()> {
    let (smidge, folder) = (release_command()?, tempfile::tempdir()?);
    let compile = |file: &Path, text: String| {
        fs::write(file, text)?;
        anyhow::Ok(time(Command::new(&smidge).arg("build").arg(file))?.0)
    };
    for (language, name, write) in
        [("Scheme", "long.scm", scheme as fn(usize) -> _), ("BASIC", "long.bas", basic)]
    {
        let file = folder.path().join(name);
        let (short, long) = (compile(&file, write(5_000)?)?, compile(&file, write(50_000)?)?);
        let measure = format!("Milliseconds to compile 5,000 lines of {language}");
        report.target(&measure, grouped(short as u64), "under 1,000", short < 1000.0);
        report.ratio("50,000 lines, against that", long / short, 20.0);
    }
    Ok(())
}

/// A program of `lines` lines, none of them dead, whose procedures call earlier ones.
fn scheme(lines: usize) -> Result<String> {
    let mut text = String::from("(define (step-0 items total) total)\n");
    for n in 1..=lines / 10 {
        let earlier = n / 2;
        write!(
            text,
            "(define table-{n} (make-vector 8 {n}))
(define (step-{n} items total)
  (let loop ((items items) (total total) (index 0))
    (cond ((null? items) (step-{earlier} (vector->list table-{n}) total))
          ((and (odd? (car items)) (< index 8))
           (vector-set! table-{n} index total)
           (loop (cdr items) (modulo (+ total (* {n} (car items))) 1000) (+ index 1)))
          (else (loop (cdr items) (case index ((0 1) total) (else (- total 1))) index)))))
(display (step-{n} (map (lambda (x) (+ x {n})) '(1 2 3)) 0))
(newline)
"
        )?;
    }
    Ok(text)
}

fn basic(lines: usize) -> Result<String> {
    let mut text = String::from("Sub Step0(total)\n  Return total\nEnd Sub\n");
    for n in 1..=lines / 10 {
        let earlier = n / 2;
        write!(
            text,
            "Dim table{n}(8)
Sub Step{n}(total)
  For i = 0 To 7
    If (i + total) Mod 2 = 1 And i < 6 Then table{n}(i) = total
    total = (total + {n} * table{n}(7 - i)) Mod 1000
  Next
  Return Step{earlier}(total)
End Sub
last = Step{n}({n})
Print \"step \"; last
"
        )?;
    }
    Ok(text)
}
