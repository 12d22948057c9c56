//! Puts an image together: in one piece for a whole program, or a piece at a time for a session.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smidge_bytecode::image::{self, Header, SMALL_LIMIT};
use smidge_bytecode::{Features, Op, Parts};

use super::code::{Target, Unit};
use super::generate::{self, Shared};
use super::layout::Layout;
use super::needs;
use super::plan::Plan;
use super::section::{self, Section};
use crate::analysis::Census;
use crate::debug::{Datum, Global, Procedure};
use crate::diagnostic::Diagnostic;
use crate::ir::{Node, Primitive, Program, Table, Var};
use crate::{Compiled, Context, Failed};

/// A session's pieces start at multiples of this, since flash is written a word at a time.
const ALIGNMENT: usize = 4;

/// An image under construction. After an error it is of no further use.
#[derive(Clone, Default)]
pub struct Linker {
    pub compiled: Compiled,
    /// The header, if it was written before the code.
    header: Option<Header>,
    /// The parts that the image needs, but for `large`, which the layout decides.
    parts: Parts,
    shared: Shared,
    /// The addresses of the constants and shared procedures of earlier pieces.
    placed: FxHashMap<Target, u32>,
    globals: FxHashMap<Var, u32>,
}

impl Linker {
    /// An image that does nothing, to which pieces that need `parts` can be added. `first` is to
    /// be global 0.
    pub fn open(mut header: Header, parts: Parts, first: Var) -> Self {
        // The header's own length is a single byte either way.
        header.needs = parts.features();
        header.length = (header.encode_for(parts).len() + 1).next_multiple_of(ALIGNMENT);
        let mut linker = Self { header: Some(header), ..Self::default() };
        linker.globals.insert(first, 0);
        let Compiled { image, debug } = &mut linker.compiled;
        image.extend(header.encode_for(parts));
        image.resize(header.length, Op::Halt.first());
        image::seal(image);
        debug.tie_to(image);
        linker
    }

    pub fn has_procedure(&self, var: Var) -> bool {
        self.placed.contains_key(&Target::Entry(var))
    }

    pub fn has_global(&self, var: Var) -> bool {
        self.globals.contains_key(&var)
    }

    /// Adds the code of `program`, its top level first.
    pub fn add(
        &mut self,
        program: Program,
        census: Census,
        context: &mut Context,
    ) -> Result<(), Failed> {
        let options = context.options.clone();
        let plan = Plan::new(
            &program,
            census,
            &options,
            &context.sources,
            std::mem::take(&mut self.globals),
        );
        self.shared.data.wide = program.wide;
        self.shared.locals = std::mem::take(&mut self.compiled.debug.locals);
        let units = self.generate(&plan);
        self.compiled.debug.locals = std::mem::take(&mut self.shared.locals);
        if let Some(failed) = self.shared.errors.drain(..).map(|error| context.fail(error)).last() {
            return Err(failed);
        }
        let named = options.board.is_desktop() || asks_for_names(&program);
        let constants = section::gather(&units, &mut self.shared.data, named, &self.placed);
        self.parts = needs::parts(&units, &constants, &program, context)?;
        let needed = Header {
            length: 0,
            in_place: options.in_place,
            wrapping: program.wrapping,
            needs: self.parts.features(),
            globals: plan.globals.len(),
            tables: needs::tables(&units, &options.board),
        };
        let mut header = self.header.unwrap_or(needed);
        if needed.globals > header.globals {
            let message = format!("the session has room for only {} globals", header.globals);
            return Err(context.fail(Diagnostic::error(None, message)));
        }

        let earlier = std::mem::take(&mut self.placed);
        let mut section = Section::new(&constants, header.needs.has(Features::LARGE));
        let may_grow = options.board.features.has(Features::LARGE) && self.header.is_none();
        // Each step takes a byte at least, so a long program need not be tried as a small one.
        let steps: usize = units.iter().map(|unit| unit.steps.len()).sum();
        let small = (!may_grow || steps <= SMALL_LIMIT)
            .then(|| self.lay_out(&units, &section, &earlier, header))
            .filter(|layout| !may_grow || layout.length() as usize <= SMALL_LIMIT);
        let layout = match small {
            Some(layout) => layout,
            None => {
                header.needs = header.needs.with(Features::LARGE);
                section = Section::new(&constants, true);
                self.lay_out(&units, &section, &earlier, header)
            }
        };
        header.length = layout.length() as usize;
        self.write(&units, &section, &layout, header, context)?;

        if self.header.is_some() {
            let procedures = units.iter().filter_map(|unit| unit.procedure).map(|(var, _)| var);
            let procedures = procedures.filter(|var| program.shared.contains(var));
            let targets = procedures.flat_map(|var| [Target::Entry(var), Target::Procedure(var)]);
            let targets = targets.chain(constants.iter().map(|entry| Target::Item(entry.id)));
            self.placed = targets.map(|target| (target, layout.address(target))).collect();
            self.placed.extend(earlier);
        }
        let Compiled { image, debug } = &mut self.compiled;
        debug.globals = globals(&plan);
        self.globals = plan.globals;
        (debug.sources, debug.inlinings) = (context.sources.clone(), program.inlinings);
        debug.tie_to(image);
        Ok(())
    }

