fn main() -> std::process::ExitCode {
    hd44780_hdl::run_cli()
}
