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
    /// Most cells have one reader at a time, and no sinks.
    latest: Reading,
    others: Option<Box<Others>>,
}

/// A unit, and the number of the visit in which it read a cell. Visit 0 stands for no reading.
#[derive(Clone, Copy, Default)]
struct Reading {
    unit: u32,
    visit: u32,
}

#[derive(Clone, Default)]
struct Others {
    readers: Vec<Reading>,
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
        let fixed = variables + ORIGINS as usize * MEMBERS;
        // Each unit's result will have a cell, and a few others are made as they are needed.
        let mut entries = Vec::with_capacity(fixed + units + 64);
        entries.resize_with(fixed, Entry::default);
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

    #[inline]
    pub fn read(&mut self, cell: Cell, reader: UnitId) -> Value {
        let reading = Reading { unit: reader as u32, visit: self.progress[reader].visits };
        let entry = &mut self.entries[cell.0];
        let earlier = std::mem::replace(&mut entry.latest, reading);
        if earlier.visit > 0 && earlier.unit != reading.unit {
            entry.others.get_or_insert_default().readers.push(earlier);
        }
        entry.value
    }

    /// Adds `value` to the cell, and says whether that grew.
    #[inline]
    pub fn add(&mut self, cell: Cell, value: Value) -> bool {
        !self.entries[cell.0].value.includes(&value) && self.widen(cell, value)
    }

    fn widen(&mut self, cell: Cell, value: Value) -> bool {
        let entry = &mut self.entries[cell.0];
        let joined = entry.value.join(value, &mut self.escaping);
        if std::mem::replace(&mut entry.value, joined) == joined {
            return false;
        }
        let latest = std::mem::take(&mut entry.latest);
        let Others { readers, sinks } = match &mut entry.others {
            Some(all) => {
                Others { readers: std::mem::take(&mut all.readers), sinks: all.sinks.clone() }
            }
            None => Others::default(),
        };
        for Reading { unit, visit } in readers.into_iter().chain([latest]) {
            if visit > 0 && self.progress[unit as usize].visits == visit {
                self.invalidate(unit as usize);
            }
        }
        for sink in sinks {
            self.add(sink, joined);
        }
        true
    }

    pub fn connect(&mut self, source: Cell, sink: Cell) {
        self.entries[source.0].others.get_or_insert_default().sinks.push(sink);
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
