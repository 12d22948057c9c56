//! Copies a recursive procedure for each known procedure that it is given and hands on unchanged,
//! as a tree walk does. The copy calls that procedure directly, and so may have it inlined.

use rustc_hash::FxHashMap;

use super::Changed;
use super::copy::{copy, rename};
use crate::analysis::{Census, fits, size};
use crate::ir::{Expr, Lambda, Node, Program, Var};

/// The largest procedure that is copied, and how much all its copies may add, in about bytes.
const LARGEST: usize = 120;
const GROWTH: usize = 48;

struct Template {
    lambda: Lambda,
    /// The position of the parameter that is called and handed on.
    index: usize,
    /// How many of the procedure's reads are outside it, and how many of those give a known one.
    uses: usize,
    known_uses: usize,
}

pub fn specialise(program: &mut Program, census: &mut Census) -> Changed {
    let mut templates = FxHashMap::default();
    program.rewrite_groups(|_, bindings| {
        let found =
            bindings.iter().filter_map(|(var, value)| Some((*var, template(*var, value, census)?)));
        templates.extend(found);
    });
    if templates.is_empty() {
        return false;
    }
    for root in program.roots() {
        root.each(&mut |expr| {
            if let Some((var, _)) = known_use(expr, &templates, census) {
                templates.entry(var).and_modify(|template| template.known_uses += 1);
            }
        });
    }
    templates.retain(|_, Template { lambda, uses, known_uses, .. }| {
        let replaced = usize::from(uses == known_uses);
        *known_uses > 0 && (*known_uses - replaced) * size(&lambda.body) <= GROWTH
    });
    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            let Some((var, given)) = known_use(expr, &templates, census) else { return };
            let (Template { lambda, index, .. }, site) = (&templates[&var], expr.site());
            let (name, mut lambda) = (program.duplicate(var), copy(lambda, program));
            // A `lambda` that is written in the call is bound round it.
            let mut written = Vec::new();
            if let Node::Call(_, arguments) = &mut expr.node
                && let Node::Letrec(bindings, _) = &mut arguments[*index].node
            {
                written = std::mem::take(bindings);
            }
            let redirect = |expr: &mut Expr| {
                if let Node::Call(operator, arguments) = &mut expr.node
                    && operator.variable() == Some(var)
                {
                    operator.node = Node::Get(name);
                    arguments.remove(*index);
                }
            };
            lambda.body.rewrite(&mut |part| redirect(part));
            redirect(expr);
            let parameter = lambda.parameters.remove(*index);
            rename(&mut lambda.body, &|it| if it == parameter { given } else { it }, &|label| {
                label
            });
            let span = lambda.span;
            let code = Node::Lambda(Box::new(lambda)).at(span);
            let call = site.bind_procedures(vec![(name, code)], expr.take());
            *expr = site.bind_procedures(written, call);
        });
    });
    !templates.is_empty()
}

fn template(var: Var, value: &Expr, census: &Census) -> Option<Template> {
    let lambda = value.lambda().filter(|it| it.rest.is_none() && fits(&it.body, LARGEST))?;
    let (mut reads, mut recursions, mut called) = (0, Vec::new(), Vec::new());
    lambda.body.each(&mut |expr| match expr.call() {
        Some((callee, arguments)) if callee == var => recursions.push(arguments),
        Some((callee, _)) => called.push(callee),
        None => reads += usize::from(expr.variable() == Some(var)),
    });
    let count = lambda.parameters.len();
    if reads == 0 || reads != recursions.len() || recursions.iter().any(|it| it.len() != count) {
        return None;
    }
    let index = (0..count).find(|&index| {
        let parameter = lambda.parameters[index];
        !census[parameter].assigned
            && called.contains(&parameter)
            && recursions.iter().all(|arguments| arguments[index].variable() == Some(parameter))
    })?;
    let uses = (census[var].reads as usize).saturating_sub(reads);
    Some(Template { lambda: lambda.clone(), index, uses, known_uses: 0 })
}

/// The procedure that `expr` calls and the known one that it gives it, if it is such a call.
fn known_use(
    expr: &Expr,
    templates: &FxHashMap<Var, Template>,
    census: &Census,
) -> Option<(Var, Var)> {
    let (var, arguments) = expr.call()?;
    let template =
        templates.get(&var).filter(|it| it.lambda.parameters.len() == arguments.len())?;
    let given = match &arguments[template.index].node {
        Node::Letrec(_, body) => body.variable()?,
        Node::Get(given) => *given,
        _ => return None,
    };
    (given != var && census[given].shape.is_some()).then_some((var, given))
}
