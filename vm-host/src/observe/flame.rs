//! The tree of calls and its flame graph. A recursive call goes back to the procedure's outer node,
//! so the tree stays as shallow as the program is small, however deep it recurses.

use std::collections::HashMap;
use std::io;
use std::ops::{Index, IndexMut};

use inferno::flamegraph::{self, Options};
use smidge_compiler::debug::Procedure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

/// A procedure as reached by one path, and what it spent there itself.
#[derive(Debug)]
pub struct Node<'a> {
    pub procedure: &'a Procedure,
    parent: Option<NodeId>,
    pub instructions: u64,
    pub calls: u64,
    pub allocated: u64,
}

#[derive(Debug, Default)]
pub struct CallTree<'a> {
    nodes: Vec<Node<'a>>,
    /// The node that a call from a node leads to, by the callee's entry.
    edges: HashMap<(Option<NodeId>, u32), NodeId>,
}

impl<'a> CallTree<'a> {
    /// The node of `procedure` when called from `parent`.
    pub fn child(&mut self, parent: Option<NodeId>, procedure: &'a Procedure) -> NodeId {
        if let Some(&known) = self.edges.get(&(parent, procedure.entry)) {
            return known;
        }
        let is_same = |&node: &NodeId| self[node].procedure.entry == procedure.entry;
        let outer = parent.and_then(|parent| self.path(parent).find(is_same));
        let node = outer.unwrap_or_else(|| {
            self.nodes.push(Node { procedure, parent, instructions: 0, calls: 0, allocated: 0 });
            NodeId(self.nodes.len() - 1)
        });
        self.edges.insert((parent, procedure.entry), node);
        node
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// `node` and those above it.
    pub fn path(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&inner| self[inner].parent)
    }

    pub fn flame_graph(&self, title: &str) -> io::Result<Vec<u8>> {
        let line = |node| {
            let mut names: Vec<_> =
                self.path(node).map(|one| plain(&self[one].procedure.name)).collect();
            names.reverse();
            format!("{} {}", names.join(";"), self[node].instructions)
        };
        let lines: Vec<_> =
            self.nodes().filter(|&node| self[node].instructions > 0).map(line).collect();
        let mut options = Options::default();
        options.title = plain(title);
        options.count_name = "instructions".into();
        options.name_type = "Procedure:".into();
        options.deterministic = true;
        let mut svg = Vec::new();
        flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut svg)?;
        Ok(svg)
    }
}

/// `name` without what separates frames and counts in inferno's input, or cannot stand in XML.
/// Inferno escapes the rest.
fn plain(name: &str) -> String {
    let name = name.replace(
        |one: char| one == ';' || one.is_control() || matches!(one, '\u{fffe}' | '\u{ffff}'),
        "_",
    );
    name.replace(' ', "\u{a0}")
}

impl<'a> Index<NodeId> for CallTree<'a> {
    type Output = Node<'a>;

    fn index(&self, node: NodeId) -> &Node<'a> {
        &self.nodes[node.0]
    }
}

impl IndexMut<NodeId> for CallTree<'_> {
    fn index_mut(&mut self, node: NodeId) -> &mut Self::Output {
        &mut self.nodes[node.0]
    }
}
