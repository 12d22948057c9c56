//! `Labels`, some of whose jumps may have been folded away.

use super::{Simplifier, Use};
use crate::ir::{Block, Expr, Node, Site};

impl Simplifier<'_> {
    pub fn labels(&mut self, site: Site, blocks: Vec<Block>, body: Expr, usage: Use) -> Expr {
        let (mut body, around) = (self.expr(body, usage), self.around);
        let mut kept = Vec::new();
        for mut block in blocks {
            let loops = self.census[block.label].loops;
            let jumps = self.jumps.get(block.label.0 as usize).copied().unwrap_or(0);
            if let Node::Goto(label, arguments) = &mut body.node
                && *label == block.label
                && !loops
                && jumps == 1
            {
                let arguments = std::mem::take(arguments);
                body = self.bind_all(site, block.parameters, arguments, block.body, usage);
            } else if loops || jumps > 0 {
                self.around.in_loop |= loops;
                block.body = self.expr(block.body, usage);
                kept.push(block);
            }
        }
        self.around = around;
        if kept.is_empty() { body } else { site.node(Node::Labels(kept, Box::new(body))) }
    }
}
