//! What the code of every procedure needs to know of the whole program.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Options;
use crate::analysis::{Calls, Census, free_variables};
use crate::ir::{Expr, Lambda, Node, Primitive, Program, Table, Var};
use crate::source::{FileId, Sources, Span};

pub struct Plan<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    /// The files of the built-in libraries.
    built_in: FxHashSet<FileId>,
    pub census: Census,
    pub calls: Calls,
    pub procedures: Table<&'a Lambda>,
    /// The fields of each procedure that is a closure.
    pub fields: FxHashMap<Var, Vec<Var>>,
    /// The index of each global that is not a procedure.
    pub globals: FxHashMap<Var, u32>,
    /// Stands for the procedure whose whole code is `Spread`.
    pub spread: Var,
    /// The first expression that needs that procedure.
    pub spread_span: Option<Span>,
}

impl<'a> Plan<'a> {
    /// `globals` are those that already have indices.
    pub fn new(
        program: &'a Program,
        census: Census,
        options: &'a Options,
        sources: &Sources,
        mut globals: FxHashMap<Var, u32>,
    ) -> Self {
        let mut bodies = Vec::new();
        let mut mentions = vec![0; program.variables.len()];
        let mut bind = |bindings: &'a [(Var, Expr)], mentions: &mut [u32]| {
            for (var, value) in bindings {
                match value.lambda() {
                    Some(lambda) => bodies.push((*var, lambda)),
                    None => mentions[var.0 as usize] += 1,
                }
            }
        };
        bind(&program.library, &mut mentions);
        let mut spread_span = None;
        for root in program.roots() {
            root.each(&mut |expr| match &expr.node {
                Node::Get(var) | Node::Set(var, _) | Node::Define(var, _) => {
                    mentions[var.0 as usize] += 1;
                }
                Node::Letrec(bindings, _) => bind(bindings, &mut mentions),
                Node::Labels(blocks, _) => {
                    for block in blocks.iter().filter(|block| census[block.label].loops) {
                        block.body.mentions(&mut |var| mentions[var.0 as usize] += 1);
                    }
                }
                Node::Primitive(Primitive::Apply, _) => {
                    spread_span = spread_span.or(Some(expr.span))
                }
                _ => {}
            });
        }
        let procedures: Table<&Lambda> = bodies.iter().copied().collect();
        let needs_index = |&(var, count): &(Var, u32)| {
            count > 0 && program[var].global && !procedures.contains(var)
        };
        // The lowest indices have the shortest and quickest instructions. A mention has been counted
        // once more for each loop around it.
        let mut ranked: Vec<(Var, u32)> =
            program.all_variables().zip(mentions).filter(needs_index).collect();
        ranked.sort_by_key(|&(var, count)| (Reverse(count), var));
        for (var, _) in ranked {
            let next = globals.len() as u32;
            globals.entry(var).or_insert(next);
        }
        let fields = free_variables(program, &census);
        Self {
            program,
            options,
            built_in: sources.files().filter(|(_, file)| file.built_in).map(|(id, _)| id).collect(),
            calls: Calls::of(program, &census, &bodies, fields.keys().copied().collect()),
            census,
            procedures,
            fields,
            globals,
            spread: Var(program.variables.len() as u32),
            spread_span,
        }
    }

    /// Whether `var` is a procedure that can be called directly with `count` arguments.
    pub fn takes_directly(&self, var: Var, count: usize) -> bool {
        let fits = |lambda: &&Lambda| lambda.rest.is_none() && lambda.parameters.len() == count;
        self.procedures.get(var).is_some_and(fits)
    }

    /// Whether the instructions of the part `fused` may be used.
    pub fn fuses(&self) -> bool {
        self.program.fusion.is_some()
    }

    pub fn is_built_in(&self, var: Var) -> bool {
        self.built_in.contains(&self.program[var].span.file)
    }

    /// Whether `var` is a procedure that needs no closure.
    pub fn is_static(&self, var: Var) -> bool {
        self.procedures.contains(var) && !self.fields.contains_key(&var)
    }
}
