//! The `smidge` command.

#[global_allocator]
static ALLOCATOR: smidge_compiler::Allocator = smidge_compiler::Allocator::new();

fn main() -> std::process::ExitCode {
    smidge_cli::main()
}
