//! The `apf` program. Start with `apf --help`.

fn main() -> std::process::ExitCode {
    apf::main(apf::Catalogue::built_in())
}
