//! The `bifurca` program.

fn main() -> std::process::ExitCode {
    bifurca::program::main(std::env::args_os()).into()
}
