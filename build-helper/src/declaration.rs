//! Reads the `tables!` in a Rust file as a board file's entries.
//!
//! The file is parsed and not compiled, since a firmware's types seldom build for the PC.

use anyhow::{Context as _, bail};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprLit, FieldValue, Ident, ImplItem, Item, Lit, LitStr, Member, Token};
use toml::{Table, Value};

use crate::signature::Function;

/// What a `tables!` declares.
pub struct Declared {
    pub callbacks: u8,
    pub registers: Vec<Table>,
    pub services: Vec<Table>,
}

/// An entry as it is written.
struct Entry {
    name: String,
    fields: Punctuated<FieldValue, Token![,]>,
}

impl Entry {
    fn field(&self, key: &str) -> Option<&Expr> {
        let is_key =
            |field: &&FieldValue| matches!(&field.member, Member::Named(name) if name == key);
        self.fields.iter().find(is_key).map(|field| &field.expr)
    }
}

/// The items of a file, with those of its inline modules.
struct Source<'a>(Vec<&'a Item>);

/// What the one `tables!` in `text` declares.
pub fn find(text: &str) -> anyhow::Result<Declared> {
    let file = syn::parse_file(text)?;
    let source = Source(flatten(&file.items));
    let uses = source.0.iter().filter_map(|item| match item {
        Item::Macro(item) if item.mac.path.segments.last()?.ident == "tables" => Some(&item.mac),
        _ => None,
    });
    let uses: Vec<_> = uses.collect();
    let [only] = uses[..] else { bail!("expected one `tables!`, but found {}", uses.len()) };
    let (callbacks, registers, services) = only.parse_body_with(body).context("in `tables!`")?;
    Ok(Declared {
        callbacks: callbacks.map_or(Ok(0), |count| source.byte(&count, "callbacks"))?,
        registers: registers.iter().map(|one| source.register(one)).collect::<Result<_, _>>()?,
        services: services.iter().map(|one| source.service(one)).collect::<Result<_, _>>()?,
    })
}

fn flatten<'a>(items: &'a [Item]) -> Vec<&'a Item> {
    let inner = |item: &'a Item| match item {
        Item::Mod(module) => module.content.iter().flat_map(|(_, items)| flatten(items)).collect(),
        _ => vec![item],
    };
    items.iter().flat_map(inner).collect()
}

fn body(input: ParseStream) -> syn::Result<(Option<Expr>, Vec<Entry>, Vec<Entry>)> {
    input.parse::<syn::Type>()?;
    let has_slots = input.parse::<Option<Token![,]>>()?.is_some();
    let callbacks = has_slots.then(|| input.parse::<FieldValue>()).transpose()?;
    Ok((callbacks.map(|field| field.expr), entries(input)?, entries(input)?))
}

/// A semicolon, and the entries up to the next.
fn entries(input: ParseStream) -> syn::Result<Vec<Entry>> {
    input.parse::<Token![;]>()?;
    let mut entries = Vec::new();
    while input.parse::<Option<Ident>>()?.is_some() {
        let name = input.parse::<LitStr>()?.value();
        let fields;
        syn::braced!(fields in input);
        entries.push(Entry { name, fields: Punctuated::parse_terminated(&fields)? });
    }
    Ok(entries)
}

impl Source<'_> {
    fn register(&self, entry: &Entry) -> anyhow::Result<Table> {
        let (getter, setter) = (entry.field("get"), entry.field("set"));
        let given = getter.map(|path| self.gives(path));
        let taken = setter.map(|path| self.function(path).map_or("any", Function::takes).into());
        let holds = match (given, taken) {
            (Some(given), Some(taken)) if given != taken => "any".into(),
            (given, taken) => given.or(taken).filter(Value::is_str).unwrap_or("any".into()),
        };
        let (read, write) = (getter.is_some().into(), setter.is_some().into());
        self.table(entry, [("read", read), ("write", write), ("holds", holds)])
    }

    fn service(&self, entry: &Entry) -> anyhow::Result<Table> {
        let field =
            |key| entry.field(key).with_context(|| format!("{} has no `{key}`", entry.name));
        let arity = self.byte(field("arity")?, "arity")?;
        self.table(entry, [("arity", arity.into()), ("gives", self.gives(field("run")?))])
    }

    fn table<const N: usize>(
        &self,
        entry: &Entry,
        keys: [(&str, Value); N],
    ) -> anyhow::Result<Table> {
        let id = entry.field("id").map_or(Ok(0), |id| self.byte(id, "id"))?;
        let keys =
            keys.into_iter().chain([("name", entry.name.as_str().into()), ("id", id.into())]);
        Ok(keys.map(|(key, value)| (key.into(), value)).collect())
    }

    /// What the function that `path` names gives. One that is not here may give anything.
    fn gives(&self, path: &Expr) -> Value {
        self.function(path).map_or("any".into(), Function::gives)
    }

    /// The function that `path` names, as `name` or `Type::name`, if the file has just one such.
    fn function(&self, path: &Expr) -> Option<Function<'_>> {
        let Expr::Path(path) = path else { return None };
        let mut segments = path.path.segments.iter().rev().map(|segment| &segment.ident);
        let (name, owner) = (segments.next()?, segments.next());
        let mut found = Vec::new();
        for item in &self.0 {
            match item {
                Item::Fn(item) if owner.is_none() => found.push(Function(&item.sig)),
                Item::Impl(block) if owner.is_some() && last_name(&block.self_ty) == owner => {
                    found.extend(block.items.iter().filter_map(|item| match item {
                        ImplItem::Fn(item) => Some(Function(&item.sig)),
                        _ => None,
                    }));
                }
                _ => {}
            }
        }
        found.retain(|function| function.0.ident == *name);
        found.pop().filter(|_| found.is_empty())
    }

    /// The value of a literal, or of one of the file's constants that is a literal.
    fn byte(&self, expression: &Expr, key: &str) -> anyhow::Result<u8> {
        let constant = self.0.iter().find_map(|item| match (item, expression) {
            (Item::Const(item), Expr::Path(name)) if name.path.is_ident(&item.ident) => {
                Some(&*item.expr)
            }
            _ => None,
        });
        match constant.unwrap_or(expression) {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Ok(number.base10_parse()?),
            _ => bail!("`{key}` must be a number, or a constant in this file that is one"),
        }
    }
}

fn last_name(owner: &syn::Type) -> Option<&Ident> {
    let syn::Type::Path(path) = owner else { return None };
    path.path.segments.last().map(|segment| &segment.ident)
}
