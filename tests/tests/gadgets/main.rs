//! The drivers of I2C devices and of the SD card, in the simulator and on the carried firmware.

mod card;
mod display;
mod examples;
mod sensors;

use smidge_tests::command::{Outcome, Scratch};

/// What a Scheme program does on a simulated `board` in the folder of `scratch`.
fn simulate(scratch: &Scratch, board: &str, source: &str, wiring: &str, stimulus: &str) -> Outcome {
    scratch.write("a.scm", source);
    scratch.write("a.wiring", wiring);
    scratch.write("a.stim", format!("{stimulus}\n1h stop"));
    scratch.smidge(&format!("run a.scm --board {board} --wiring a.wiring --stimulus a.stim"))
}

/// What it prints on an Uno, where no device may complain.
#[track_caller]
fn printed(source: &str, wiring: &str, stimulus: &str) -> String {
    let outcome = simulate(&Scratch::new(), "uno", source, wiring, stimulus).failure(0, &[]);
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    outcome.stdout
}

/// `(try form)` prints a line with the form's value, or with the message of its error.
const TRY: &str = "(define (attempt thunk)
                     (display (guard (trouble (#t (error-object-message trouble))) (thunk)))
                     (newline))
                   (define-syntax try (syntax-rules () ((_ form) (attempt (lambda () form)))))";
