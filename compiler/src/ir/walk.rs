//! Ways through an expression, and short ways to build one.

use smidge_bytecode::FaultCode;

use super::{Constant, Expr, Lambda, Node, Primitive, Program, Var};
use crate::source::Span;

/// Defines a walk once for shared and once for unique borrows.
macro_rules! walks {
    ($children:ident $tails:ident $roots:ident $iter:ident $($unique:ident)?) => {
        impl Expr {
            /// Visits the expressions directly inside this one, in the order of their code.
            #[inline(always)]
            pub fn $children<'a>(
                &'a $($unique)? self,
                mut visit: impl FnMut(&'a $($unique)? Expr),
            ) {
                match & $($unique)? self.node {
                    Node::Constant(_) | Node::Get(_) => {}
                    Node::Set(_, value) | Node::Define(_, value) => visit(value),
                    Node::If(test, yes, no) => {
                        visit(test);
                        visit(yes);
                        visit(no);
                    }
                    Node::Sequence(items)
                    | Node::Dispatch(items)
                    | Node::Primitive(_, items)
                    | Node::Goto(_, items) => for item in items { visit(item) },
                    Node::Let(bindings, body) | Node::Letrec(bindings, body) => {
                        for (_, value) in bindings { visit(value) }
                        visit(body);
                    }
                    Node::Lambda(lambda) => visit(& $($unique)? lambda.body),
                    Node::CaseLambda(clauses) => {
                        clauses.$iter().for_each(|clause| visit(& $($unique)? clause.body));
                    }
                    Node::Call(operator, arguments) => {
                        for argument in arguments { visit(argument) }
                        visit(operator);
                    }
                    Node::Labels(blocks, body) => {
                        visit(body);
                        blocks.$iter().for_each(|block| visit(& $($unique)? block.body));
                    }
                }
            }

            /// Visits the innermost expressions in tail position.
            pub fn $tails<'a>(
                &'a $($unique)? self,
                visit: &mut impl FnMut(&'a $($unique)? Expr),
            ) {
                match &self.node {
                    Node::If(..) | Node::Let(..) | Node::Letrec(..) | Node::Labels(..) => {}
                    Node::Sequence(items) if !items.is_empty() => {}
                    _ => return visit(self),
                }
                match & $($unique)? self.node {
                    Node::If(_, yes, no) => {
                        yes.$tails(visit);
                        no.$tails(visit);
                    }
                    Node::Let(_, body) | Node::Letrec(_, body) => body.$tails(visit),
                    Node::Labels(blocks, body) => {
                        body.$tails(visit);
                        blocks.$iter().for_each(|block| block.body.$tails(visit));
                    }
                    Node::Sequence(items) => {
                        items.$iter().rev().take(1).for_each(|last| last.$tails(visit));
                    }
                    _ => {}
                }
            }
        }

        impl Program {
            /// The library's values, then the body's forms.
            pub fn $roots(& $($unique)? self) -> impl Iterator<Item = & $($unique)? Expr> {
                self.library.$iter().map(|(_, value)| value).chain(self.body.$iter())
            }
        }
    };
}

walks!(children tails roots iter);
walks!(children_mut tails_mut roots_mut iter_mut mut);

impl Expr {
    pub fn boolean(truth: bool, span: Span) -> Self {
        Node::Constant(Constant::boolean(truth)).at(span)
    }

    pub fn unspecified(span: Span) -> Self {
        Node::Constant(Constant::UNSPECIFIED).at(span)
    }

    /// Visits this expression, then all that is inside it.
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children(|child| if child.is_leaf() { visit(child) } else { child.each(visit) });
    }

    /// Visits all that is inside this expression, then the expression.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.children_mut(
            |child| if child.is_leaf() { visit(child) } else { child.rewrite(visit) },
        );
        visit(self);
    }

    /// Visits each variable that is read or assigned inside, once for each time.
    pub fn mentions(&self, visit: &mut impl FnMut(Var)) {
        self.each(&mut |expr| {
            if let Node::Get(var) | Node::Set(var, _) = expr.node {
                visit(var);
            }
        });
    }

    /// Visits the variables that this very node binds.
    #[inline]
    pub fn binders(&self, visit: impl FnMut(Var)) {
        match &self.node {
            Node::Let(bindings, _) | Node::Letrec(bindings, _) => {
                bindings.iter().map(|(var, _)| *var).for_each(visit);
            }
            Node::Lambda(lambda) => lambda.variables().for_each(visit),
            Node::Labels(blocks, _) => {
                blocks.iter().flat_map(|block| &block.parameters).copied().for_each(visit);
            }
            _ => {}
        }
    }

    /// Moves the expression out, leaving one that does nothing.
    pub fn take(&mut self) -> Expr {
        let nothing = self.site().unspecified();
        std::mem::replace(self, nothing)
    }

    pub fn site(&self) -> Site {
        Site { span: self.span, inlined: self.inlined }
    }

    pub fn variable(&self) -> Option<Var> {
        if let Node::Get(var) = self.node { Some(var) } else { None }
    }

    /// The global that this `Define`s.
    pub fn defined(&self) -> Option<Var> {
        if let Node::Define(var, _) = self.node { Some(var) } else { None }
    }

    pub fn constant(&self) -> Option<&Constant> {
        if let Node::Constant(constant) = &self.node { Some(constant) } else { None }
    }

    pub fn integer(&self) -> Option<i64> {
        if let Node::Constant(Constant::Integer(value)) = self.node { Some(value) } else { None }
    }

    /// The integer constant that this is, if that is from 0 to 255.
    pub fn byte(&self) -> Option<u8> {
        self.integer()?.try_into().ok()
    }

    /// Whether this is the constant `#t` or `#f`, as `truth` says.
    pub fn is_boolean(&self, truth: bool) -> bool {
        self.constant().and_then(Constant::immediate) == Constant::boolean(truth).immediate()
    }

    pub fn lambda(&self) -> Option<&Lambda> {
        if let Node::Lambda(lambda) = &self.node { Some(lambda) } else { None }
    }

    pub fn lambda_mut(&mut self) -> Option<&mut Lambda> {
        if let Node::Lambda(lambda) = &mut self.node { Some(lambda) } else { None }
    }

    /// The variable that this calls, and the arguments.
    pub fn call(&self) -> Option<(Var, &[Expr])> {
        let Node::Call(operator, arguments) = &self.node else { return None };
        Some((operator.variable()?, arguments))
    }

    /// Whether it is arithmetic, which gives a new number.
    pub fn is_computed(&self) -> bool {
        let Node::Primitive(primitive, _) = self.node else { return false };
        primitive.is_arithmetic() && !matches!(primitive, Primitive::Compare(_))
    }

    /// What this adds to `var`, if it is such a sum.
    pub fn addend_of(&self, var: Var) -> Option<&Expr> {
        let Node::Primitive(Primitive::Add, operands) = &self.node else { return None };
        let old = operands.iter().position(|operand| operand.variable() == Some(var))?;
        operands.get(1 - old)
    }

    /// Whether it is a constant or a variable, as half of all expressions are.
    pub fn is_leaf(&self) -> bool {
        matches!(self.node, Node::Constant(_) | Node::Get(_))
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self.node, Node::Lambda(_) | Node::CaseLambda(_) | Node::Dispatch(_))
    }
}

