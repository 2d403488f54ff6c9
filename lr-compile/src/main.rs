//! The `lr-compile` binary.

fn main() -> std::process::ExitCode {
    lr_compile::cli::main()
}
