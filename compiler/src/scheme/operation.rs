//! The core scope, and the primitives and SVCs in it.
//!
//! A call of an operation is the primitive itself. Any other use is of a procedure that wraps it,
//! made once and linked like a library's.

use smidge_bytecode::standard::{FIRST_OWN, service};
use smidge_bytecode::{FaultCode, Kind, request};

use super::expander::{Expander, Result};
use super::forms::Form;
use super::scope::{Binding, Export, Owner, ScopeId};
use super::syntax::{Datum, Identifier, Syntax};
use super::world::Global;
use crate::board::{Board, Gives};
use crate::ir::{Constant, Expr, Node, Primitive, Var};
use crate::source::{SourceFile, Span};

/// A primitive or an SVC.
#[derive(Clone, Debug)]
pub struct Operation {
    name: Identifier,
    primitive: Primitive,
    arity: Option<usize>,
    wrapper: Option<Var>,
}

/// Which argument of `primitive` must be an integer constant.
fn literal_position(primitive: Primitive) -> Option<usize> {
    match primitive {
        Primitive::SetHandler | Primitive::Measure | Primitive::Fail => Some(0),
        Primitive::Field => Some(1),
        Primitive::RecordRef | Primitive::RecordSet => Some(2),
        _ => None,
    }
}

/// How to find the number that `primitive` takes first, if that can be given as a quoted name.
fn numbering(primitive: Primitive) -> Option<fn(&str) -> Option<u8>> {
    match primitive {
        Primitive::Fail => Some(|name| FaultCode::named(name).map(|code| code.0)),
        Primitive::Service(service::SYSTEM) => Some(request::system::named),
        Primitive::Service(service::MATH) => Some(request::math::named),
        _ => None,
    }
}

