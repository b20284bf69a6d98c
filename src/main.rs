//! The `meshvet` command.

fn main() -> std::process::ExitCode {
    meshvet::run_command_line()
}
