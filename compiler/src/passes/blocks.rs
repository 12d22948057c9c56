//! Tidies `Labels`: a parameter that a loop never changes is bound once outside it, and a block
//! goes if it is unused, is jumped to only once, or only hands on its parameter.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Changed, retain};
use crate::analysis::Census;
use crate::ir::{Block, Expr, Label, Node, Program};

/// A `Labels` moves this many levels inwards at most, which keeps the time linear.
const NARROWING_STEPS: usize = 8;

pub fn tidy(program: &mut Program, census: &mut Census) -> Changed {
    let mut changed = false;
    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            if let Node::Labels(blocks, body) = &mut expr.node {
                changed |= dissolve(blocks, body, census, program);
                if blocks.is_empty() {
                    (*expr, changed) = (body.take(), true);
                } else {
                    changed |= hoist_invariants(narrow(expr), census, program);
                }
            }
        });
    });
    changed
}

fn dissolve(
    blocks: &mut Vec<Block>,
    body: &mut Expr,
    census: &mut Census,
    program: &mut Program,
) -> Changed {
    let stays = |block: &Block| census[block.label].count > 1 && !block.body.is_leaf();
    if blocks.iter().all(stays) {
        return false;
    }
    let order: Vec<Label> = blocks.iter().map(|block| block.label).collect();
    let unplaced = blocks.drain(..).map(|block| (block.label, block)).collect();
    let mut dissolver = Dissolver { blocks: unplaced, census, program };
    dissolver.visit(body);
    for label in order {
        if let Some(mut block) = dissolver.blocks.remove(&label) {
            dissolver.visit(&mut block.body);
            blocks.push(block);
        }
    }
    blocks.retain(|block| census[block.label].count > 0);
    true
}

struct Dissolver<'a> {
    /// The blocks that have not been placed yet.
    blocks: FxHashMap<Label, Block>,
    census: &'a mut Census,
    program: &'a mut Program,
}

impl Dissolver<'_> {
    /// Appends to `items` each block that they alone fall into. Nesting a long run of such blocks
    /// would make the passes take quadratic time.
    fn lengthen(&mut self, items: &mut Vec<Expr>) {
        let is_sequence =
            |block: &Block| matches!(&block.body.node, Node::Sequence(steps) if !steps.is_empty());
        while let Some(Node::Goto(label, arguments)) = items.last().map(|last| &last.node)
            && arguments.is_empty()
            && self.census[*label].count == 1
            && self.blocks.get(label).is_some_and(is_sequence)
            && let Some(Node::Sequence(steps)) =
                self.blocks.remove(label).map(|block| block.body.node)
        {
            items.pop();
            items.extend(steps);
        }
    }

    fn visit(&mut self, code: &mut Expr) {
        if let Node::Sequence(items) = &mut code.node {
            self.lengthen(items);
        }
        code.tails_mut(&mut |tail| {
            let site = tail.site();
            let Node::Goto(label, arguments) = &mut tail.node else { return };
            let Some(block) = self.blocks.get(label) else { return };
            let jumps = &mut self.census[*label].count;
            let hands_on = block.body.variable().is_some_and(|var| block.parameters == [var]);
            if hands_on {
                *jumps -= 1;
                *tail = arguments.remove(0);
            } else if block.parameters.is_empty() && block.body.constant().is_some() {
                *jumps -= 1;
                *tail = block.body.clone();
            } else if *jumps == 1
                && let Some(mut block) = self.blocks.remove(label)
            {
                self.visit(&mut block.body);
                let bindings = block.parameters.into_iter().zip(arguments.drain(..)).collect();
                let is_shareable = |var| self.census.is_shareable(var);
                *tail = site.bind(self.program.bind_together(bindings, is_shareable), block.body);
            }
        });
    }
}

/// Moves `labels` inwards for as long as one expression in tail position has all its jumps, so that
/// it comes to start with one. Gives it in its new place.
fn narrow(labels: &mut Expr) -> &mut Expr {
    if matches!(&labels.node, Node::Labels(_, body) if matches!(body.node, Node::Goto(..))) {
        return labels;
    }
    let site = labels.site();
    let Node::Labels(blocks, body) = labels.take().node else { unreachable!("it is a `Labels`") };
    let own: FxHashSet<Label> = blocks.iter().map(|block| block.label).collect();
    let jumps = |expr: &Expr| {
        let mut count = 0;
        expr.each(&mut |part| {
            count += u32::from(matches!(part.node, Node::Goto(to, _) if own.contains(&to)))
        });
        count
    };
    *labels = *body;
    let (all, mut place) = (jumps(labels), labels);
    for _ in 0..NARROWING_STEPS {
        let Some(index) =
            (0..2).find(|&index| tail(place, index).is_some_and(|tail| jumps(tail) == all))
        else {
            break;
        };
        place = tail(place, index).expect("it was just found");
    }
    *place = site.node(Node::Labels(blocks, Box::new(place.take())));
    place
}

/// One of the one or two expressions directly in tail position.
fn tail(expr: &mut Expr, index: usize) -> Option<&mut Expr> {
    match (&mut expr.node, index) {
        (Node::If(_, arm, _), 0) | (Node::If(_, _, arm), 1) => Some(arm),
        (Node::Let(_, body) | Node::Letrec(_, body), 0) => Some(body),
        (Node::Sequence(items), 0) => items.last_mut(),
        _ => None,
    }
}

fn hoist_invariants(labels: &mut Expr, census: &Census, program: &mut Program) -> Changed {
    let site = labels.site();
    let Node::Labels(blocks, body) = &mut labels.node else { return false };
    let Node::Goto(entry, arguments) = &mut body.node else { return false };
    let Some(index) = blocks.iter().position(|block| block.label == *entry) else { return false };
    let parameters = &blocks[index].parameters;
    let mut varies: Vec<bool> = parameters.iter().map(|&var| census[var].assigned).collect();
    if !varies.contains(&false) {
        return false;
    }
    let mut note = |expr: &Expr| {
        if let Node::Goto(label, passed) = &expr.node
            && label == entry
        {
            for ((varies, &parameter), value) in varies.iter_mut().zip(parameters).zip(passed) {
                *varies |= value.variable() != Some(parameter);
            }
        }
    };
    blocks.iter().map(|block| &block.body).chain(&*arguments).for_each(|code| code.each(&mut note));
    if !varies.contains(&false) {
        return false;
    }
    let mut bindings = Vec::new();
    for ((&parameter, argument), &varies) in parameters.iter().zip(arguments).zip(&varies) {
        let name = if varies { program.duplicate(parameter) } else { parameter };
        bindings.push((name, std::mem::replace(argument, site.get(name))));
    }
    let entry = *entry;
    retain(&mut blocks[index].parameters, &varies);
    labels.rewrite(&mut |expr| {
        if let Node::Goto(label, passed) = &mut expr.node
            && *label == entry
        {
            retain(passed, &varies);
        }
    });
    *labels = site.bind(bindings, labels.take());
    true
}