impl Expander<'_> {
    /// Fills [`ScopeId::CORE`] and declares the libraries that export it.
    pub fn install_core(&mut self) {
        let file = SourceFile { name: "<smidge>".into(), text: "\n".into(), built_in: true };
        self.world.nowhere = Span { file: self.context.sources.add(file), start: 0, end: 0 };
        self.world.scopes.top_level(Owner::BuiltIn);

        let forms = Form::ALL.iter().map(|&form| (form.name().into(), Binding::Form(form)));
        self.declare_core_library("smidge internal core", forms.collect());

        let board = &self.context.options.board;
        let mut bindings: Vec<_> = (board.registers())
            .map(|entry| {
                let (index, read, write) = (entry.index, entry.item.read, entry.item.write);
                (entry.item.name, Binding::Register { index, read, write })
            })
            .collect();
        let services = board.services().map(|entry| {
            (entry.item.name, Primitive::Service(entry.index), Some(entry.item.arity.into()))
        });
        let primitives = Primitive::NAMED.iter().map(|&(name, it, arity)| (name.into(), it, arity));
        for (text, primitive, arity) in primitives.chain(services) {
            let name = self.world.names.intern(&text);
            bindings.push((text, Binding::Operation(self.world.operations.len())));
            self.world.operations.push(Operation { name, primitive, arity, wrapper: None });
        }
        let hardware =
            bindings.iter().filter(|(name, _)| !name.starts_with('%')).cloned().collect();
        self.declare_core_library("smidge internal board-entries", hardware);
        bindings.push((Form::Eof.name().into(), Binding::Form(Form::Eof)));
        self.declare_core_library("smidge primitives", bindings);
    }

    fn declare_core_library(&mut self, library: &str, bindings: Vec<(String, Binding)>) {
        let exports = bindings.into_iter().map(|(text, binding)| {
            let name = self.world.names.intern(&text);
            self.world.scopes.bindings(ScopeId::CORE).insert(name.clone(), binding);
            (name.clone(), Export { scope: ScopeId::CORE, name })
        });
        let exports = exports.collect();
        self.world.libraries.declare_built_in(library.into(), exports);
    }

    /// A call of an operation that is named at `span`.
    pub fn call_operation(
        &mut self,
        index: usize,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Result<Node> {
        let Operation { name, primitive, arity, .. } = self.world.operations[index].clone();
        match (arity, arguments.len()) {
            // The check of known procedures' arity then covers this too.
            (Some(arity), count) if arity != count => {
                let wrapper = Node::Get(self.wrapper(index, span)?).at(span);
                return Ok(Node::Call(Box::new(wrapper), arguments));
            }
            (None, 0) if primitive != Primitive::Pack(Kind::Record) => {
                return Ok(Node::Constant(match primitive {
                    Primitive::Pack(Kind::String) => Constant::String("".into()),
                    _ => Constant::Vector([].into()),
                }));
            }
            (None, 0 | 255..) => {
                return self.fail(span, format!("`{}` takes 1 to 254 arguments", name.text()));
            }
            _ => {}
        }
        if let Some(number_of) = numbering(primitive)
            && let Node::Constant(Constant::Symbol(symbol)) = &arguments[0].node
        {
            let Some(number) = number_of(symbol) else {
                let message = format!("`{}` knows nothing called `{symbol}`", name.text());
                return self.fail(arguments[0].span, message);
            };
            arguments[0].node = Node::Constant(Constant::Integer(number.into()));
        }
        if let Some(position) = literal_position(primitive) {
            let argument = &mut arguments[position];
            let Some(value) = self.known_byte(argument) else {
                let message = format!("`{}` needs an integer from 0 to 255 here", name.text());
                return self.fail(argument.span, message);
            };
            argument.node = Node::Constant(Constant::Integer(value.into()));
        }
        let call = Node::Primitive(primitive, arguments);
        if self.gives_several(primitive) {
            let list = vec![call.at(span)];
            return self.call_library("smidge internal control", "%list->values", list, span);
        }
        Ok(call)
    }

    /// Whether `primitive` is an SVC whose list stands for several values.
    fn gives_several(&self, primitive: Primitive) -> bool {
        let Primitive::Service(index @ FIRST_OWN..) = primitive else { return false };
        let own = &self.context.options.board.own_services;
        matches!(own[usize::from(index - FIRST_OWN)].gives, Gives::Several(_))
    }

    /// The number of the handler that is the firmware's callback `slot`.
    pub fn callback_handler(&mut self, slot: &Syntax) -> Result<Expr> {
        let handler = match slot.datum {
            Datum::Literal(Constant::Integer(slot)) => Board::callback_handler(slot),
            _ => Board::callback_handler(-1),
        };
        match handler {
            Ok(handler) => Ok(Node::Constant(Constant::Integer(handler.into())).at(slot.span)),
            Err(message) => self.fail(slot.span, message),
        }
    }

    /// The byte that `argument` is, or that a built-in library defines it as.
    fn known_byte(&self, argument: &Expr) -> Option<u8> {
        let constant = match &argument.node {
            Node::Constant(constant) => constant,
            Node::Get(var) if self.owner_of(*var) == Some(Owner::BuiltIn) => {
                match &self.world.globals[var].value.as_ref()?.datum {
                    Datum::Literal(constant) => constant,
                    _ => return None,
                }
            }
            _ => return None,
        };
        if let Constant::Integer(value) = *constant { value.try_into().ok() } else { None }
    }

    /// The procedure that stands for an operation that is named at `span`.
    pub fn wrapper(&mut self, index: usize, span: Span) -> Result<Var> {
        let Operation { name, primitive, arity, wrapper } = self.world.operations[index].clone();
        if let Some(var) = wrapper {
            return Ok(var);
        }
        let Some(arity) = arity.filter(|_| literal_position(primitive).is_none()) else {
            let message = format!("`{}` can only be called, with the right arguments", name.text());
            return self.fail(span, message);
        };
        let nowhere = self.world.nowhere;
        let parameters: Vec<_> = (0..arity).map(|_| self.core("argument", nowhere)).collect();
        let call = [&[Syntax::name(name.clone(), nowhere)], &parameters[..]].concat();
        let (parameters, call) = (Syntax::list(parameters, nowhere), Syntax::list(call, nowhere));
        let value = Syntax::list(vec![self.core("lambda", nowhere), parameters, call], nowhere);

        // Libraries export `%car` as `car`, which is the name that users know.
        let name = self.world.names.intern(name.text().trim_start_matches('%'));
        let var = self.program.variable(name.text().clone(), nowhere, true);
        self.world.globals.insert(var, Global { name, scope: ScopeId::CORE, value: Some(value) });
        self.world.operations[index].wrapper = Some(var);
        Ok(var)
    }
}
