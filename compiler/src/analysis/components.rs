//! The strongly connected components of a graph, by Tarjan's algorithm.

/// The components that can be reached from `roots`, each after those that it leads to.
///
/// `edges` lists each vertex's successors.
pub fn components(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    let marks = vec![Mark::Unseen; edges.len()];
    let mut search = Search { edges, marks, open: Vec::new(), found: Vec::new() };
    for root in roots {
        search.visit(root);
    }
    search.found
}

#[derive(Clone, Copy)]
enum Mark {
    Unseen,
    /// The vertex has this index in [`Search::open`].
    Open(usize),
    Done,
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    marks: Vec<Mark>,
    open: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// Gives the lowest open index that `vertex` leads to.
    fn visit(&mut self, vertex: usize) -> usize {
        let index = match self.marks[vertex] {
            Mark::Unseen => self.open.len(),
            Mark::Open(index) => return index,
            Mark::Done => return usize::MAX,
        };
        self.marks[vertex] = Mark::Open(index);
        self.open.push(vertex);
        let lowest =
            self.edges[vertex].iter().map(|&next| self.visit(next)).fold(index, usize::min);
        if lowest == index {
            let component = self.open.split_off(index);
            component.iter().for_each(|&member| self.marks[member] = Mark::Done);
            self.found.push(component);
        }
        lowest
    }
}
