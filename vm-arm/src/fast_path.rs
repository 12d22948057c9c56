//! The Thumb fast path, by name.

/// The fast path. It is smidge-vm's own, which `Vm::new` uses too.
pub use smidge_vm::Portable as FastPath;
