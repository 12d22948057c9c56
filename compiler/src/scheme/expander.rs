//! Turns an expression into IR: macros are expanded, names resolved and special forms dispatched.

use rustc_hash::FxHashSet;

use super::effort::Work;
use super::forms::{Form, Use};
use super::limits;
use super::scope::{Binding, Export, Owner, ScopeId};
use super::survey::Notes;
use super::syntax::{Datum, Identifier, Syntax};
use super::unbound::Unbound;
use super::world::{Dialect, Global, World};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node, Program, Var};
use crate::source::Span;
use crate::{Context, Failed};

/// A failure's reason is among the context's diagnostics.
pub type Result<T> = std::result::Result<T, Failed>;

/// One use of a macro.
#[derive(Clone, Debug)]
pub struct Step {
    /// The use.
    pub before: Syntax,
    /// What the macro made of it.
    pub after: Syntax,
}

/// The state of one run over a program, or over one input of a session.
pub struct Expander<'a> {
    /// Options, sources and diagnostics.
    pub context: &'a mut Context,
    /// The program so far.
    pub program: &'a mut Program,
    /// Scopes, macros and libraries.
    pub world: &'a mut World,
    /// The uses of names that have no binding.
    pub unbound: Vec<Unbound>,
    /// The globals that stand in for imported variables that the program assigns.
    pub stand_ins: Vec<Var>,
    /// The variables that a `set!` so far assigns.
    pub assigned: FxHashSet<Var>,
    /// Whether an unbound name is looked up in the interaction environment when it is reached.
    pub late_binding: bool,
    /// Whether the program has used a variable among the everyday names.
    pub uses_everyday: bool,
    /// The macro uses in the user's files, if they are wanted.
    pub steps: Option<Vec<Step>>,
    /// Where names stand in the user's files, if that is wanted.
    pub notes: Option<Notes>,
    /// What the top-level form in hand has taken.
    pub work: Work,
    /// How deep the form in hand is.
    pub depth: u32,
}

/// What a form turns out to be, once it is no macro use.
pub enum Head {
    /// A special form.
    Form(Form),
    /// A call of a primitive or SVC.
    Operation(usize),
    /// Anything else.
    Other,
}

impl<'a> Expander<'a> {
    /// An expander that goes on from `world`, which may be new.
    pub fn new(context: &'a mut Context, program: &'a mut Program, world: &'a mut World) -> Self {
        let mut expander = Self {
            context,
            program,
            world,
            unbound: Vec::new(),
            stand_ins: Vec::new(),
            assigned: FxHashSet::default(),
            late_binding: false,
            uses_everyday: false,
            steps: None,
            notes: None,
            work: Work::default(),
            depth: 0,
        };
        if expander.world.operations.is_empty() {
            expander.install_core();
        }
        expander
    }

    /// Fails with an error at `span`.
    pub fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Result<T> {
        self.refuse(Diagnostic::error(span, message))
    }

    /// Fails with `error`.
    pub fn refuse<T>(&mut self, error: Diagnostic) -> Result<T> {
        Err(self.context.fail(error))
    }

    /// Whether `span` is in one of Smidge's own files.
    pub fn is_built_in(&self, span: Span) -> bool {
        self.context.sources.file(span.file).built_in
    }

    /// A fresh alias of one of the core's names.
    pub fn core(&mut self, name: &str, span: Span) -> Syntax {
        Syntax::name(self.world.names.intern(name).alias(ScopeId::CORE), span)
    }

    /// Binds `name` in `scope` to a new local variable.
    pub fn bind_local(&mut self, name: &Identifier, span: Span, scope: ScopeId) -> Var {
        self.note(name, span, scope);
        let var = self.program.variable(name.text().clone(), span, false);
        self.world.scopes.bindings(scope).insert(name.clone(), Binding::Variable(var));
        var
    }

    /// Binds a name of a top level to a new global.
    pub fn bind_global(&mut self, Export { scope, name }: Export, span: Span) -> Var {
        self.note(&name, span, scope);
        let var = self.program.variable(name.text().clone(), span, true);
        self.world.scopes.bindings(scope).insert(name.clone(), Binding::Variable(var));
        self.world.globals.insert(var, Global { name, scope, value: None });
        var
    }

    /// Whose top level the global `var` is in.
    pub fn owner_of(&self, var: Var) -> Option<Owner> {
        self.world.scopes.owner(self.world.globals.get(&var)?.scope)
    }

    /// A variable that no name refers to.
    pub fn temporary(&mut self, span: Span) -> Var {
        self.program.variable("%temporary", span, false)
    }

