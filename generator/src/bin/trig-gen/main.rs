//! The command.

use std::process::ExitCode;

use trig_gen::{Kernel, Request};

fn main() -> ExitCode {
    let options: Vec<String> = std::env::args().skip(1).collect();
    let request = format!("trig-gen {}", options.join(" ")).parse::<Request>();
    match request.and_then(|request| Kernel::new(&request)) {
        Ok(kernel) => {
            print!("{}", kernel.source());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
