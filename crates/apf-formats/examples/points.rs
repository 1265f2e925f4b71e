//! Prints the points of a file: `cargo run -p apf-formats --example points -- FILE [FORMAT]`.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use apf_formats::{Format, parse, read_bytes};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some(path) = arguments.next() else {
        eprintln!("usage: points FILE [FORMAT]");
        return ExitCode::from(2);
    };
    if let Err(error) = print(Path::new(&path), arguments.next()) {
        eprintln!("{path}: {error}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}

fn print(path: &Path, format: Option<String>) -> Result<(), Box<dyn Error>> {
    let format = format.map(|name| name.parse()).transpose()?.or(Format::of_path(path));
    let points = parse(&read_bytes(File::open(path)?)?, format)?;
    let mut output = BufWriter::new(io::stdout().lock());
    for point in points.iter() {
        writeln!(output, "{},{}", point.x, point.y)?;
    }
    Ok(output.flush()?)
}
