//! From the lowered IR to an image and its debug file.

mod code;
mod data;
mod flow;
mod generate;
mod layout;
mod needs;
mod plan;
mod section;

use rustc_hash::FxHashMap;
use smidge_bytecode::Features;
use smidge_bytecode::image::{self, Header, SMALL_LIMIT};

use self::code::{Target, Unit};
use self::generate::Shared;
use self::layout::Layout;
use self::plan::Plan;
use self::section::Section;
use crate::debug::{DebugInfo, Global, Procedure};
use crate::ir::{Node, Primitive, Program};
use crate::{Compiled, Context, Failed};

/// The image of a whole program.
pub fn image(program: Program, context: &mut Context) -> Result<Compiled, Failed> {
    let options = context.options.clone();
    let plan = Plan::new(&program, &options);
    let mut shared = Shared::default();
    shared.data.wide = program.wide;
    let units = generate_all(&plan, &mut shared);
    if let Some(failed) = shared.errors.drain(..).map(|error| context.fail(error)).last() {
        return Err(failed);
    }
    let named = options.board.is_desktop() || asks_for_names(&program);
    let constants = section::gather(&units, &mut shared.data, named);
    let mut header = Header {
        length: 0,
        in_place: options.in_place,
        wrapping: program.wrapping,
        needs: needs::features(&units, &constants, &program, context)?,
        globals: plan.globals.len(),
        tables: needs::tables(&units, &options.board),
    };

    let start = |header: Header| {
        move |length: u32| Header { length: length as usize, ..header }.encode().len() as u32
    };
    let (small, large);
    small = Section::new(&constants, false);
    let (mut section, mut layout) = (&small, Layout::new(&units, &small, start(header)));
    if layout.length() as usize > SMALL_LIMIT && options.board.features.has(Features::LARGE) {
        header.needs = header.needs.with(Features::LARGE);
        large = Section::new(&constants, true);
        (section, layout) = (&large, Layout::new(&units, &large, start(header)));
    }
    header.length = layout.length() as usize;

    let address = |id| layout.address(Target::Item(id));
    let (constants, data) = section.finish(layout.code_end, &shared.data, address);
    let mut debug = DebugInfo::default();
    (debug.procedures, debug.data) = (procedures(&units, &layout, context), data);
    if header.length > needs::limit(&options) {
        return Err(context.fail(needs::too_large(header.length, &debug, &options)));
    }
    let mut bytes = header.encode().to_vec();
    layout.write(&mut bytes, &mut debug.points);
    bytes.extend(constants);
    image::seal(&mut bytes);

    (debug.globals, debug.locals) = (globals(&plan, context), shared.locals);
    (debug.sources, debug.inlinings) = (context.sources.clone(), program.inlinings);
    debug.tie_to(&bytes);
    Ok(Compiled { image: bytes, debug })
}

/// The code of the top level and of every procedure that it leads to.
fn generate_all(plan: &Plan, shared: &mut Shared) -> Vec<Unit> {
    let mut units = vec![generate::top_level(plan, shared)];
    let mut indices = FxHashMap::default();
    let mut user = 0;
    while user < units.len() {
        for index in 0..units[user].steps.len() {
            let step = units[user].steps[index];
            let Some(Target::Entry(var) | Target::Procedure(var)) = step.target else { continue };
            let used = *indices.entry(var).or_insert_with(|| {
                let referrer = Some((user, step.point));
                units.push(Unit { referrer, ..generate::procedure(var, plan, shared) });
                units.len() - 1
            });
            units[used].is_value |= step.target == Some(Target::Procedure(var));
        }
        user += 1;
    }
    units
}

/// Whether the program may need the name of a symbol.
fn asks_for_names(program: &Program) -> bool {
    let mut asks = false;
    for root in program.roots() {
        root.each(&mut |expr| match &expr.node {
            Node::Primitive(Primitive::SymbolName | Primitive::Symbols, _) => asks = true,
            Node::Primitive(Primitive::Write, _) => asks |= !program.prints_no_symbols,
            _ => {}
        });
    }
    asks
}

fn procedures(units: &[Unit], layout: &Layout, context: &Context) -> Vec<Procedure> {
    let describe = |(unit, extent): (&Unit, &layout::Extent)| {
        let file = context.sources.file(unit.span.file);
        Procedure {
            name: unit.name.clone(),
            library: (file.built_in && unit.procedure.is_some()).then(|| file.name.clone()),
            span: unit.span,
            addresses: extent.start..extent.end(),
            entry: extent.steps[0],
            arguments: unit
                .procedure
                .map(|(_, shape)| shape.required as u32 + u32::from(shape.rest)),
        }
    };
    units.iter().zip(&layout.extents).map(describe).collect()
}

fn globals(plan: &Plan, context: &Context) -> Vec<Global> {
    let mut globals: Vec<_> =
        plan.globals.iter().map(|(var, index)| (*index, &plan.program[*var])).collect();
    globals.sort_by_key(|(index, _)| *index);
    let describe = |(_, variable): (u32, &crate::ir::Variable)| Global {
        name: variable.name.to_string(),
        built_in: context.sources.file(variable.span.file).built_in,
    };
    globals.into_iter().map(describe).collect()
}
