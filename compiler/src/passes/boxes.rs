//! Moves into a pair each assigned local variable whose slot may be copied: by a closure, or by a
//! continuation if the program takes any. Other assigned variables stay in their slots.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Changed;
use crate::analysis::{Census, free_variables};
use crate::ir::{Constant, Expr, Node, Primitive, Program, Var};

pub fn introduce(program: &mut Program, census: &mut Census) -> Changed {
    box_all_but(&FxHashSet::default(), program, census)
}

/// The same, but a variable that only one closure uses, such as a counter's count, gets no pair. It
/// lives in that closure's field.
pub fn introduce_sparingly(program: &mut Program, census: &mut Census) -> Changed {
    let mut search = Private { census, holders: FxHashMap::default(), loops: FxHashMap::default() };
    if !census.captures {
        for (closure, fields) in free_variables(program, census) {
            // One that does not escape may be given its variables as arguments instead.
            let holder = Some(closure).filter(|&closure| census[closure].escapes());
            for var in fields.into_iter().filter(|&var| census[var].assigned) {
                search.holders.entry(var).and_modify(|only| *only = None).or_insert(holder);
            }
        }
    }
    if search.holders.values().any(Option::is_some) {
        program.roots().for_each(|root| search.visit(root, None, 0));
    }
    let private = search.holders.into_iter().filter_map(|(var, holder)| holder.map(|_| var));
    box_all_but(&private.collect(), program, census)
}

/// Finds the variables that are used by one closure, which is made once for each binding.
struct Private<'a> {
    census: &'a Census,
    /// For each captured and assigned variable, the closure that may yet prove to be that one.
    holders: FxHashMap<Var, Option<Var>>,
    /// How many loops surround each one's binding.
    loops: FxHashMap<Var, u32>,
}

impl Private<'_> {
    fn visit(&mut self, expr: &Expr, procedure: Option<Var>, mut loops: u32) {
        expr.binders(|var| {
            self.loops.extend(self.holders.contains_key(&var).then_some((var, loops)));
        });
        match &expr.node {
            Node::Get(var) | Node::Set(var, _) => {
                if let Some(holder) = self.holders.get_mut(var) {
                    let made_in = procedure.and_then(|closure| self.loops.get(&closure));
                    holder.take_if(|holder| {
                        Some(*holder) != procedure || made_in != self.loops.get(var)
                    });
                }
            }
            Node::Letrec(bindings, body) => {
                for (closure, value) in bindings {
                    self.loops.insert(*closure, loops);
                    self.visit(value, Some(*closure), loops);
                }
                return self.visit(body, procedure, loops);
            }
            Node::Labels(blocks, _) => {
                loops += u32::from(blocks.iter().any(|block| self.census[block.label].loops));
            }
            _ => {}
        }
        expr.children(|child| self.visit(child, procedure, loops));
    }
}

fn box_all_but(private: &FxHashSet<Var>, program: &mut Program, census: &Census) -> Changed {
    let copied: Vec<Var> = if census.captures {
        program.all_variables().filter(|&var| !program[var].global).collect()
    } else {
        free_variables(program, census).into_values().flatten().collect()
    };
    let boxed: FxHashSet<Var> =
        copied.into_iter().filter(|var| census[*var].assigned && !private.contains(var)).collect();
    if !boxed.is_empty() {
        program.rewrite_roots(|program, root| {
            root.rewrite(&mut |expr| convert(expr, &boxed, program))
        });
    }
    program.boxed = boxed;
    !program.boxed.is_empty()
}

fn convert(expr: &mut Expr, boxed: &FxHashSet<Var>, program: &mut Program) {
    let site = expr.site();
    let mut parameters = |parameters: &mut dyn Iterator<Item = &mut Var>, body: &mut Expr| {
        let rename = |parameter: &mut Var| {
            let passed = program.duplicate(*parameter);
            (std::mem::replace(parameter, passed), new_box(site.get(passed)))
        };
        let bindings = parameters.filter(|var| boxed.contains(var)).map(rename).collect();
        *body = site.bind(bindings, body.take());
    };
    match &mut expr.node {
        Node::Get(var) if boxed.contains(var) => {
            *expr = site.primitive(Primitive::Car, [expr.take()]);
        }
        Node::Set(var, value) if boxed.contains(var) => {
            *expr = site.primitive(Primitive::SetCar, [site.get(*var), value.take()]);
        }
        Node::Let(bindings, _) => {
            for (_, value) in bindings.iter_mut().filter(|(var, _)| boxed.contains(var)) {
                *value = new_box(value.take());
            }
        }
        Node::Lambda(lambda) => {
            parameters(&mut lambda.parameters.iter_mut().chain(&mut lambda.rest), &mut lambda.body);
        }
        Node::Labels(blocks, _) => {
            for block in blocks {
                parameters(&mut block.parameters.iter_mut(), &mut block.body);
            }
        }
        _ => {}
    }
}

fn new_box(value: Expr) -> Expr {
    let site = value.site();
    site.primitive(Primitive::Cons, [value, site.constant(Constant::Integer(0))])
}
