//! Prints the points of a file, and its notes on standard error:
//! `cargo run -p apf-formats --example points -- FILE [FORMAT] [invert] [ROBOTS]`.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use apf_formats::{Format, Options, parse_with, read_bytes, scale};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some(path) = arguments.next() else {
        eprintln!("usage: points FILE [FORMAT] [invert] [ROBOTS]");
        return ExitCode::from(2);
    };
    if let Err(error) = print(Path::new(&path), arguments) {
        eprintln!("{path}: {error}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}

fn print(path: &Path, arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let (mut options, mut robots) = (Options::default(), None);
    options.format = Format::of_path(path);
    for argument in arguments {
        match argument.parse() {
            Ok(count) => robots = Some(count),
            Err(_) if argument == "invert" => options.invert = true,
            Err(_) => options.format = Some(argument.parse()?),
        }
    }
    let reading = parse_with(&read_bytes(File::open(path)?)?, options)?;
    for note in &reading.notes {
        eprintln!("{}: note: {note}", path.display());
    }
    let points = scale(&reading.points, robots.unwrap_or(reading.points.len()))?;
    let mut output = BufWriter::new(io::stdout().lock());
    for point in points.iter() {
        writeln!(output, "{},{}", point.x, point.y)?;
    }
    Ok(output.flush()?)
}
