//! Counts every instruction, call and allocated byte of a run. Nothing is sampled.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display, Formatter};
use std::io;

use smidge_compiler::debug::{DebugInfo, Procedure};

use super::flame::{CallTree, NodeId};
use super::{Position, Tracker};
use crate::inspect::{Inspection, source_line};
use crate::simulation::Simulation;
use crate::simulator::{Ending, Simulator};

/// Only a collection tells what is live. There is one whenever the heap, garbage included, passes
/// its peak by this fraction, so that is how far the peak can be too low.
const PRECISION: usize = 32;

/// How many source lines the report lists.
const HOTTEST: usize = 10;

/// What a run spent, and where.
pub struct Profile<'a> {
    simulation: &'a Simulation,
    debug: &'a DebugInfo,
    tree: CallTree<'a>,
    /// The level and node of each call in progress.
    stack: Vec<(usize, NodeId)>,
    /// How often the instruction at each address ran.
    executed: Vec<u64>,
    peak_stack: usize,
    peak_heap: usize,
    microseconds: u64,
}

/// A procedure's totals.
#[derive(Clone, Copy, Default)]
struct Row {
    instructions: u64,
    with_callees: u64,
    calls: u64,
    allocated: u64,
}

impl<'a> Profile<'a> {
    /// An empty profile of a program that has a debug file.
    pub fn new(simulation: &'a Simulation) -> anyhow::Result<Self> {
        Ok(Self {
            simulation,
            debug: simulation.program.require_debug()?,
            tree: CallTree::default(),
            stack: Vec::new(),
            executed: vec![0; simulation.program.image.len()],
            peak_stack: 0,
            peak_heap: 0,
            microseconds: 0,
        })
    }

    /// Runs `simulator` until the run ends.
    pub fn run(&mut self, simulator: &mut Simulator) -> io::Result<Ending> {
        let mut tracker = Tracker::default();
        loop {
            let inspection = self.simulation.inspect(simulator);
            if let Some(position) = tracker.observe(inspection, &self.simulation.program.image) {
                self.follow(inspection, position);
            }
            let (address, allocated) = (inspection.state.address(), simulator.allocated());
            let ending = simulator.step_instruction()?;
            if let Some(&(_, node)) = self.stack.last() {
                self.tree[node].instructions += 1;
                self.tree[node].allocated += simulator.allocated() - allocated;
            }
            self.executed.get_mut(address as usize).into_iter().for_each(|count| *count += 1);

            let usage = simulator.state().usage();
            self.peak_stack = self.peak_stack.max(usage.stack);
            // A collection scans the stack too, so a deep one must not be scanned for every pair.
            if usage.heap > self.peak_heap + (self.peak_heap + usage.stack) / PRECISION
                && ending.is_none()
            {
                simulator.collect();
                self.peak_heap = self.peak_heap.max(simulator.state().usage().heap);
            }
            if let Some(ending) = ending {
                self.microseconds = simulator.microseconds();
                return Ok(ending);
            }
        }
    }

    /// The flame graph, as SVG.
    pub fn flame_graph(&self, title: &str) -> io::Result<Vec<u8>> {
        self.tree.flame_graph(title)
    }

    fn follow(&mut self, inspection: Inspection, position: Position) {
        if position.is_restored {
            let calls: Vec<_> = inspection.activations().collect();
            self.stack.clear();
            for call in calls.iter().rev() {
                self.enter(call.level(inspection.state), call.frame.procedure);
            }
        }
        let node = self.enter(position.level, position.procedure);
        self.tree[node].calls += u64::from(position.is_call);
    }

    /// Makes `procedure` the innermost call, at `level`.
    fn enter(&mut self, level: usize, procedure: &Procedure) -> NodeId {
        let start = procedure.addresses.start;
        while let Some(&(open, node)) = self.stack.last().filter(|(open, _)| *open >= level) {
            if open == level && self.tree[node].procedure.addresses.start == start {
                return node;
            }
            self.stack.pop();
        }
        let procedure =
            self.debug.procedure_at(start).expect("the procedure is from this debug file");
        let node = self.tree.child(self.stack.last().map(|&(_, node)| node), procedure);
        self.stack.push((level, node));
        node
    }

    fn rows(&self) -> Vec<(&'a Procedure, Row)> {
        let mut rows = BTreeMap::new();
        for id in self.tree.nodes() {
            let node = &self.tree[id];
            // No procedure is twice on a path, so nothing is counted twice.
            for (distance, outer) in self.tree.path(id).enumerate() {
                let procedure = self.tree[outer].procedure;
                let (_, row) = rows.entry(procedure.entry).or_insert((procedure, Row::default()));
                row.with_callees += node.instructions;
                if distance == 0 {
                    row.instructions += node.instructions;
                    row.calls += node.calls;
                    row.allocated += node.allocated;
                }
            }
        }
        let mut rows: Vec<_> = rows.into_values().collect();
        rows.sort_by_key(|(_, row)| Reverse(row.instructions));
        rows
    }

    /// The user's lines with the most instructions, counting library code inlined there.
    fn hottest_lines(&self) -> Vec<(String, u64)> {
        let sources = &self.debug.sources;
        let mut lines = HashMap::new();
        for (address, &count) in (0..).zip(&self.executed).filter(|(_, count)| **count > 0) {
            if let Some(blame) = self.debug.blame([address]) {
                *lines.entry((blame.span.file, sources.line_number(blame.span))).or_default() +=
                    count;
            }
        }
        let mut lines: Vec<_> = lines.into_iter().collect();
        lines.sort_by_key(|&((file, line), count)| (Reverse(count), file.0, line));
        let name = |((file, line), count)| (source_line(sources, file, line), count);
        lines.into_iter().take(HOTTEST).map(name).collect()
    }
}

impl Display for Profile<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let rows = self.rows();
        let total: u64 = rows.iter().map(|(_, row)| row.instructions).sum();
        let share =
            |part: u64, whole: u64| format!("{:.1}%", part as f64 * 100.0 / whole.max(1) as f64);
        writeln!(
            out,
            "{total} instructions in {:.3} s of virtual time\n",
            self.microseconds as f64 / 1e6
        )?;
        writeln!(
            out,
            "instructions   alone  with callees       calls  bytes allocated  procedure"
        )?;
        for (procedure, row) in rows {
            let (alone, all) = (share(row.instructions, total), share(row.with_callees, total));
            let Row { instructions, calls, allocated, .. } = row;
            let place = self.debug.sources.locate(procedure.span);
            write!(out, "{instructions:>12} {alone:>7} {all:>13} {calls:>11} {allocated:>16}")?;
            writeln!(out, "  {}  {}:{}", procedure.name, place.file, place.line)?;
        }
        writeln!(out, "\ninstructions          line")?;
        for (line, count) in self.hottest_lines() {
            writeln!(out, "{count:>12} {:>7}  {line}", share(count, total))?;
        }
        let board = &self.simulation.board;
        writeln!(out, "\n{}'s arena is {} bytes", board.name, board.arena)?;
        for (name, bytes) in [("peak stack", self.peak_stack), ("peak heap ", self.peak_heap)] {
            writeln!(
                out,
                "{name} {bytes:>10} bytes {:>7}",
                share(bytes as u64, board.arena as u64)
            )?;
        }
        Ok(())
    }
}
