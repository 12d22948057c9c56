//! The `smidge` command.

fn main() -> std::process::ExitCode {
    smidge_cli::main()
}
