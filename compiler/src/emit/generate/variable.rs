//! Binding, reading and assigning variables, and loading constants.

use smidge_bytecode::Op;
use smidge_bytecode::constant::Reference;
use smidge_bytecode::instruction::Place;

use super::Generator;
use super::builder::Fact;
use crate::debug::Local;
use crate::diagnostic::Diagnostic;
use crate::emit::code::Target;
use crate::ir::{Constant, Expr, FIELD_LIMIT, Var};

const LOADS: [Op; 5] = [Op::Local, Op::Global, Op::Load, Op::LocalFar, Op::GlobalFar];
const STORES: [Op; 5] = [Op::SetLocal, Op::SetGlobal, Op::Store, Op::SetLocalFar, Op::SetGlobalFar];

/// A slot, counted from the frame's base, or a global.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Slot(u32),
    Global(u32),
}

#[derive(Clone, Copy)]
pub struct Scope {
    local: Option<u32>,
    holders: usize,
    released: usize,
}

impl Generator<'_> {
    /// Makes `var` the name of what `acc` holds.
    pub fn bind(&mut self, var: Var) {
        if self.plan.options.optimise && !self.slotted.contains(&var) {
            return self.code.learn(Fact::Variable(var));
        }
        self.code.push();
        self.declare(var, self.code.depth - 1);
    }

    /// Makes `var` the name of a slot.
    pub fn declare(&mut self, var: Var, slot: u32) {
        self.slots.insert(var, slot);
        self.unread.insert(var, (self.plan.census[var].reads, self.loops.len()));
        self.note_holder(var);
        self.describe(var, slot, None);
    }

    /// What is in scope, to go back to with [`Generator::leave`].
    pub fn scope(&self) -> Scope {
        Scope { local: self.code.scope, holders: self.holders.len(), released: self.released.len() }
    }

    pub fn leave(&mut self, scope: Scope) {
        self.code.scope = scope.local;
        self.holders.truncate(scope.holders);
        self.released.truncate(scope.released);
    }

    /// Brings `var` into scope for the debugger.
    pub fn describe(&mut self, var: Var, slot: u32, field: Option<u32>) {
        let (program, locals) = (self.plan.program, &mut self.shared.locals);
        let outer = self.code.scope.replace(locals.len() as u32);
        let (name, boxed) = (program[var].name.to_string(), program.boxed.contains(&var));
        locals.push(Local { name, span: program[var].span, slot, field, boxed, outer });
    }

    /// Notes that one of the reads of `var` has been dealt with.
    pub fn consume(&mut self, var: Var) {
        if let Some((unread, _)) = self.unread.get_mut(&var) {
            *unread = unread.saturating_sub(1);
        }
    }

    /// What `acc` is known to be when it holds `var`.
    pub fn fact(&self, var: Var) -> Fact {
        self.slots.get(&var).map_or(Fact::Variable(var), |&slot| Fact::Slot(slot))
    }

    pub fn is_in_acc(&self, expr: &Expr) -> bool {
        expr.variable().is_some_and(|var| self.code.holds(self.fact(var)))
    }

    /// Reads `var` into `acc`.
    pub fn load(&mut self, var: Var) {
        self.consume(var);
        self.fetch(var);
    }

    /// Brings `var` into `acc` although no expression reads it here.
    pub fn fetch(&mut self, var: Var) {
        if self.code.holds(self.fact(var)) {
            return;
        }
        if self.plan.is_static(var) {
            self.code.put(Op::Constant, &[], Some(Target::Procedure(var)), 0);
        } else if let Some((closure, index)) = self.field(var) {
            self.fetch(closure);
            self.load_field(index as i32);
        } else {
            let home = self.home(var);
            self.access(home, LOADS);
        }
        self.code.learn(self.fact(var));
    }

    pub fn load_slot(&mut self, slot: u32) {
        if !self.code.holds(Fact::Slot(slot)) {
            self.access(Home::Slot(slot), LOADS);
            self.code.learn(Fact::Slot(slot));
        }
    }

    pub fn load_field(&mut self, index: i32) {
        let op = if index < Op::Field.row().count.into() { Op::Field } else { Op::FieldFar };
        self.code.step(op, &[index]);
    }

    pub fn store_at(&mut self, home: Home) {
        self.access(home, STORES);
    }

    /// Whether `expr` is a variable that a place operand can name.
    pub fn has_place(&self, expr: &Expr) -> bool {
        let Some(var) = expr.variable() else { return false };
        match self.known_home(var) {
            Some(home) => self.place_of(home).is_some(),
            None => !self.plan.is_static(var) && self.field(var).is_none(),
        }
    }

    /// The operand that names `expr`, for which [`Generator::has_place`] holds.
    pub fn place(&mut self, expr: &Expr) -> i32 {
        let var = expr.variable().expect("only variables have places");
        self.consume(var);
        let home = self.home(var);
        self.place_of(home).unwrap_or(0)
    }

    pub fn place_of(&self, home: Home) -> Option<i32> {
        let index = u8::try_from(self.index(home)).ok()?;
        let place =
            if let Home::Slot(_) = home { Place::Slot(index) } else { Place::Global(index) };
        place.to_byte().map(i32::from)
    }

    pub fn load_constant(&mut self, constant: &Constant) {
        let Some(immediate) = constant.immediate() else {
            let item = self.shared.data.constant(constant);
            return self.code.put(Op::Constant, &[], Some(Target::Item(item)), 0);
        };
        if self.code.holds(Fact::Constant(immediate)) {
            return;
        }
        match immediate {
            Reference::Special(special) => self.code.step(Op::Special, &[special as i32]),
            Reference::Integer(value) => self.load_integer(value.into()),
            Reference::Character(code @ ..256) => self.code.step(Op::Character, &[code.into()]),
            Reference::Character(code) => {
                self.load_integer(code.into());
                self.code.step(Op::IntegerToChar, &[]);
            }
            Reference::Address(_) => unreachable!("an address is not immediate"),
        }
        self.code.learn(Fact::Constant(immediate));
    }

    /// Makes the closures of procedures that may refer to each other.
    pub fn make_closures(&mut self, bindings: &[(Var, Expr)]) {
        let plan = self.plan;
        let mut patches = Vec::new();
        for (made, (var, value)) in bindings.iter().enumerate() {
            let Some(fields) = plan.fields.get(var) else { continue };
            if fields.len() > FIELD_LIMIT {
                let count = fields.len();
                let message = format!(
                    "this procedure uses {count} variables from around it; the limit is {FIELD_LIMIT}"
                );
                self.shared.errors.push(Diagnostic::error(value.span, message));
            }
            for (index, &field) in fields.iter().enumerate() {
                if index > 0 {
                    self.code.push();
                }
                if bindings[made..].iter().any(|(later, _)| *later == field) {
                    patches.push((*var, index, field));
                } else {
                    self.fetch(field);
                }
            }
            let count = fields.len() as u32;
            self.code.put(Op::Closure, &[count as i32], Some(Target::Procedure(*var)), count);
            self.bind(*var);
        }
        for (closure, index, field) in patches {
            self.fetch(closure);
            self.code.push();
            self.fetch(field);
            self.code.step(Op::SetField, &[index as i32]);
        }
    }

    fn load_integer(&mut self, value: i32) {
        let op = match u8::try_from(value) {
            Ok(byte) if byte < Op::Small.row().count => Op::Small,
            Ok(_) => Op::Byte,
            Err(_) => Op::Short,
        };
        self.code.step(op, &[value]);
    }

    pub fn field(&self, var: Var) -> Option<(Var, usize)> {
        let (closure, fields) = self.closure.as_ref()?;
        Some((*closure, *fields.get(&var)?))
    }

    pub fn known_home(&self, var: Var) -> Option<Home> {
        let global = || self.plan.globals.get(&var).copied().map(Home::Global);
        self.slots.get(&var).copied().map(Home::Slot).or_else(global)
    }

    /// Where `var` is. If it is nowhere, this attempt is void and the next gives it a slot.
    pub fn home(&mut self, var: Var) -> Home {
        self.known_home(var).unwrap_or_else(|| {
            self.slotted.insert(var);
            Home::Global(0)
        })
    }

    /// The number by which instructions name `home` here.
    pub fn index(&self, home: Home) -> u32 {
        match home {
            Home::Slot(slot) => self.code.depth - 1 - slot,
            Home::Global(index) => index,
        }
    }

    /// Uses the shortest of the instructions that reach `home`.
    fn access(&mut self, home: Home, [slot, global, place, far_slot, far_global]: [Op; 5]) {
        let index = self.index(home) as i32;
        let (near, far) =
            if let Home::Slot(_) = home { (slot, far_slot) } else { (global, far_global) };
        match self.place_of(home) {
            _ if index < near.row().count.into() => self.code.step(near, &[index]),
            Some(operand) => self.code.step(place, &[operand]),
            None => self.code.step(far, &[index]),
        }
    }
}
