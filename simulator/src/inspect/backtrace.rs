//! The calls in progress, across the handlers that interrupted them, and their text.

use std::fmt::Write;

use smidge_compiler::debug::{DebugInfo, Frame, Local, Procedure, Step};
use smidge_vm::View;

use super::{Handle, Inspection, State};

/// The slots between a handler's frame and the stack that it interrupted.
const INTERRUPTION: usize = 3;

/// Endless recursion can leave tens of millions of frames, and this many tell the story.
const MOST_FRAMES: usize = 200_000;

/// The longest round of mutual recursion that is folded.
const LONGEST_ROUND: usize = 8;

/// How many lines are kept at each end of a long backtrace.
const KEPT_LINES: usize = 15;

/// A call in progress.
#[derive(Clone, Copy, Debug)]
pub struct Activation<'a> {
    /// Its procedure and instruction.
    pub frame: Frame<'a>,
    /// How many slots lie above those that `frame` counts.
    above: usize,
}

impl Activation<'_> {
    /// How far below the top of the stack its `slot` is, if that is still there.
    pub fn stack_index(&self, slot: u32) -> Option<usize> {
        Some(self.above + self.frame.stack_index(slot)?)
    }

    /// How many slots belong to it and to the calls inside it.
    fn extent(&self) -> usize {
        self.above + self.frame.extent
    }

    /// Its [`level`] in the stack of `state`.
    pub fn level(&self, state: &dyn State) -> usize {
        level(self.frame.procedure, state.depth().saturating_sub(self.extent()))
    }
}

/// Where a frame lies that has `base` slots below it: higher for a callee, and the same after a
/// tail call. The top level may have no slot of its own, so its level is below any other.
pub fn level(procedure: &Procedure, base: usize) -> usize {
    procedure.arguments.map_or(0, |_| base + 1)
}

impl<'a> Inspection<'a> {
    /// The calls in progress, innermost first; none without a debug file.
    pub fn activations(self) -> impl Iterator<Item = Activation<'a>> {
        let count =
            move |slot: usize| u32::try_from(self.state.integer(self.state.slot(slot)?)?).ok();
        let walk = move |address, above: usize| {
            let frames = self.debug?.frames(address, move |slot| count(above + slot));
            Some(frames.map(move |frame| Activation { frame, above }))
        };
        let mut frames = walk(self.state.address(), 0);
        let mut inner: Option<Activation> = None;
        std::iter::from_fn(move || {
            inner = frames.as_mut()?.next().or_else(|| {
                let handler = inner?;
                count(handler.stack_index(handler.frame.point.link?)?).filter(|&back| back == 0)?;
                frames = walk(count(handler.extent() + 1)?, handler.extent() + INTERRUPTION);
                frames.as_mut()?.next()
            });
            inner
        })
        .take(MOST_FRAMES)
    }

    /// The value of one of the variables in scope in `activation`.
    pub fn local(&self, activation: &Activation, local: &Local) -> Option<Handle> {
        let mut value = self.state.slot(activation.stack_index(local.slot)?)?;
        if let Some(field) = local.field {
            let View::Procedure { .. } = self.state.view(value) else { return None };
            value = self.state.item(value, field as usize);
        }
        Some(if local.boxed { self.state.item(value, 0) } else { value })
    }

    /// The lines of a backtrace, innermost first, with repeats folded.
    pub fn backtrace(&self) -> String {
        let Some(debug) = self.debug else { return String::new() };
        let addresses: Vec<_> = self.activations().map(|call| call.frame.point.address).collect();
        lines(debug, &addresses)
    }
}

/// The lines of a backtrace through the instructions at `addresses`, innermost first.
pub(super) fn lines(debug: &DebugInfo, addresses: &[u32]) -> String {
    let mut steps: Vec<_> = addresses.iter().flat_map(|&address| debug.steps(address)).collect();
    // Of a library's calls only the outermost, which the user made, means anything to them.
    steps.reverse();
    steps.dedup_by(|inner, outer| inner.built_in && outer.built_in);
    steps.reverse();
    steps.retain(|step| !(step.built_in && step.name.starts_with(['%', '('])));

    let describe = |step: &Step| match step.built_in {
        true => format!("in {}", step.name),
        false => format!("in {} at {}", step.name, debug.sources.locate(step.span)),
    };
    let mut lines = Vec::new();
    let mut rest = &steps[..];
    while !rest.is_empty() {
        let (length, times) = round(rest);
        lines.extend(rest[..length].iter().map(describe));
        match length {
            _ if times == 1 => {}
            1 => lines.push(format!("... the same {} more times", times - 1)),
            _ => lines.push(format!("... those {length} calls {} more times", times - 1)),
        }
        rest = &rest[length * times..];
    }
    if let Some(end) = lines.len().checked_sub(KEPT_LINES).filter(|&end| end > KEPT_LINES + 1) {
        lines.splice(KEPT_LINES..end, [format!("... {} more lines", end - KEPT_LINES)]);
    }
    if addresses.len() == MOST_FRAMES {
        lines.push("... and more".into());
    }
    lines.iter().fold(String::new(), |mut text, line| {
        let _ = writeln!(text, "  {line}");
        text
    })
}

/// The length of the round that `steps` begin with, and how often it comes; once if not thrice.
fn round(steps: &[Step]) -> (usize, usize) {
    let times = |length: usize| {
        steps.chunks_exact(length).take_while(|chunk| steps.starts_with(chunk)).count()
    };
    let rounds = (1..=LONGEST_ROUND).map(|length| (length, times(length)));
    let covered = |&(length, times): &(usize, usize)| (length * times, std::cmp::Reverse(length));
    rounds.filter(|&(_, times)| times >= 3).max_by_key(covered).unwrap_or((1, 1))
}