    /// Expands `syntax` until it is no macro use.
    pub fn head(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<(Syntax, Head)> {
        self.expand_head(syntax, scope, Self::lookup)
    }

    /// Like [`Self::head`], while `scope` may yet get definitions that hide an everyday macro.
    pub fn early_head(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<(Syntax, Head)> {
        self.expand_head(syntax, scope, Self::lookup_without_everyday)
    }

    fn expand_head(
        &mut self,
        syntax: &Syntax,
        scope: ScopeId,
        lookup: fn(&mut Self, &Identifier, ScopeId) -> Result<Option<Binding>>,
    ) -> Result<(Syntax, Head)> {
        let mut syntax = syntax.clone();
        loop {
            let Some(name) = syntax.spine().0.first().and_then(Syntax::identifier) else {
                return Ok((syntax, Head::Other));
            };
            self.note(name, syntax.spine().0[0].span, scope);
            match lookup(self, name, scope)? {
                Some(Binding::Form(form)) => return Ok((syntax, Head::Form(form))),
                Some(Binding::Operation(index)) => return Ok((syntax, Head::Operation(index))),
                Some(Binding::Macro(index)) => {
                    self.charge_macro_use(name, syntax.span)?;
                    let after = self.transform(index, &syntax, scope)?;
                    let is_users = !self.is_built_in(syntax.span);
                    if let Some(steps) =
                        self.steps.as_mut().filter(|it| is_users && it.len() < limits::STEPS_SHOWN)
                    {
                        steps.push(Step { before: syntax, after: after.clone() });
                    }
                    syntax = after;
                }
                _ => return Ok((syntax, Head::Other)),
            }
        }
    }

    /// The IR of an expression.
    pub fn expression(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<Expr> {
        self.charge(1, syntax.span)?;
        self.nested(syntax.span, |this| {
            let (syntax, head) = this.head(syntax, scope)?;
            let span = syntax.span;
            let node = match (&syntax.datum, head) {
                (_, Head::Form(form)) => {
                    let form = this.use_of(form, &syntax, scope)?;
                    return this.special_form(&form);
                }
                (Datum::Identifier(name), _) => this.reference(name, span, scope)?,
                (Datum::List(_), head) => this.call(&syntax, head, scope)?,
                (Datum::Labelled(_, inner), _) => return this.expression(&inner.items[0], scope),
                (Datum::Unread, _) => {
                    let value = this.read_value(span, scope)?;
                    return this.expression(&value, scope);
                }
                (Datum::Backward(_), _) => {
                    return this.fail(span, "only a quoted datum may be circular");
                }
                (Datum::Literal(Constant::String(text)), _) if this.is_microscheme(span) => {
                    let bytes = Node::Constant(Constant::Bytevector(text.as_bytes().into()));
                    this.call_library("microscheme", "%string->vector", vec![bytes.at(span)], span)?
                }
                (Datum::Literal(Constant::Integer(..0 | 32768..) | Constant::Float(_)), _)
                    if this.is_microscheme(span) =>
                {
                    let message = "Microscheme's numbers are the integers from 0 to 32767";
                    let help = "long.ms and fixedpoint.ms have larger numbers and fractions";
                    return this.refuse(Diagnostic::error(span, message).with_help(help));
                }
                _ => return this.quote(&syntax),
            };
            Ok(node.at(span))
        })
    }

    /// The IR of each expression.
    pub fn expressions(&mut self, forms: &[Syntax], scope: ScopeId) -> Result<Vec<Expr>> {
        let mut expressions = Vec::with_capacity(forms.len());
        for form in forms {
            expressions.push(self.expression(form, scope)?);
        }
        Ok(expressions)
    }

    /// The IR of expressions that run in turn.
    pub fn sequence(&mut self, forms: &[Syntax], span: Span, scope: ScopeId) -> Result<Expr> {
        Ok(sequence(self.expressions(forms, scope)?, span))
    }

    /// Whether `span` is in a file of Microscheme.
    pub fn is_microscheme(&self, span: Span) -> bool {
        self.world.dialect == Dialect::Microscheme
            && Dialect::of(&self.context.sources.file(span.file).name) == Dialect::Microscheme
    }

    /// `syntax` as a use of `form`.
    pub fn use_of<'s>(
        &mut self,
        form: Form,
        syntax: &'s Syntax,
        scope: ScopeId,
    ) -> Result<Use<'s>> {
        match syntax.proper() {
            Some([_, operands @ ..]) => Ok(Use { form, operands, span: syntax.span, scope }),
            _ => self.refuse(form.malformed(syntax.span)),
        }
    }

    fn call(&mut self, syntax: &Syntax, head: Head, scope: ScopeId) -> Result<Node> {
        match (syntax.proper(), head) {
            (Some([operator, operands @ ..]), Head::Operation(index)) => {
                let arguments = self.expressions(operands, scope)?;
                self.call_operation(index, arguments, operator.span)
            }
            (Some([operator, operands @ ..]), _) => {
                let procedure = self.expression(operator, scope)?;
                let reported = self.context.diagnostics.len();
                let arguments = self.expressions(operands, scope);
                // A misspelt keyword is the cause of whatever is wrong with its operands.
                if let (Err(Failed), Some(name)) = (&arguments, operator.identifier())
                    && self.lookup(name, scope)?.is_none()
                {
                    self.context.diagnostics.truncate(reported);
                    let error = self.unbound_name(name, operator.span, scope)?;
                    return self.refuse(error);
                }
                if procedure.variable().is_some_and(|var| self.is_library_variable(var, "format")) {
                    return self.format_call(procedure, arguments?, syntax.span);
                }
                if self.context.options.optimise {
                    return self.cheapest_call(procedure, arguments?, syntax.span);
                }
                Ok(Node::Call(Box::new(procedure), arguments?))
            }
            (Some([]), _) => {
                let error = Diagnostic::error(syntax.span, "`()` is not an expression");
                self.refuse(error.with_help("the empty list is written '()"))
            }
            (None, _) => self.fail(syntax.span, "a call cannot have a dot in it"),
        }
    }
}

/// Expressions that run in turn, as one.
pub fn sequence(mut expressions: Vec<Expr>, span: Span) -> Expr {
    match expressions.len() {
        0 => Expr::unspecified(span),
        1 => expressions.remove(0),
        _ => Node::Sequence(expressions).at(span),
    }
}

/// A conditional.
pub fn branch(test: Expr, consequent: Expr, alternative: Expr, span: Span) -> Expr {
    Node::If(Box::new(test), Box::new(consequent), Box::new(alternative)).at(span)
}
