//! The growing sets of values, and which code must be looked at again when one grows.

use super::value::{ORIGINS, Value};
use crate::ir::Var;

/// An index into [`Cells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(usize);

/// An index among the procedures, library values and top-level forms.
pub type UnitId = usize;

/// A place within an object.
#[derive(Clone, Copy)]
pub enum Member {
    Car,
    Cdr,
    Item,
    /// The later fields of a record all count as one.
    Field(usize),
}

const MEMBERS: usize = 12;

impl Member {
    fn index(self) -> usize {
        match self {
            Self::Car => 0,
            Self::Cdr => 1,
            Self::Item => 2,
            Self::Field(index) => index.saturating_add(3).min(MEMBERS - 1),
        }
    }
}

#[derive(Clone, Default)]
struct Entry {
    value: Value,
    /// The units that have read it, each with the number of the visit in which it did.
    readers: Vec<(UnitId, u32)>,
    /// The cells that get all that it gets.
    sinks: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub visits: u32,
    pub stale: bool,
}

pub struct Cells {
    entries: Vec<Entry>,
    variables: usize,
    hubs: [[Option<Cell>; 2]; MEMBERS],
    pub progress: Vec<Progress>,
    /// The units that were stale when they were added here.
    pub queue: Vec<UnitId>,
    /// Procedures that unknown calls may reach, and that have not been dealt with.
    pub escaping: Vec<Var>,
}

impl Cells {
    pub fn new(variables: usize, units: usize) -> Self {
        let entries = vec![Entry::default(); variables + ORIGINS as usize * MEMBERS];
        let progress = vec![Progress::default(); units];
        Self {
            entries,
            variables,
            hubs: Default::default(),
            progress,
            queue: Vec::new(),
            escaping: Vec::new(),
        }
    }

    pub fn variable(var: Var) -> Cell {
        Cell(var.0 as usize)
    }

    pub fn member(&self, origin: u32, member: Member) -> Cell {
        Cell(self.variables + origin as usize * MEMBERS + member.index())
    }

    /// A cell that gets what `member` of every group does.
    pub fn source(&mut self, member: Member) -> Cell {
        self.hub(member, true)
    }

    /// A cell that hands what it gets to `member` of every group.
    pub fn sink(&mut self, member: Member) -> Cell {
        self.hub(member, false)
    }

    /// Made only when needed, since procedures that meet in a cell escape.
    fn hub(&mut self, member: Member, gathers: bool) -> Cell {
        if let Some(hub) = self.hubs[member.index()][usize::from(gathers)] {
            return hub;
        }
        let hub = self.fresh();
        for origin in 0..ORIGINS {
            let spoke = self.member(origin, member);
            if gathers { self.connect(spoke, hub) } else { self.connect(hub, spoke) }
        }
        *self.hubs[member.index()][usize::from(gathers)].insert(hub)
    }

    pub fn fresh(&mut self) -> Cell {
        self.entries.push(Entry::default());
        Cell(self.entries.len() - 1)
    }

    pub fn peek(&self, cell: Cell) -> Value {
        self.entries[cell.0].value
    }

    pub fn read(&mut self, cell: Cell, reader: UnitId) -> Value {
        let (entry, reading) = (&mut self.entries[cell.0], (reader, self.progress[reader].visits));
        if entry.readers.last() != Some(&reading) {
            entry.readers.push(reading);
        }
        entry.value
    }

    /// Adds `value` to the cell, and says whether that grew.
    pub fn add(&mut self, cell: Cell, value: Value) -> bool {
        let entry = &mut self.entries[cell.0];
        if entry.value == value {
            return false;
        }
        let joined = entry.value.join(value, &mut self.escaping);
        if std::mem::replace(&mut entry.value, joined) == joined {
            return false;
        }
        let (readers, sinks) = (std::mem::take(&mut entry.readers), entry.sinks.clone());
        for (unit, visit) in readers {
            if self.progress[unit].visits == visit {
                self.invalidate(unit);
            }
        }
        for sink in sinks {
            self.add(sink, joined);
        }
        true
    }

    pub fn connect(&mut self, source: Cell, sink: Cell) {
        self.entries[source.0].sinks.push(sink);
        self.add(sink, self.peek(source));
    }

    /// Sees to it that `unit` is visited.
    pub fn reach(&mut self, unit: UnitId) {
        if self.progress[unit].visits == 0 {
            self.invalidate(unit);
        }
    }

    fn invalidate(&mut self, unit: UnitId) {
        if !std::mem::replace(&mut self.progress[unit].stale, true) {
            self.queue.push(unit);
        }
    }
}
