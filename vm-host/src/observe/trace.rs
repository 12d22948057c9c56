//! Shows the calls and results of chosen procedures, on stderr.

use std::collections::BTreeSet;
use std::io;

use smidge_compiler::debug::DebugInfo;

use super::{Position, Tracker};
use crate::exit::note;
use crate::inspect::Inspection;
use crate::simulator::{Ending, Simulator};

/// Bytes of each value that is shown.
const VALUE_LIMIT: usize = 200;

/// Deeper calls show their depth as a number, and not as indentation.
const DEEPEST_INDENT: usize = 20;

/// The procedures to trace.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// Their names.
    pub names: BTreeSet<String>,
}

impl Trace {
    /// Runs `simulator`, which holds `image`, until the run ends.
    pub fn run(
        &self,
        simulator: &mut Simulator,
        image: &[u8],
        debug: &DebugInfo,
    ) -> io::Result<Ending> {
        if self.names.is_empty() {
            return simulator.run();
        }
        let mut tracker = Tracker::default();
        let mut open = Vec::new();
        loop {
            let inspection = Inspection { state: simulator.state(), debug: Some(debug) };
            let position = tracker.observe(inspection, image);
            for line in position.map(|at| self.lines(inspection, at, &mut open)).unwrap_or_default()
            {
                simulator.console().flush()?;
                note(line);
            }
            if let Some(ending) = simulator.step_instruction()? {
                return Ok(ending);
            }
        }
    }

    /// What to show at `position`. `open` has the level of each traced call in progress; a tail
    /// call takes its caller's place, so the two share one result.
    fn lines(
        &self,
        inspection: Inspection,
        position: Position,
        open: &mut Vec<usize>,
    ) -> Vec<String> {
        let state = inspection.state;
        let mut lines = Vec::new();
        while open.pop_if(|level| *level > position.level).is_some() {
            if !position.is_restored {
                let result = inspection.print(state.accumulator(), VALUE_LIMIT);
                lines.push(format!("{}=> {result}", indent(open.len())));
            }
        }
        let procedure = position.procedure;
        if position.is_call && self.names.contains(&procedure.name) {
            open.pop_if(|level| *level == position.level);
            let slot =
                |argument| state.slot(position.point.depth.checked_sub(argument + 1)? as usize);
            let arguments = (0..procedure.arguments.unwrap_or(0)).filter_map(slot);
            let arguments: String =
                arguments.map(|one| format!(" {}", inspection.print(one, VALUE_LIMIT))).collect();
            lines.push(format!("{}({}{arguments})", indent(open.len()), procedure.name));
            open.push(position.level);
        }
        lines
    }
}

fn indent(depth: usize) -> String {
    let bars = "| ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT { format!("{bars}[{depth}] ") } else { bars }
}
