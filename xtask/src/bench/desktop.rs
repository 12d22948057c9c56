//! Wall-clock times on this computer: the simulator against its peers, and the compiler.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::{Report, geometric_mean, grouped, programs};
use crate::{process, root};

/// Each time is the least of this many runs. The first also fills guile's cache of compiled files.
const RUNS: usize = 5;

/// Each workload, and the change to its text that gives the larger input.
const ENLARGED: [(&str, &str, &str); 5] = [
    ("fib", "(fib 20)", "(fib 30)"),
    ("tak", "(tak 18 12 6)", "(tak 24 16 8)"),
    ("sieve", "(rounds 50 ", "(rounds 10000 "),
    ("queens", "size 7", "size 10"),
    ("lists", "(rounds 300 ", "(rounds 60000 "),
];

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
    let mut rows =
        vec![["", "Smidge", "Lua 5.4", "Guile, no JIT", "Against Lua"].map(String::from).to_vec()];
    let mut ratios = Vec::new();
    for (name, small, large) in ENLARGED {
        let text = fs::read_to_string(programs::path(&format!("workloads/{name}.scm")))?;
        ensure!(text.contains(small), "{name}.scm has no `{small}`");
        let file = folder.path().join(name).with_extension("scm");
        fs::write(&file, text.replace(small, large))?;
        let (ours, answer) = time(Command::new(&smidge).arg("run").arg(&file))?;
        let lua = time(Command::new("lua5.4").arg(programs::path(&format!("lua/{name}.lua"))))?;
        let mut guile = Command::new("guile-3.0");
        let guile = time(
            guile.env("GUILE_JIT_THRESHOLD", "-1").env("XDG_CACHE_HOME", folder.path()).arg(&file),
        )?;
        ensure!(lua.1 == answer && guile.1 == answer, "the three disagree on {name}");
        let times = [ours, lua.0, guile.0].map(|time| format!("{time:.0}"));
        rows.push([&[name.into()], &times[..], &[format!("{:.2}", ours / lua.0)]].concat());
        ratios.push(ours / lua.0);
    }
    report.table("desktop: milliseconds, with start-up and, but for guile, compiling", &rows);
    report.ratio("desktop against Lua, geometric mean", geometric_mean(&ratios), 1.0);
    let (hello, _) = time(Command::new(&smidge).arg("run").arg(root().join("examples/hello.scm")))?;
    report.at_most("Milliseconds to run hello world", hello.ceil() as u64, 50);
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
