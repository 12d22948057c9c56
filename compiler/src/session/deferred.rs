//! Keeps out of a small store the library code that no input has needed yet.
//!
//! `display` can print anything, but most sessions print only numbers and strings. So where the
//! library calls a large procedure that inference over all the inputs shows to be unreached, it
//! calls a global instead. The first input that can reach the call links the procedure and puts it
//! in that global.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::size;
use crate::emit::Linker;
use crate::ir::{Expr, Node, Program, Site, Var};
use crate::{Context, passes};

/// A procedure is worth a global if it and what it leads to have more bytes than about this.
const LARGE: usize = 40;

#[derive(Clone, Default)]
pub struct Deferred {
    /// The global that stands for each procedure that is not linked yet.
    stand_ins: BTreeMap<Var, Var>,
}

impl Deferred {
    /// Rewrites `piece`, the last input of the session `whole`.
    pub fn apply(
        &mut self,
        piece: &mut Program,
        whole: &Program,
        linker: &Linker,
        context: &mut Context,
    ) {
        let mut settled = whole.clone();
        passes::settle(&mut settled, context);
        let reached = passes::reached(settled);
        for (procedure, stand_in) in self.stand_ins.extract_if(.., |var, _| reached.contains(var)) {
            if linker.has_global(stand_in) {
                let site = Site { span: piece[procedure].span, inlined: None };
                piece.body.insert(0, site.node(Node::Set(stand_in, Box::new(site.get(procedure)))));
            }
        }

        let values: FxHashMap<Var, &Expr> =
            whole.library.iter().map(|(var, value)| (*var, value)).collect();
        let can_wait = |var: &Var| {
            values.get(var).is_some_and(|value| value.lambda().is_some())
                && !reached.contains(var)
                && !linker.has_procedure(*var)
                && is_large(*var, &values)
        };
        let mut library = std::mem::take(&mut piece.library);
        for (caller, value) in &mut library {
            value.rewrite(&mut |expr| {
                if let Node::Call(operator, _) = &mut expr.node
                    && let Some(callee) =
                        operator.variable().filter(|var| var != caller).filter(can_wait)
                {
                    let stand_in =
                        self.stand_ins.entry(callee).or_insert_with(|| piece.sibling(callee));
                    operator.node = Node::Get(*stand_in);
                }
            });
        }
        piece.library = library;
    }
}

fn is_large(procedure: Var, values: &FxHashMap<Var, &Expr>) -> bool {
    let (mut seen, mut pending) = (FxHashSet::from_iter([procedure]), vec![procedure]);
    let mut total = 0;
    while let Some(var) = pending.pop().filter(|_| total <= LARGE) {
        let Some(value) = values.get(&var) else { continue };
        // The smallest procedures are inlined, and take no room of their own.
        total += value.lambda().map_or(0, |lambda| size(&lambda.body).saturating_sub(4));
        value.mentions(&mut |other| pending.extend(seen.insert(other).then_some(other)));
    }
    total > LARGE
}
