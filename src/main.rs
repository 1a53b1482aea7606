//! The `tokam` program.

fn main() -> std::process::ExitCode {
    tokam::cli::main()
}
