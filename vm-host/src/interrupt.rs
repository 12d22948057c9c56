//! Ctrl-C as a request that the running program's loop looks for.

use std::sync::atomic::{AtomicBool, Ordering};

/// The status of a process that Ctrl-C ended.
pub const STATUS: u8 = 130;

static PRESSED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C a request from now on. A second one, while the first is unanswered, ends the process.
pub fn catch() {
    // If there can be no handler, Ctrl-C just keeps its usual meaning.
    let _ = ctrlc::set_handler(|| {
        if PRESSED.swap(true, Ordering::Relaxed) {
            std::process::exit(STATUS.into());
        }
    });
}

/// Whether Ctrl-C was pressed since this last said so.
pub fn take() -> bool {
    PRESSED.load(Ordering::Relaxed) && PRESSED.swap(false, Ordering::Relaxed)
}
