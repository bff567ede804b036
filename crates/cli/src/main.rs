//! The `montes` command.

fn main() -> std::process::ExitCode {
    montes::command::main()
}
