//! Turns tail calls into jumps.
//!
//! Among procedures that are bound together, one that is only ever tail-called, and only from within
//! one other (its owner), becomes a block of that owner. The body of a `Letrec` can be an owner too.
//! An owner that is itself tail-called from within gets a block at its start.

use rustc_hash::FxHashMap;

use super::Changed;
use super::copy::{mark_inlined, mark_within};
use crate::analysis::Census;
use crate::ir::{Block, Expr, Label, Node, Program, Site, Var};

pub fn make_loops(program: &mut Program, census: &mut Census) -> Changed {
    let mut changed = false;
    if census.has_local_procedures {
        program.rewrite_roots(|program, root| {
            root.rewrite(&mut |expr| {
                if let Node::Letrec(bindings, body) = &mut expr.node {
                    changed |= convert(bindings, body, census, program);
                    if bindings.is_empty() {
                        *expr = body.take();
                    }
                }
            });
        });
    }
    let mut library = std::mem::take(&mut program.library);
    changed |= convert(&mut library, &mut Site::default().unspecified(), census, program);
    program.library = library;
    changed
}

/// The members are numbered as their bindings, and the body comes after them.
struct Group {
    /// The members that can be jumped to, and how many parameters each has.
    members: FxHashMap<Var, (usize, usize)>,
    /// The members that each one tail-calls.
    callees: Vec<Vec<usize>>,
    /// Where each is first tail-called from another.
    sites: Vec<Option<Site>>,
}

impl Group {
    fn new(bindings: &[(Var, Expr)], body: &Expr) -> Self {
        let member = |(index, (var, value)): (usize, &(Var, Expr))| {
            let lambda = value.lambda().filter(|lambda| lambda.rest.is_none())?;
            Some((*var, (index, lambda.parameters.len())))
        };
        let members = bindings.iter().enumerate().filter_map(member).collect();
        let mut group =
            Self { members, callees: Vec::new(), sites: vec![None; bindings.len() + 1] };
        let bodies = bindings.iter().map(|(_, value)| value.lambda().map(|lambda| &lambda.body));
        for (caller, code) in bodies.chain([Some(body)]).enumerate() {
            let mut callees = Vec::new();
            code.inspect(|code| {
                code.tails(&mut |tail| {
                    if let Some(callee) = group.callee(tail) {
                        callees.push(callee);
                        let site = &mut group.sites[callee];
                        *site = site.or((callee != caller).then_some(tail.site()));
                    }
                });
            });
            group.callees.push(callees);
        }
        group
    }

    fn callee(&self, expr: &Expr) -> Option<usize> {
        let (var, arguments) = expr.call()?;
        let &(index, parameters) = self.members.get(&var)?;
        (parameters == arguments.len()).then_some(index)
    }

    /// Each member's owner, which is itself if it is `pinned` or turns out to have several; and
    /// the members in an order in which jumps go forwards unless they close a loop.
    fn owners(&self, mut pinned: Vec<bool>) -> (Vec<usize>, Vec<usize>) {
        fn visit(member: usize, callees: &[Vec<usize>], seen: &mut [bool], order: &mut Vec<usize>) {
            if !std::mem::replace(&mut seen[member], true) {
                callees[member]
                    .iter()
                    .rev()
                    .for_each(|&callee| visit(callee, callees, seen, order));
                order.push(member);
            }
        }
        let (mut seen, mut order) = (vec![false; pinned.len()], Vec::new());
        for member in (0..pinned.len()).filter(|&member| pinned[member]) {
            visit(member, &self.callees, &mut seen, &mut order);
        }
        order.reverse();
        loop {
            let mut owners: Vec<Option<usize>> = vec![None; pinned.len()];
            let (mut done, mut settled) = (vec![false; pinned.len()], true);
            for &member in &order {
                let owner = owners[member].filter(|_| !pinned[member]).unwrap_or(member);
                (owners[member], done[member]) = (Some(owner), true);
                for &callee in &self.callees[member] {
                    if !pinned[callee] && *owners[callee].get_or_insert(owner) != owner {
                        pinned[callee] = true;
                        settled &= !done[callee];
                    }
                }
            }
            if settled {
                return (
                    owners.into_iter().zip(0..).map(|(owner, own)| owner.unwrap_or(own)).collect(),
                    order,
                );
            }
        }
    }
}

fn convert(
    bindings: &mut Vec<(Var, Expr)>,
    body: &mut Expr,
    census: &Census,
    program: &mut Program,
) -> Changed {
    let group = Group::new(bindings, body);
    let mut tail_calls = vec![0; bindings.len()];
    group.callees.iter().flatten().for_each(|&callee| tail_calls[callee] += 1);
    if tail_calls.iter().all(|&count| count == 0) {
        return false;
    }
    let is_pinned =
        |((var, _), count): (&(Var, Expr), u32)| count == 0 || census[*var].reads > count;
    let (owners, order) =
        group.owners(bindings.iter().zip(tail_calls).map(is_pinned).chain([true]).collect());

    let mut labels: Vec<Option<Label>> = vec![None; owners.len()];
    for &member in &order {
        let code = match bindings.get_mut(member) {
            Some((_, value)) => value.lambda_mut().map(|lambda| &mut lambda.body),
            None => Some(&mut *body),
        };
        let Some(code) = code else { continue };
        code.tails_mut(&mut |tail| {
            if let Some(callee) =
                group.callee(tail).filter(|&callee| owners[callee] == owners[member])
                && let Node::Call(_, arguments) = &mut tail.node
            {
                let label = *labels[callee].get_or_insert_with(|| program.label());
                tail.node = Node::Goto(label, std::mem::take(arguments));
            }
        });
    }

    let mut blocks: FxHashMap<usize, Vec<Block>> = FxHashMap::default();
    for &member in &order {
        let Some(label) = labels[member] else { continue };
        let (var, value) = &mut bindings[member];
        let site = value.site();
        let lambda = value.lambda_mut().expect("only procedures get labels");
        let parameters = std::mem::take(&mut lambda.parameters);
        let mut block = Block { label, parameters, body: lambda.body.take() };
        let owned = blocks.entry(owners[member]).or_default();
        if owners[member] == member {
            lambda.parameters =
                block.parameters.iter().map(|&var| program.duplicate(var)).collect();
            let start = Site { inlined: None, ..site };
            let arguments = lambda.parameters.iter().map(|&var| start.get(var)).collect();
            lambda.body = start.node(Node::Goto(label, arguments));
            owned.insert(0, block);
            continue;
        }
        match group.sites[member] {
            Some(call) if program[*var].global => {
                mark_inlined(&mut block.body, *var, call, program)
            }
            _ if owners[member] == group.callees.len() - 1 => {
                mark_within(&mut block.body, site.inlined, program)
            }
            _ => {}
        }
        owned.push(block);
    }
    for (owner, blocks) in blocks {
        let lambda = bindings.get_mut(owner).and_then(|(_, value)| value.lambda_mut());
        let code = lambda.map_or(&mut *body, |lambda| &mut lambda.body);
        *code = code.site().node(Node::Labels(blocks, Box::new(code.take())));
    }
    // Members that nothing reachable calls go too, since they may call those that became blocks.
    let mut kept = vec![false; owners.len()];
    order.into_iter().for_each(|member| kept[member] = owners[member] == member);
    super::retain(bindings, &kept);
    labels.iter().any(Option::is_some) || kept.contains(&false)
}
