//! Finds what values each expression may have, and folds the program accordingly.
//!
//! It starts from nothing: no code is reached and no variable has a value until shown otherwise. So
//! a hook that only unreachable code sets stays false, and a printer that only such a test leads to
//! is never reached. A procedure's parameters have one set of values for all its calls.
//!
//! Procedures, library values and top-level forms are units, each visited again whenever something
//! that it read grows. When nothing does, a last visit rewrites them.

mod board;
mod call;
mod cells;
mod expression;
mod narrow;
mod primitive;
mod sharpen;
mod units;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::call::Unknown;
use self::cells::{Cell, Cells, UnitId};
use self::units::{Unit, Units};
use self::value::Value;
use super::{Changed, DEEPEST};
use crate::analysis::Census;
use crate::ir::{Kinds, Node, Program, Site, Var};

pub fn infer(program: &mut Program, census: &mut Census) -> Changed {
    analyse(program, census).rewrite();
    true
}

/// The procedures that a settled program may call, and the library values that it may read.
pub fn reached(mut program: Program) -> FxHashSet<Var> {
    let census = Census::of(&program);
    let inference = analyse(&mut program, &census);
    inference.program.all_variables().filter(|&var| inference.is_reached(var)).collect()
}

fn analyse<'a>(program: &'a mut Program, census: &'a Census) -> Inference<'a> {
    let units = Units::take_from(program, census);
    let mut cells = Cells::new(program.variables.len(), units.list.len());
    let results = units.list.iter().map(|_| cells.fresh()).collect();
    let (faults, continued) = (cells.fresh(), cells.fresh());
    let mut inference = Inference {
        narrowed: vec![(usize::MAX, Kinds::ALL); program.variables.len()],
        blocks: vec![Target::default(); program.labels as usize],
        program,
        census,
        units,
        cells,
        results,
        faults,
        continued,
        unknown: Unknown::default(),
        origins: FxHashMap::default(),
        constants: FxHashMap::default(),
        current: 0,
        depth: 0,
        floor: 0,
        rewriting: false,
        prints_symbols: false,
    };
    inference.solve();
    inference
}

/// A block of the `Labels` being visited.
#[derive(Clone, Default)]
struct Target {
    parameters: SmallVec<[Var; 4]>,
    reached: bool,
    stale: bool,
}

struct Inference<'a> {
    program: &'a mut Program,
    census: &'a Census,
    units: Units,
    cells: Cells,
    /// What each unit gives.
    results: Vec<Cell>,
    /// What the fault handler may be given.
    faults: Cell,
    /// What a `Capture` may give when it returns again.
    continued: Cell,
    unknown: Unknown,
    /// By label.
    blocks: Vec<Target>,
    /// The group of the objects that each place makes.
    origins: FxHashMap<Site, u32>,
    /// The value of each compound constant, by its address.
    constants: FxHashMap<usize, Value>,
    /// For each variable: the unit whose tests have narrowed it, and to what.
    narrowed: Vec<(UnitId, Kinds)>,
    current: UnitId,
    /// How many expressions are being visited, in all the units together.
    depth: u32,
    /// How many of them are outside the current unit.
    floor: u32,
    rewriting: bool,
    prints_symbols: bool,
}

impl Inference<'_> {
    fn solve(&mut self) {
        for var in self.program.all_variables() {
            if self.program[var].global && !self.units.defined[var.0 as usize] {
                self.cells.add(Cells::variable(var), Value::of(Kinds::UNSPECIFIED));
            }
        }
        for unit in self.units.forms.clone() {
            self.demand(unit);
        }
        loop {
            self.release_escaping();
            let stale = std::mem::take(&mut self.cells.queue);
            if stale.is_empty() {
                break;
            }
            stale.into_iter().for_each(|unit| self.refresh(unit));
        }
    }

    /// Brings what `unit` gives up to date, as far as can be done now.
    #[inline]
    fn demand(&mut self, unit: UnitId) {
        self.cells.reach(unit);
        if self.floor < DEEPEST {
            self.refresh(unit);
        }
    }

    /// Visits a unit for as long as it is stale, unless a visit is under way.
    fn refresh(&mut self, unit: UnitId) {
        while self.cells.progress[unit].stale && self.units.list[unit].code.is_some() {
            self.visit(unit);
        }
    }

    fn visit(&mut self, unit: UnitId) {
        let Some(mut code) = self.units.list[unit].code.take() else { return };
        let progress = &mut self.cells.progress[unit];
        (progress.visits, progress.stale) = (progress.visits + 1, false);
        let caller = std::mem::replace(&mut self.current, unit);
        let floor = std::mem::replace(&mut self.floor, self.depth);
        let value = self.expr(&mut code);
        (self.current, self.floor) = (caller, floor);
        let Unit { var, parameters, .. } = &self.units.list[unit];
        let global = var.filter(|_| parameters.is_none());
        self.cells.add(global.map_or(self.results[unit], Cells::variable), value);
        self.units.list[unit].code = Some(code);
    }

    fn is_reached(&self, var: Var) -> bool {
        self.units.by_variable.get(var).is_some_and(|&unit| self.cells.progress[unit].visits > 0)
    }

    fn rewrite(mut self) {
        let variables = self.program.all_variables();
        let kinds = variables.map(|var| self.cells.peek(Cells::variable(var)).kinds);
        self.program.kinds =
            kinds.map(|kinds| if kinds == Kinds::NONE { Kinds::ALL } else { kinds }).collect();
        self.rewriting = true;
        for unit in 0..self.units.list.len() {
            match self.cells.progress[unit].visits {
                0 => self.units.list[unit].code = None,
                _ => self.visit(unit),
            }
        }
        self.program.arithmetic = self.program.arithmetic.filter(|&var| self.is_reached(var));
        self.program.prints_no_symbols = !self.prints_symbols;
        let unreached: FxHashSet<Var> = self
            .census
            .clauses
            .values()
            .flatten()
            .copied()
            .filter(|&clause| !self.is_reached(clause))
            .collect();
        let Self { program, units, .. } = self;
        units.put_back(program);
        if !unreached.is_empty() {
            program.rewrite(|expr| {
                if let Node::Dispatch(clauses) = &mut expr.node {
                    clauses.retain(|clause| {
                        clause.variable().is_none_or(|var| !unreached.contains(&var))
                    });
                }
            });
        }
    }
}
