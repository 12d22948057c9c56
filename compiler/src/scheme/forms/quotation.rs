//! `quote` and `quasiquote`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smidge_bytecode::Special;

use super::Form;
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Datum, Syntax};

/// The label in the constant for each label in the syntax. A macro may copy a datum, and the
/// copies must not share labels.
type Relabelling = FxHashMap<u32, u32>;

/// What an item of a quasiquoted list contributes.
enum Piece {
    Fixed,
    Item(Expr),
    Spliced(Expr),
}

impl Expander<'_> {
    /// The expression whose value is `datum`.
    pub fn quote(&mut self, datum: &Syntax) -> Result<Expr> {
        Ok(Node::Constant(self.constant(datum)?).at(datum.span))
    }

    /// `datum` as a constant, in which aliases are plain symbols again.
    pub fn constant(&mut self, datum: &Syntax) -> Result<Constant> {
        self.relabelled(datum, &mut Relabelling::default())
    }

    fn relabelled(&mut self, syntax: &Syntax, labels: &mut Relabelling) -> Result<Constant> {
        self.charge(1, syntax.span)?;
        let mut each = |items: &[Syntax]| -> Result<Rc<[Constant]>> {
            items.iter().map(|item| self.relabelled(item, labels)).collect()
        };
        Ok(match &syntax.datum {
            Datum::Identifier(name) => Constant::Symbol(name.text().clone()),
            Datum::Literal(constant) => constant.clone(),
            Datum::Vector(vector) => Constant::Vector(each(&vector.items)?),
            Datum::List(list) if list.items.is_empty() => Constant::NULL,
            Datum::List(list) => {
                let items = each(&list.items)?;
                let tail = list.tail.as_ref().map(|tail| self.relabelled(tail, labels));
                Constant::List(items, Rc::new(tail.unwrap_or(Ok(Constant::NULL))?))
            }
            Datum::Labelled(label, _) | Datum::Backward(label) if labels.contains_key(label) => {
                Constant::Backward(labels[label])
            }
            Datum::Labelled(label, inner) => {
                let fresh = self.world.labels;
                self.world.labels += 1;
                labels.insert(*label, fresh);
                Constant::Labelled(fresh, Rc::new(self.relabelled(&inner.items[0], labels)?))
            }
            Datum::Unusable(number) => return self.fail(syntax.span, &number.1),
            Datum::Unread => unreachable!("only `define` is given what is unread"),
            Datum::Backward(_) => {
                return self.fail(syntax.span, "this refers to a datum outside the quotation");
            }
        })
    }

    pub(super) fn quasiquote(&mut self, template: &Syntax, scope: ScopeId) -> Result<Expr> {
        let built = self.template(template, 0, scope)?;
        built.map_or_else(|| self.quote(template), Ok)
    }

    /// The code that builds `template` inside `level` further quasiquotes, unless it is constant.
    fn template(&mut self, template: &Syntax, level: u32, scope: ScopeId) -> Result<Option<Expr>> {
        let span = template.span;
        self.nested(span, |this| match &template.datum {
            Datum::Vector(vector) => {
                let list = this.template_list(template, &vector.items, None, level, scope)?;
                let Some(list) = list else { return Ok(None) };
                Ok(Some(
                    this.call_library("scheme base", "list->vector", vec![list], span)?.at(span),
                ))
            }
            Datum::List(list) => match (this.mark(template.proper(), scope)?, level) {
                (Some(Form::Unquote), 0) => this.expression(&list.items[1], scope).map(Some),
                (Some(Form::UnquoteSplicing), 0) => {
                    this.fail(span, "`,@` needs a list to splice into")
                }
                (Some(mark), _) => {
                    let level = if mark == Form::Quasiquote { level + 1 } else { level - 1 };
                    this.template_list(template, &list.items, None, level, scope)
                }
                (None, _) => {
                    // `(a . ,b)` has been read as `(a unquote b)`.
                    let (items, last) = list.items.split_at(list.items.len().saturating_sub(2));
                    if list.tail.is_none() && this.mark(Some(last), scope)?.is_some() {
                        let tail = Syntax::list(last.to_vec(), span);
                        return this.template_list(template, items, Some(&tail), level, scope);
                    }
                    this.template_list(template, &list.items, list.tail.as_ref(), level, scope)
                }
            },
            _ => Ok(None),
        })
    }

    /// Which of the three quasiquotation marks `items` are a use of.
    fn mark(&mut self, items: Option<&[Syntax]>, scope: ScopeId) -> Result<Option<Form>> {
        let Some([keyword, _]) = items else { return Ok(None) };
        for mark in [Form::Unquote, Form::UnquoteSplicing, Form::Quasiquote] {
            if self.means(keyword, mark, scope)? {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }

    fn template_list(
        &mut self,
        whole: &Syntax,
        items: &[Syntax],
        tail: Option<&Syntax>,
        level: u32,
        scope: ScopeId,
    ) -> Result<Option<Expr>> {
        let span = whole.span;
        let mut pieces = Vec::new();
        for item in items {
            let is_splice = self.mark(item.proper(), scope)? == Some(Form::UnquoteSplicing);
            pieces.push(if is_splice && level == 0 {
                Piece::Spliced(self.expression(&item.spine().0[1], scope)?)
            } else {
                self.template(item, level, scope)?.map_or(Piece::Fixed, Piece::Item)
            });
        }
        let mut list = match tail.map_or(Ok(None), |tail| self.template(tail, level, scope))? {
            Some(built) => built,
            None => {
                let Some(last) = pieces.iter().rposition(|it| !matches!(it, Piece::Fixed)) else {
                    return Ok(None);
                };
                pieces.truncate(last + 1);
                self.quote(&Syntax::dotted(items[last + 1..].to_vec(), tail.cloned(), span))?
            }
        };
        for (piece, item) in pieces.into_iter().zip(items).rev() {
            self.deepen(item.span)?;
            let is_end = matches!(list.node, Node::Constant(Constant::Special(Special::Null)));
            let node = match piece {
                Piece::Fixed => Node::Primitive(Primitive::Cons, vec![self.quote(item)?, list]),
                Piece::Item(value) => Node::Primitive(Primitive::Cons, vec![value, list]),
                Piece::Spliced(values) if is_end => values.node,
                Piece::Spliced(values) => {
                    self.call_library("scheme base", "append", vec![values, list], item.span)?
                }
            };
            list = node.at(item.span);
        }
        Ok(Some(list))
    }
}
