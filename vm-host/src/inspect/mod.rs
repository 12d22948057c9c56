//! Looks into a stopped program: its constants, its values and its stack.

pub mod stored;
