//! Reading the files that commands are given.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use apf_formats::Format;
use apf_runner::{Configuration, Replay, Scenario};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::failure::{Failure, InFile, Result};
use crate::{one_of, patterns};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Formats {
    /// Read point files in this format, whatever their extension or content
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    pub(crate) format: Option<Format>,
    /// The same, for the pattern alone
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    pattern_format: Option<Format>,
}

impl Formats {
    pub(crate) fn of_pattern(&self) -> Option<Format> {
        self.pattern_format.or(self.format)
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages name a file.
pub(crate) fn label(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".into()
    } else {
        crate::output::printable(&path.to_string_lossy())
    }
}

pub(crate) fn one_stdin<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<()> {
    if paths.into_iter().filter(|path| is_stdin(path.as_ref())).count() > 1 {
        return Err(Failure::new("only one input can be `-`, standard input"));
    }
    Ok(())
}

fn open(path: &Path) -> Result<Box<dyn Read>> {
    Ok(if is_stdin(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).in_file(path)?)
    })
}

pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    apf_formats::read_bytes(open(path)?).in_file(path)
}

/// What a file that should hold points turned out to hold.
pub(crate) enum Content {
    Points(Configuration),
    Scenario(Scenario),
}

pub(crate) fn points(path: &Path, format: Option<Format>) -> Result<Configuration> {
    match content(path, format)? {
        Content::Points(points) => Ok(points),
        Content::Scenario(_) => {
            Err(Failure::in_file(path, "this is a scenario, not points; use `apf run FILE`"))
        }
    }
}

/// What a file holds, or the built-in picture of that name if there is no such file.
pub(crate) fn content(path: &Path, format: Option<Format>) -> Result<Content> {
    if !is_stdin(path) && !path.is_file() {
        if let Some(picture) = patterns::picture(path) {
            return Ok(Content::Points(picture));
        } else if patterns::shape(path).is_some() {
            let cause = "this shape has no size of its own, so it can only be a --pattern";
            return Err(Failure::in_file(path, cause));
        } else if path.try_exists().is_ok_and(|exists| !exists) {
            return Err(Failure::in_file(path, format_args!("no such file. {}", patterns::list())));
        }
    }
    let bytes = bytes(path)?;
    let points = apf_formats::parse(&bytes, format.or_else(|| Format::of_path(path)));
    points.map(Content::Points).or_else(|error| match parse_scenario(path, &bytes) {
        Err(_) if !bytes.trim_ascii_start().starts_with(b"Scenario") => Err(Failure::in_file(
            path,
            error.to_string().replace("name the format", "set --format"),
        )),
        scenario => scenario.map(Content::Scenario),
    })
}

pub(crate) fn scenario(path: &Path) -> Result<Scenario> {
    let bytes = bytes(path)?;
    parse_scenario(path, &bytes).map_err(|failure| {
        if Replay::open(&bytes[..]).is_ok() {
            Failure::in_file(path, "this is a trace, not a scenario; use `apf replay FILE`")
        } else if apf_formats::parse(&bytes, Format::of_path(path)).is_ok() {
            Failure::in_file(
                path,
                "these are points, not a scenario; use --pattern FILE or --start FILE",
            )
        } else {
            failure
        }
    })
}

fn parse_scenario(path: &Path, bytes: &[u8]) -> Result<Scenario> {
    Scenario::from_ron(&apf_formats::decode(bytes).in_file(path)?).in_file(path)
}

/// A trace is too long to hold, so it is decoded as it is read.
pub(crate) fn trace(path: &Path) -> Result<Replay<'static, impl BufRead + use<>>> {
    let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(open(path)?);
    Replay::open(BufReader::with_capacity(1 << 16, decoded)).in_file(path)
}
