//! The types that a getter, a setter or an SVC takes and gives, as a board file names them.
//!
//! The compiler relies on these, so whatever is not plain from the text is `any`.

use syn::{FnArg, GenericArgument, PathArguments, ReturnType, Signature, Type};
use toml::Value;

/// A function's heading.
#[derive(Clone, Copy)]
pub struct Function<'a>(pub &'a Signature);

impl Function<'_> {
    /// What a setter takes.
    pub fn takes(self) -> &'static str {
        match self.0.inputs.last() {
            Some(FnArg::Typed(value)) => name(&value.ty),
            _ => "any",
        }
    }

    /// What it gives: a type, or a list of them.
    pub fn gives(self) -> Value {
        let returned = match &self.0.output {
            ReturnType::Type(_, returned) => Some(success(returned)),
            ReturnType::Default => None,
        };
        match returned {
            Some(Type::Tuple(tuple)) if !tuple.elems.is_empty() => {
                tuple.elems.iter().map(name).collect::<Vec<_>>().into()
            }
            // It returns nothing, but may hand its `Call` a value itself.
            Some(Type::Tuple(_)) | None => "any".into(),
            Some(other) => name(other).into(),
        }
    }
}

/// `T`, if `returned` is `Result<T, _>`.
fn success(returned: &Type) -> &Type {
    if let Type::Path(path) = returned
        && let Some(last) = path.path.segments.last().filter(|last| last.ident == "Result")
        && let PathArguments::AngleBracketed(arguments) = &last.arguments
        && let Some(GenericArgument::Type(success)) = arguments.args.first()
    {
        return success;
    }
    returned
}

fn name(rust: &Type) -> &'static str {
    match rust {
        Type::Reference(reference) => name(&reference.elem),
        Type::Slice(_) | Type::Array(_) => "bytes",
        Type::Path(path) => {
            match path.path.segments.last().map(|last| last.ident.to_string()).as_deref() {
                Some("bool") => "boolean",
                Some("u8" | "u16" | "i16" | "i32") => "integer",
                Some("f32") => "float",
                Some("str") => "string",
                Some("List") => "list",
                _ => "any",
            }
        }
        _ => "any",
    }
}
