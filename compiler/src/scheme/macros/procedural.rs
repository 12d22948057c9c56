//! Macros whose transformer is a procedure.
//!
//! At its first use the transformer is compiled, with the top-level definitions that it refers to,
//! as a program of its own. That program then runs on the VM, inside the compiler, for every use.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smidge_vm::{FaultCode, Outcome};

use super::decode::Decoder;
use super::encode::Encoder;
use super::machine::{FUEL, Machine};
use crate::Options;
use crate::board::Board;
use crate::diagnostic::Diagnostic;
use crate::ir::{Node, Program};
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::Form;
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Identifier, Syntax};

/// What compiling a transformer counts toward the limit on work.
const COMPILING: usize = 20_000;

/// How many units of the VM's budget count as one toward the limit on work.
const FUEL_PER_WORK: usize = 20;

/// A procedural macro.
pub struct Procedural {
    /// The form that made it, whose name is also that of its main loop in the library.
    style: Form,
    procedure: Syntax,
    home: ScopeId,
    running: RefCell<Option<Running>>,
}

struct Running {
    machine: Machine,
    /// The identifier for each name that its `gensym` has made.
    fresh: FxHashMap<String, Identifier>,
}

impl std::fmt::Debug for Procedural {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "({} {})", self.style.name(), self.procedure)
    }
}

impl Procedural {
    /// The macro that `style` makes of the expression `procedure` in `home`.
    pub fn new(style: Form, procedure: Syntax, home: ScopeId) -> Self {
        Self { style, procedure, home, running: RefCell::new(None) }
    }
}

impl Expander<'_> {
    pub(super) fn apply_procedural(
        &mut self,
        transformer: &Procedural,
        syntax: &Syntax,
        scope: ScopeId,
    ) -> Result<Syntax> {
        let Ok(mut slot) = transformer.running.try_borrow_mut() else {
            return self.fail(syntax.span, "this macro is needed to compile its own transformer");
        };
        // A program that has failed is not kept.
        let mut running = match slot.take() {
            Some(running) => running,
            None => Running { machine: self.compile(transformer)?, fresh: FxHashMap::default() },
        };
        let output = self.converse(&mut running, transformer.home, syntax, scope);
        let printed = running.machine.take_printed();
        if !printed.is_empty() {
            let message = format!("this macro prints: {}", printed.trim_end());
            self.context.diagnostics.push(Diagnostic::warning(syntax.span, message));
        }
        *slot = output.is_ok().then_some(running);
        output
    }

    fn compile(&mut self, transformer: &Procedural) -> Result<Machine> {
        let span = transformer.procedure.span;
        self.charge(COMPILING, span)?;
        let first_own = self.program.variables.len();
        let procedure = self.expression(&transformer.procedure, transformer.home)?;
        let mut outside = None;
        procedure.each(&mut |part| {
            if let Node::Get(var) | Node::Set(var, _) = part.node
                && (var.0 as usize) < first_own
                && !self.program[var].global
            {
                outside.get_or_insert((var, part.span));
            }
        });
        if let Some((var, span)) = outside {
            let message = format!("`{}` has no value while macros run", self.program[var].name);
            let help =
                "a transformer can use top-level definitions, but no local variable around it";
            return self.refuse(Diagnostic::error(span, message).with_help(help));
        }

        let (library, style) = ("smidge internal transformers", transformer.style.name());
        let main = self.call_library(library, style, vec![procedure], span)?.at(span);
        self.link_arithmetic()?;
        let mut roots = Vec::from_iter(self.program.arithmetic);
        main.mentions(&mut |var| roots.push(var));
        let Program { arithmetic, wide, long, .. } = *self.program;
        let mut program =
            Program { arithmetic, wide, long, body: vec![main], ..Program::default() };
        program.library = self.definitions(roots, |_, _| true)?;
        program.variables.clone_from(&self.program.variables);

        let target = &self.context.options;
        let board = Board {
            own_registers: target.board.own_registers.clone(),
            own_services: target.board.own_services.clone(),
            ..Board::named("desktop").expect("desktop is built in")
        };
        let options = Options { numbers: target.numbers, optimise: false, ..Options::new(board) };
        let mut context = self.context.beside(options);
        std::mem::swap(&mut context.sources, &mut self.context.sources);
        let compiled = (context.finish)(program, &mut context);
        self.context.sources = context.sources;
        if compiled.is_err() {
            self.context.diagnostics.append(&mut context.diagnostics);
        }
        Machine::start(compiled?.image)
            .or_else(|_| self.fail(span, "a transformer cannot use the board's registers and SVCs"))
    }

    /// Sends a use to its transformer, and answers it until it has the expansion.
    fn converse(
        &mut self,
        Running { machine, fresh }: &mut Running,
        home: ScopeId,
        syntax: &Syntax,
        scope: ScopeId,
    ) -> Result<Syntax> {
        let (span, keyword) = (syntax.span, &syntax.spine().0[0]);
        let mut encoder = Encoder::new(machine);
        encoder.syntax(syntax).or_else(|error| self.refuse(error))?;
        let marked = encoder.marked;
        let mut aliases = FxHashMap::default();
        let mut fuel = FUEL;
        loop {
            let before = fuel;
            let outcome = machine.run(&mut fuel);
            self.charge((before - fuel) / FUEL_PER_WORK, span)?;
            let mut decoder = Decoder::new(self, machine, (home, &mut aliases), fresh, span);
            let trouble = match outcome {
                Outcome::Waiting => match &decoder.message(&marked)?[..] {
                    [expansion] => {
                        machine.answer(true);
                        return Ok(expansion.clone());
                    }
                    items => {
                        let [a, b] = [0, 1].map(|index| items.get(index)?.identifier());
                        let same = match a.zip(b) {
                            Some((a, b)) => self.same_meaning((a, scope), (b, scope))?,
                            None => false,
                        };
                        machine.answer(same);
                        continue;
                    }
                },
                Outcome::Running => "it runs for too long; does it loop for ever?".to_owned(),
                Outcome::Fault(fault) => describe(fault.code, decoder.culprit()),
                _ => "it ends or waits instead of giving an expansion".to_owned(),
            };
            self.report_unbound()?;
            return self.fail(span, format!("the macro `{keyword}` fails: {trouble}"));
        }
    }
}

fn describe(code: FaultCode, culprit: Option<Syntax>) -> String {
    let report = culprit.as_ref().and_then(Syntax::proper).filter(|_| code == FaultCode::ERROR);
    match (report, &culprit) {
        (Some(parts), _) => {
            let words =
                parts.iter().map(|it| it.string().map_or_else(|| it.to_string(), Into::into));
            words.collect::<Vec<_>>().join(" ")
        }
        (_, Some(value)) if ![FaultCode::ARITY, FaultCode::OUT_OF_MEMORY].contains(&code) => {
            format!("{}: {value}", code.describe())
        }
        _ => code.describe().to_owned(),
    }
}
