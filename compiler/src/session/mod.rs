//! Compiles a REPL's inputs, each into a piece that is appended to one image.
//!
//! Nothing in the image ever moves or changes, so the heap stays valid from one input to the next.
//! The user's definitions all live in globals, where they can be replaced. A library procedure is
//! compiled once, assuming nothing of its callers, and a library value is set once.

mod deferred;
mod symbols;

use rustc_hash::FxHashSet;
use smidge_bytecode::Parts;
use smidge_bytecode::image::Header;

use self::deferred::Deferred;
use self::symbols::Symbols;
use crate::analysis::Census;
use crate::debug::DebugInfo;
use crate::emit::Linker;
use crate::ir::{Constant, Expr, Node, Program, Site, Var};
use crate::source::FileId;
use crate::{Context, Failed, basic, passes, scheme};

/// The code of one input.
#[derive(Clone, Debug)]
pub struct Increment {
    /// The address of its first byte, a multiple of four. Running from there with an empty stack
    /// leaves the last form's value in global 0, and halts.
    pub start: u32,
    /// What to append to the image.
    pub bytes: Vec<u8>,
}

/// The language of a session, and what its inputs have defined.
#[derive(Clone)]
enum Front {
    Scheme(Box<scheme::Session>),
    Basic(Box<basic::Session>),
}

/// The inputs so far. It must always be given the same [`Context`], on a stack such as
/// [`crate::on_large_stack`] gives.
#[derive(Clone)]
pub struct Session {
    front: Front,
    /// The session's variable for each of the front end's, since the passes add others between.
    variables: Vec<Var>,
    /// Every input as one normalised program, with all the library definitions that they lead to.
    whole: Program,
    /// The global that gets each input's value.
    result: Var,
    /// The library values that have been set.
    initialised: FxHashSet<Var>,
    deferred: Deferred,
    symbols: Symbols,
    linker: Linker,
}

impl Session {
    /// A session whose image has room for `globals`, the library's included, and so far only halts.
    ///
    /// # Errors
    ///
    /// If the default library cannot be read.
    pub fn new(context: &mut Context, globals: usize) -> Result<Self, Failed> {
        let front = Front::Scheme(scheme::Session::new(context)?.into());
        Ok(Self::open(front, context, globals))
    }

    /// The same, for inputs in BASIC.
    pub fn basic(context: &Context, globals: usize) -> Self {
        Self::open(Front::Basic(Box::default()), context, globals)
    }

    fn open(front: Front, context: &Context, globals: usize) -> Self {
        let wrapping = matches!(front, Front::Basic(_));
        let board = &context.options.board;
        let unused = if board.is_desktop() { Parts::NONE } else { Parts::LARGE.with(Parts::WIDE) };
        let parts = board.parts().without(if wrapping { unused.with(Parts::WIDE) } else { unused });
        let tables = board.tables(board.own_registers.len() as u8, board.own_services.len() as u8);
        let tables = tables.unwrap_or_default();
        let header = Header { in_place: true, wrapping, globals, tables, ..Header::default() };
        let mut whole = Program { wrapping, ..Program::default() };
        let result = whole.variable("(result)", Site::default().span, true);
        Self {
            front,
            variables: Vec::new(),
            whole,
            result,
            initialised: FxHashSet::default(),
            deferred: Deferred::default(),
            symbols: Symbols::default(),
            linker: Linker::open(header, parts, result),
        }
    }

    /// Compiles the forms in `file` as the next input.
    ///
    /// # Errors
    ///
    /// If it has errors or does not fit; the session is then as it was.
    pub fn add(&mut self, context: &mut Context, file: FileId) -> Result<Increment, Failed> {
        let start = self.image().len();
        let mut next = self.clone();
        next.compile(context, file)?;
        *self = next;
        Ok(Increment { start: start as u32, bytes: self.image()[start..].to_vec() })
    }

    /// The image so far. Its header covers only the part that was there before the first input.
    pub fn image(&self) -> &[u8] {
        &self.linker.compiled.image
    }

    /// What the tools know of the image so far.
    pub fn debug(&self) -> &DebugInfo {
        &self.linker.compiled.debug
    }

