//! The forms that the expander knows itself. The rest of the syntax is macros, in `lib/`.

mod binding;
mod conditional;
mod quotation;
mod record;
mod reflection;
mod variable;

use smidge_bytecode::Special;

use super::expander::{Expander, Result};
use super::scope::ScopeId;
use super::syntax::{Identifier, Syntax};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node};
use crate::source::Span;

macro_rules! forms {
    ($($form:ident $name:literal $usage:literal;)*) => {
        /// A special form, or a keyword that is part of one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Form {
            $(#[doc = concat!("`", $name, "`")] $form,)*
        }

        impl Form {
            /// Every form.
            pub const ALL: &[Form] = &[$(Form::$form),*];

            /// Its name in the core scope.
            pub fn name(self) -> &'static str {
                match self { $(Form::$form => $name,)* }
            }

            fn usage(self) -> &'static str {
                match self { $(Form::$form => $usage,)* }
            }
        }
    };
}

forms! {
    Quote "quote" "(quote datum)";
    Quasiquote "quasiquote" "(quasiquote template)";
    Lambda "lambda" "(lambda (parameter ...) body ...)";
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)";
    Set "set!" "(set! name value)";
    If "if" "(if test consequent) or (if test consequent alternative)";
    Cond "cond" "(cond (test expression ...) ... (else expression ...))";
    Case "case" "(case key ((datum ...) expression ...) ... (else expression ...))";
    And "and" "(and test ...)";
    Or "or" "(or test ...)";
    When "when" "(when test expression ...)";
    Unless "unless" "(unless test expression ...)";
    Let "let" "(let ((name value) ...) body ...) or (let loop ((name value) ...) body ...)";
    LetStar "let*" "(let* ((name value) ...) body ...)";
    Letrec "letrec" "(letrec ((name value) ...) body ...)";
    LetrecStar "letrec*" "(letrec* ((name value) ...) body ...)";
    Do "do" "(do ((name first next) ...) (test result ...) command ...)";
    Begin "begin" "(begin form ...)";
    Include "include" "(include \"file\" ...)";
    IncludeCi "include-ci" "(include-ci \"file\" ...)";
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... (else form ...))";
    Features "%features" "(%features)";
    LedPin "%led-pin" "(%led-pin)";
    SettingsBytes "%settings-bytes" "(%settings-bytes)";
    EepromBytes "%eeprom-bytes" "(%eeprom-bytes)";
    Callback "%callback" "(%callback slot)";
    WithExports "%with-exports" "(%with-exports (macro operand ...) import-set)";
    WithForms "%with-forms" "(%with-forms (macro operand ...) \"file\" ...)";
    Eof "%eof" "(%eof)";
    LetSyntax "let-syntax" "(let-syntax ((name transformer) ...) body ...)";
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name transformer) ...) body ...)";
    SyntaxError "syntax-error" "(syntax-error \"message\" datum ...)";

    Define "define" "(define name value) or (define (name parameter ...) body ...)";
    DefineSyntax "define-syntax" "(define-syntax name (syntax-rules ...))";
    DefineMacro "define-macro" "(define-macro (name parameter ...) body ...)";
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)";
    DefineLibrary "define-library"
        "(define-library (name ...) (export ...) (import ...) (begin ...))";
    Import "import" "(import (library name) ...)";

    SyntaxRules "syntax-rules" "(syntax-rules (literal ...) ((_ pattern ...) template) ...)";
    ExplicitRenaming "er-macro-transformer"
        "(er-macro-transformer (lambda (form rename compare) ...))";
    SyntacticClosure "sc-macro-transformer"
        "(sc-macro-transformer (lambda (form environment) ...))";
    ReverseClosure "rsc-macro-transformer"
        "(rsc-macro-transformer (lambda (form environment) ...))";

    Unquote "unquote" "`(... ,expression ...)";
    UnquoteSplicing "unquote-splicing" "`(... ,@expression ...)";
    Else "else" "(cond ... (else expression ...))";
    Arrow "=>" "(cond (test => procedure) ...)";
    Ellipsis "..." "(syntax-rules () ((_ pattern ...) (template ...)))";
    Underscore "_" "(syntax-rules () ((_ pattern) template))";
}

impl Form {
    /// The error for a use that goes wrong at `span`.
    pub fn malformed(self, span: Span) -> Diagnostic {
        self.misused(span, format!("malformed `{}`", self.name()))
    }

    /// An error that shows how the form is written.
    pub fn misused(self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(span, message).with_help(format!("it is written {}", self.usage()))
    }
}