    /// The code of the top level and of every new procedure that it leads to.
    fn generate(&mut self, plan: &Plan) -> Vec<Unit> {
        let mut units = vec![generate::top_level(plan, &mut self.shared)];
        let mut indices = Table::default();
        let mut user = 0;
        while user < units.len() {
            for index in 0..units[user].steps.len() {
                let target = units[user].steps[index].target;
                let Some(Target::Entry(var) | Target::Procedure(var)) = target else {
                    continue;
                };
                if self.has_procedure(var) {
                    continue;
                }
                let used = indices.get(var).copied().unwrap_or_else(|| {
                    indices.insert(var, units.len());
                    let referrer = Some((user, units[user].steps[index].point));
                    units.push(Unit {
                        referrer,
                        ..generate::procedure(var, plan, &mut self.shared)
                    });
                    units.len() - 1
                });
                units[used].is_value |=
                    target == Some(Target::Procedure(var)) || plan.program.shared.contains(&var);
            }
            user += 1;
        }
        units
    }

    fn lay_out<'a>(
        &self,
        units: &'a [Unit],
        section: &'a Section,
        earlier: &'a FxHashMap<Target, u32>,
        header: Header,
    ) -> Layout<'a> {
        Layout::new(units, section, earlier, |length| match self.header {
            Some(_) => self.compiled.image.len() as u32,
            None => encode(Header { length: length as usize, ..header }, self.parts).len() as u32,
        })
    }

    fn write(
        &mut self,
        units: &[Unit],
        section: &Section,
        layout: &Layout,
        header: Header,
        context: &mut Context,
    ) -> Result<(), Failed> {
        let Compiled { image, debug } = &mut self.compiled;
        let address = |id| layout.address(Target::Item(id));
        let (constants, data) = section.finish(layout.code_end(), &self.shared.data, address);
        let first = debug.procedures.len() as u32;
        debug
            .data
            .extend(data.into_iter().map(|datum| Datum { user: first + datum.user, ..datum }));
        let described = units.iter().zip(layout.extents());
        debug.procedures.extend(described.map(|(unit, extent)| describe(unit, extent, context)));
        needs::room(header, debug, context).map_err(|error| context.fail(error))?;

        if self.header.is_none() {
            image.extend(encode(header, self.parts));
        }
        layout.write(image, &mut debug.points);
        image.extend(constants);
        match self.header {
            Some(_) => image.resize(image.len().next_multiple_of(ALIGNMENT), Op::Halt.first()),
            None => image::seal(image),
        }
        Ok(())
    }
}

/// The bytes of `header`, for an image that needs `parts` as well as the header's features.
fn encode(header: Header, parts: Parts) -> Vec<u8> {
    header.encode_for(parts.with(Parts::exactly(header.needs))).to_vec()
}

/// Whether the program may need the name of a symbol.
fn asks_for_names(program: &Program) -> bool {
    let mut asks = !program.is_whole();
    for root in program.roots() {
        root.each(&mut |expr| match &expr.node {
            Node::Primitive(Primitive::SymbolName | Primitive::Symbols, _) => asks = true,
            Node::Primitive(Primitive::Write, _) => asks |= !program.prints_no_symbols,
            _ => {}
        });
    }
    asks
}

fn describe(unit: &Unit, (addresses, entry): (Range<u32>, u32), context: &Context) -> Procedure {
    let file = context.sources.file(unit.span.file);
    Procedure {
        name: unit.name.clone(),
        library: (file.built_in && unit.procedure.is_some()).then(|| file.name.clone()),
        span: unit.span,
        addresses,
        entry,
        arguments: unit.procedure.map(|(_, shape)| shape.required as u32 + u32::from(shape.rest)),
    }
}

fn globals(plan: &Plan) -> Vec<Global> {
    let mut variables: Vec<Var> = plan.globals.keys().copied().collect();
    variables.sort_by_key(|var| plan.globals[var]);
    let describe = |var: Var| Global {
        name: plan.program[var].name.to_string(),
        built_in: plan.is_built_in(var),
    };
    variables.into_iter().map(describe).collect()
}
