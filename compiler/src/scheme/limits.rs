//! How much the front end takes on before it refuses a program. Each is far above real use.

/// How deep forms may nest, counting macro uses inside macro uses and the clauses of a `cond`.
/// The compiler recurses that deep, and so needs a large stack.
pub const NESTING: u32 = 10_000;

/// How many data one form may hold.
pub const FORM_SIZE: u32 = 10_000_000;

/// How much work the expansion of one top-level form may take, in data matched or made.
pub const WORK: u32 = 10_000_000;

/// What each macro use counts toward [`WORK`], apart from its data.
pub const MACRO_USE: u32 = 50;

/// What each included file counts toward [`WORK`].
pub const INCLUSION: u32 = 5_000;

/// How many macro uses `smidge expand` shows one by one.
pub const STEPS_SHOWN: usize = 1000;