/// One use of a special form.
#[derive(Clone, Copy)]
pub struct Use<'s> {
    /// Which form.
    pub form: Form,
    /// What follows the keyword.
    pub operands: &'s [Syntax],
    /// Where the whole is written.
    pub span: Span,
    /// The scope that it stands in.
    pub scope: ScopeId,
}

impl Expander<'_> {
    /// The IR of a special form that stands where an expression must.
    pub fn special_form(&mut self, form: &Use) -> Result<Expr> {
        let Use { span, scope, operands, .. } = *form;
        let name = form.form.name();
        match (form.form, operands) {
            (Form::Quote, [datum]) => self.quote(datum),
            (Form::Quasiquote, [template]) => self.quasiquote(template, scope),
            (Form::Lambda, _) => self.lambda_form(form),
            (Form::CaseLambda, _) => self.case_lambda(form),
            (Form::Set, [target, value]) => self.assignment(form, target, value),
            (Form::If | Form::When | Form::Unless, _) => self.one_test(form),
            (Form::Cond, _) => self.cond(form),
            (Form::Case, _) => self.case(form),
            (Form::And | Form::Or, _) => self.and_or(form),
            (Form::Let, [first, ..]) if first.identifier().is_some() => self.named_let(form),
            (Form::Let | Form::LetStar | Form::Letrec | Form::LetrecStar, _) => self.let_form(form),
            (Form::Do, _) => self.do_loop(form),
            (Form::LetSyntax | Form::LetrecSyntax, _) => self.let_syntax(form),
            (Form::Begin | Form::Include | Form::IncludeCi | Form::CondExpand, _) => {
                let forms = self.spliced(form)?;
                self.sequence(&forms, span, scope)
            }
            (Form::Features, []) => Ok(self.feature_list(form)),
            (Form::LedPin, []) => Ok(self.led_pin(form)),
            (Form::SettingsBytes, []) => Ok(count(self.context.options.board.settings, span)),
            (Form::EepromBytes, []) => Ok(count(self.context.options.board.eeprom, span)),
            (Form::Callback, [slot]) => self.callback_handler(slot),
            (Form::WithExports | Form::WithForms, _) => self.reflect(form),
            (Form::Eof, []) => Ok(Node::Constant(Constant::Special(Special::Eof)).at(span)),
            (Form::SyntaxError, [message, irritants @ ..]) if message.string().is_some() => {
                let message = message.string().unwrap_or_default().to_owned();
                self.fail(span, irritants.iter().fold(message, |text, it| format!("{text} {it}")))
            }
            (Form::Quote | Form::Quasiquote | Form::Set | Form::SyntaxError, _) => {
                self.malformed(form, span)
            }
            (Form::Define | Form::DefineSyntax | Form::DefineMacro | Form::DefineRecordType, _) => {
                let error =
                    Diagnostic::error(span, format!("`{name}` cannot stand in an expression"));
                self.refuse(
                    error.with_help("definitions go at the top level or in a body: (let () ...)"),
                )
            }
            (Form::Import | Form::DefineLibrary, _) => {
                self.fail(span, format!("`{name}` belongs at the top level of a program"))
            }
            _ => self.refuse(form.form.misused(span, format!("`{name}` is out of place here"))),
        }
    }

    /// The forms that a `begin`, an `include` or a `cond-expand` stands for.
    pub fn spliced(&mut self, form: &Use) -> Result<Vec<Syntax>> {
        match form.form {
            Form::Include | Form::IncludeCi => self.include(form),
            Form::CondExpand => self.chosen_clause(form).map(<[Syntax]>::to_vec),
            _ => Ok(form.operands.to_vec()),
        }
    }

    /// Fails because `form` goes wrong at `span`.
    pub fn malformed<T>(&mut self, form: &Use, span: Span) -> Result<T> {
        self.refuse(form.form.malformed(span))
    }

    /// The identifier that `part` of `form` must be.
    pub fn required_name<'s>(&mut self, form: &Use, part: &'s Syntax) -> Result<&'s Identifier> {
        let message = || format!("malformed `{}`: a name belongs here", form.form.name());
        part.identifier().ok_or_else(|| self.context.fail(form.form.misused(part.span, message())))
    }

    /// The items of the proper list that `part` of `form` must be.
    pub fn required_list<'s>(&mut self, form: &Use, part: &'s Syntax) -> Result<&'s [Syntax]> {
        part.proper().ok_or_else(|| self.context.fail(form.form.malformed(part.span)))
    }
}

fn count(count: usize, span: crate::source::Span) -> Expr {
    Node::Constant(Constant::Integer(count as i64)).at(span)
}
