//! What the code of every procedure needs to know of the whole program.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Options;
use crate::analysis::{Calls, Census, free_variables};
use crate::ir::{Lambda, Node, Primitive, Program, Var};
use crate::source::{FileId, Sources, Span};

pub struct Plan<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    /// The files of the built-in libraries.
    built_in: FxHashSet<FileId>,
    pub census: Census,
    pub calls: Calls,
    pub procedures: FxHashMap<Var, &'a Lambda>,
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
        options: &'a Options,
        sources: &Sources,
        mut globals: FxHashMap<Var, u32>,
    ) -> Self {
        let mut procedures = FxHashMap::default();
        let mut mentions: FxHashMap<Var, u32> = FxHashMap::default();
        program.each_binding(|var, value| match value.lambda() {
            Some(lambda) => procedures.extend([(var, lambda)]),
            None => mentions.extend([(var, 1)]),
        });
        let mut spread_span = None;
        for root in program.roots() {
            root.each(&mut |expr| match expr.node {
                Node::Get(var) | Node::Set(var, _) | Node::Define(var, _)
                    if program[var].global && !procedures.contains_key(&var) =>
                {
                    *mentions.entry(var).or_default() += 1;
                }
                Node::Primitive(Primitive::Apply, _) => {
                    spread_span = spread_span.or(Some(expr.span))
                }
                _ => {}
            });
        }
        // The lowest indices have the shortest instructions.
        let mut ranked: Vec<(Var, u32)> = mentions.into_iter().collect();
        ranked.sort_by_key(|&(var, count)| (Reverse(count), var));
        for (var, _) in ranked {
            let next = globals.len() as u32;
            globals.entry(var).or_insert(next);
        }
        let (census, fields) = (Census::of(program), free_variables(program));
        Self {
            program,
            options,
            built_in: sources.files().filter(|(_, file)| file.built_in).map(|(id, _)| id).collect(),
            calls: Calls::of(program, &census, fields.keys().copied().collect()),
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
        self.procedures.get(&var).is_some_and(fits)
    }

    pub fn is_built_in(&self, var: Var) -> bool {
        self.built_in.contains(&self.program[var].span.file)
    }

    /// Whether `var` is a procedure that needs no closure.
    pub fn is_static(&self, var: Var) -> bool {
        self.procedures.contains_key(&var) && !self.fields.contains_key(&var)
    }
}
