//! A bar on the terminal for a transfer.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shows how much of how much `work` is done. The bar goes when this is dropped.
pub fn progress(work: &'static str) -> anyhow::Result<impl FnMut(usize, usize)> {
    let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent}%")?.progress_chars("=> ");
    let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    let bar = bar.with_style(style).with_message(work);
    Ok(move |done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    })
}