impl Program {
    /// Visits each of [`Program::roots`], with the rest of the program at hand for new variables.
    pub fn rewrite_roots(&mut self, mut visit: impl FnMut(&mut Program, &mut Expr)) {
        let mut library = std::mem::take(&mut self.library);
        let mut body = std::mem::take(&mut self.body);
        for root in library.iter_mut().map(|(_, value)| value).chain(&mut body) {
            visit(self, root);
        }
        library.append(&mut self.library);
        (self.library, self.body) = (library, body);
    }

    /// Visits the bindings of each `Letrec` and of the library, where all procedures are.
    pub fn rewrite_groups(&mut self, mut visit: impl FnMut(&mut Program, &mut Vec<(Var, Expr)>)) {
        self.rewrite_roots(|program, root| {
            root.rewrite(&mut |expr| {
                if let Node::Letrec(bindings, _) = &mut expr.node {
                    visit(program, bindings);
                }
            });
        });
        let mut library = std::mem::take(&mut self.library);
        visit(self, &mut library);
        self.library = library;
    }

    /// Visits every expression, each after those inside it.
    pub fn rewrite(&mut self, mut visit: impl FnMut(&mut Expr)) {
        self.roots_mut().for_each(|root| root.rewrite(&mut visit));
    }
}

/// Where an expression came from; what replaces it is built there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub span: Span,
    pub inlined: Option<u32>,
}

impl Site {
    pub fn node(self, node: Node) -> Expr {
        Expr { node, span: self.span, inlined: self.inlined }
    }

    pub fn constant(self, constant: Constant) -> Expr {
        self.node(Node::Constant(constant))
    }

    pub fn unspecified(self) -> Expr {
        self.constant(Constant::UNSPECIFIED)
    }

    pub fn get(self, var: Var) -> Expr {
        self.node(Node::Get(var))
    }

    pub fn call(self, procedure: Var, arguments: Vec<Expr>) -> Expr {
        self.node(Node::Call(Box::new(self.get(procedure)), arguments))
    }

    pub fn primitive(self, primitive: Primitive, operands: impl Into<Vec<Expr>>) -> Expr {
        self.node(Node::Primitive(primitive, operands.into()))
    }

    pub fn branch(self, test: Expr, yes: Expr, no: Expr) -> Expr {
        self.node(Node::If(Box::new(test), Box::new(yes), Box::new(no)))
    }

    pub fn fail(self, code: FaultCode, value: Expr) -> Expr {
        self.primitive(Primitive::Fail, [self.constant(Constant::Integer(code.0.into())), value])
    }

    /// New pairs of `items` in front of `end`.
    pub fn list(self, items: Vec<Expr>, end: Expr) -> Expr {
        let cons = |rest, item| self.primitive(Primitive::Cons, [item, rest]);
        items.into_iter().rev().fold(end, cons)
    }

    /// `effects`, then `last`.
    pub fn sequence(self, mut effects: Vec<Expr>, last: Expr) -> Expr {
        if effects.is_empty() {
            return last;
        }
        match last.node {
            Node::Sequence(items) if !items.is_empty() => effects.extend(items),
            _ => effects.push(last),
        }
        self.node(Node::Sequence(effects))
    }

    pub fn bind(self, bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        if bindings.is_empty() { body } else { self.node(Node::Let(bindings, Box::new(body))) }
    }

    pub fn bind_procedures(self, bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        if bindings.is_empty() { body } else { self.node(Node::Letrec(bindings, Box::new(body))) }
    }
}
