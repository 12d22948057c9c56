//! `smidge lsp`, as a real editor and as a careless one speak to it.

mod neovim;
mod protocol;
