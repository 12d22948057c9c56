//! `syntax-rules`. Rules are checked and compiled once, where the macro is defined.

use super::pattern::{Match, Pattern, PatternCompiler};
use super::template::Template;
use crate::diagnostic::Diagnostic;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::Use;
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Identifier, Syntax};

/// How many patterns the error for a use that matches none shows.
const MOST_SHOWN: usize = 4;

/// A `syntax-rules` macro.
#[derive(Debug)]
pub struct Rules {
    rules: Vec<Rule>,
    home: ScopeId,
}

#[derive(Debug)]
struct Rule {
    /// The pattern after the keyword, as it was written.
    operands: Syntax,
    pattern: Pattern,
    variables: usize,
    template: Template,
}

/// The identifiers that are special in one macro's rules.
pub struct Vocabulary {
    ellipsis: Option<Identifier>,
    literals: Vec<Identifier>,
}

impl Vocabulary {
    /// Whether `name` matches only itself.
    pub fn is_literal(&self, name: &Identifier) -> bool {
        self.literals.contains(name)
    }

    /// Whether `syntax` is the mark of repetition.
    pub fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.identifier().is_some_and(|name| {
            self.ellipsis.as_ref().map_or_else(|| name.is("..."), |own| own == name)
                && !self.is_literal(name)
        })
    }
}

/// A list without its first item.
fn after_keyword(syntax: &Syntax) -> Option<Syntax> {
    let (items, tail) = syntax.spine();
    Some(Syntax::dotted(items.get(1..)?.to_vec(), tail.cloned(), syntax.span))
}

impl Expander<'_> {
    pub(super) fn syntax_rules(&mut self, form: &Use) -> Result<Rules> {
        let ellipsis = form.operands.first().and_then(Syntax::identifier).cloned();
        let [literals, written @ ..] = &form.operands[usize::from(ellipsis.is_some())..] else {
            return self.malformed(form, form.span);
        };
        let literals = self.required_list(form, literals)?.iter();
        let literals = literals.map(|it| self.required_name(form, it).cloned());
        let vocabulary = Vocabulary { ellipsis, literals: literals.collect::<Result<_>>()? };

        let mut rules = Vec::new();
        for rule in written {
            let Some([pattern, template]) = rule.proper() else {
                return self.malformed(form, rule.span);
            };
            let Some(operands) = after_keyword(pattern) else {
                return self.malformed(form, pattern.span);
            };
            let keep_spans = !self.is_built_in(template.span);
            let mut compiler = PatternCompiler::new(&vocabulary);
            let compiled = compiler.compile(&operands, 0).and_then(|pattern| {
                let template =
                    Template::new(template, &vocabulary, &compiler.variables, keep_spans)?;
                Ok(Rule { operands, pattern, variables: compiler.variables.len(), template })
            });
            rules.push(compiled.or_else(|error| self.refuse(error))?);
        }
        Ok(Rules { rules, home: form.scope })
    }

    pub(super) fn apply_rules(
        &mut self,
        Rules { rules, home }: &Rules,
        syntax: &Syntax,
        scope: ScopeId,
    ) -> Result<Syntax> {
        let operands = after_keyword(syntax).expect("a macro use opens with its keyword");
        for rule in rules {
            let mut matches = vec![Match::Many(Vec::new()); rule.variables];
            if self.matches(&rule.pattern, &operands, (*home, scope), &mut matches)? {
                return self.instantiate(&rule.template, &matches, *home, syntax.span);
            }
        }
        let keyword = &syntax.spine().0[0];
        let shapes = rules.iter().take(MOST_SHOWN).map(|rule| {
            Syntax::dotted(vec![keyword.clone()], Some(rule.operands.clone()), syntax.span)
                .to_string()
        });
        let mut error = Diagnostic::error(
            syntax.span,
            format!("malformed `{keyword}`: no rule matches this use"),
        );
        if !rules.is_empty() {
            error =
                error.with_help(format!("it is written {}", Vec::from_iter(shapes).join(" or ")));
        }
        self.refuse(error)
    }
}
