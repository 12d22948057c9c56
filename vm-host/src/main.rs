//! The `smidge` command.

use smidge_cli::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator::new();

fn main() -> std::process::ExitCode {
    smidge_cli::main()
}