    /// The names that an input can use, in order.
    pub fn names(&self) -> Vec<String> {
        match &self.front {
            Front::Scheme(front) => front.names(),
            Front::Basic(front) => front.names(),
        }
    }

    fn compile(&mut self, context: &mut Context, file: FileId) -> Result<(), Failed> {
        let input = match &mut self.front {
            Front::Scheme(front) => front.expand(context, file)?,
            Front::Basic(front) => front.expand(context, file)?,
        };
        let forms = self.adopt(input);
        let defined: Vec<Option<Var>> = forms.iter().map(Expr::defined).collect();
        let mut earlier =
            std::mem::replace(&mut self.whole.body, forms.into_iter().map(assignment).collect());
        passes::normalise(&mut self.whole, context)?;
        let mut forms = std::mem::take(&mut self.whole.body);
        earlier.extend(forms.iter().cloned().zip(defined).map(definition));
        self.whole.body = earlier;

        let last = forms.pop().unwrap_or_else(|| Site::default().unspecified());
        forms.push(last.site().node(Node::Set(self.result, Box::new(last))));
        let mut piece = Program { body: forms, ..self.whole.clone() };
        if !context.options.board.is_desktop() {
            self.deferred.apply(&mut piece, &self.whole, &self.linker, context);
        }
        let interner = self.symbols.interner(&self.whole);
        self.initialise(&mut piece, interner, context);
        if let Some(interner) = interner {
            symbols::make_new(&mut piece, interner, self.debug(), |var| {
                self.linker.has_procedure(var)
            });
        }
        let globals = piece.all_variables().filter(|&var| piece[var].global);
        piece.shared = globals.collect();
        self.whole.variables.clone_from(&piece.variables);

        piece.inlinings.clone_from(&self.debug().inlinings);
        let census = passes::lower(&mut piece, context);
        self.symbols.note(&piece);
        self.linker.add(piece, census, context)
    }

    /// Takes over the variables and library definitions of `input`, and gives its forms.
    fn adopt(&mut self, mut input: Program) -> Vec<Expr> {
        for variable in input.variables.split_off(self.variables.len()) {
            self.variables.push(self.whole.variable(variable.name, variable.span, variable.global));
        }
        let own = |var: Var| self.variables[var.0 as usize];
        input.roots_mut().for_each(|root| passes::rename(root, &own, &|label| label));
        self.whole.library.extend(input.library.into_iter().map(|(var, value)| (own(var), value)));
        (self.whole.arithmetic, self.whole.wide) = (input.arithmetic.map(own), input.wide);
        self.whole.long = input.long;
        self.whole.labels = input.labels;
        input.body
    }

    /// Makes globals of the library values that `piece` mentions, and has it set the new ones. The
    /// procedure `kept` stays in the library even if nothing mentions it yet.
    fn initialise(&mut self, piece: &mut Program, kept: Option<Var>, context: &mut Context) {
        let census = Census::of(piece);
        // A hook starts as a special value, and what sets it may not have been linked yet.
        let is_fixed = |var: Var, value: &Expr| match value.constant() {
            Some(Constant::Special(_)) | None => value.is_procedure(),
            Some(_) => !census[var].assigned,
        };
        piece.library.retain(|(var, _)| !self.initialised.contains(var));
        piece.shared.insert(self.result);
        piece.body.splice(..0, kept.map(|var| Site::default().get(var)));
        passes::settle(piece, context);
        let values = piece.library.extract_if(.., |(var, value)| !is_fixed(*var, value));
        let assignments = values.map(|(var, value)| {
            self.initialised.insert(var);
            value.site().node(Node::Set(var, Box::new(value)))
        });
        piece.body.splice(..0, assignments.collect::<Vec<_>>());
    }
}

/// A definition as an assignment, which is all that it is to the code: a later one may replace it.
fn assignment(form: Expr) -> Expr {
    let site = form.site();
    site.node(match form.node {
        Node::Define(var, value) => Node::Set(var, value),
        other => other,
    })
}

/// Undoes [`assignment`], so that inference knows that the global is not read before it is set.
fn definition((form, defined): (Expr, Option<Var>)) -> Expr {
    let site = form.site();
    site.node(match form.node {
        Node::Set(var, value) if defined.is_some() => Node::Define(var, value),
        other => other,
    })
}
