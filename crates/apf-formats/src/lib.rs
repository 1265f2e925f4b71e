//! Reads a set of grid points from the files that people have: text grids, coordinate lists,
//! JSON, RON, Life RLE, PBM and, with the `png` feature, PNG. It also
//! [scales](scale) them to any number of points.
//!
//! ```
//! use apf_formats::{Format, parse};
//!
//! // The top line of a picture is the highest y, and its bottom left is (0, 0).
//! let grid = parse(b"#..\n#.#\n", None)?;
//! assert_eq!(grid, parse(b"x,y\n0,0\n0,1\n2,0\n", None)?);
//! assert_eq!(grid, parse(b"o$obo!", Some(Format::Rle))?);
//!
//! let error = parse(b"0,0\n1,2.5\n", None).unwrap_err();
//! assert!(error.to_string().starts_with("line 2, column 3: 2.5 is not a whole number"));
//! # Ok::<(), apf_formats::Error>(())
//! ```

mod axis;
mod bitmap;
mod blocks;
mod detect;
mod error;
mod foreign;
mod format;
mod grid;
mod mark;
mod nested;
mod note;
mod number;
#[cfg(feature = "png")]
mod palette;
mod pbm;
#[cfg(feature = "png")]
mod png;
mod points;
mod printed;
mod rle;
mod scale;
mod table;
mod text;

use std::io::Read;

pub use apf_grid::{Configuration, Point};
pub use error::Error;
use error::Problem;
pub use format::Format;
use note::Context;
pub use note::{Note, NoteKind, Remedy};
pub use scale::scale;
pub use text::{decode, missing_byte_order_mark};

/// The size of the largest input: 128 MiB.
pub const MAX_FILE_BYTES: usize = 128 << 20;

/// The most points that one input may hold.
pub const MAX_ROBOTS: usize = 2_000_000;

/// The largest area of a PBM or PNG picture: that of 8,192 x 8,192 pixels.
pub const MAX_PIXELS: usize = 1 << 26;

/// The most fields in one row of a table.
pub const MAX_COLUMNS: usize = 100_000;

/// The most values in a printed list: enough for the largest set of points, with labels.
const MAX_VALUES: usize = 5 * MAX_ROBOTS;

/// How deep the lists and objects of JSON and RON may nest.
pub const MAX_NESTING: usize = 32;

/// Reads the points in `bytes`. With no `format`, the content decides. [`parse_with`] also tells
/// what was assumed.
///
/// Takes O(n + k log k) time for n bytes (or pixels) and k points.
///
/// # Errors
///
/// If the input is malformed, ambiguous or past a limit, holds no point, or gives a point twice.
pub fn parse(bytes: &[u8], format: Option<Format>) -> Result<Configuration, Error> {
    parse_with(bytes, Options { format, invert: false }).map(|reading| reading.points)
}

/// How to read an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// With none, the content decides.
    pub format: Option<Format>,
    /// Swaps the robots and the empty cells of a picture. A list of coordinates is then refused.
    pub invert: bool,
}

/// The points of an input, and what was assumed to get them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The points.
    pub points: Configuration,
    /// What the user should be told.
    pub notes: Vec<Note>,
}

/// Reads as [`parse`] does, with options, and tells what it assumed.
///
/// ```
/// use apf_formats::{NoteKind, Options, parse_with};
///
/// let reading = parse_with(b"0 5 0\n1 7 0\n2 3 0\n", Options::default())?;
/// assert_eq!(reading.points, "5,0 7,0 3,0".parse().unwrap());
/// assert_eq!(reading.notes[0].kind(), NoteKind::Columns);
///
/// let mut options = Options::default();
/// options.invert = true;
/// assert_eq!(parse_with(b"#.#", options)?.points, "1,0".parse().unwrap());
/// # Ok::<(), apf_formats::Error>(())
/// ```
///
/// # Errors
///
/// As for [`parse`], and if a list of coordinates is to be inverted.
pub fn parse_with(bytes: &[u8], options: Options) -> Result<Reading, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Problem::FileTooLarge.into());
    }
    let mut context = Context { invert: options.invert, notes: Vec::new() };
    let points = match options.format.or_else(|| detect::binary(bytes)) {
        Some(Format::Pbm) if bytes.starts_with(b"P4") => pbm::read_raw(bytes, &mut context),
        #[cfg(feature = "png")]
        Some(Format::Png) => png::read(bytes, &mut context),
        #[cfg(not(feature = "png"))]
        Some(Format::Png) => Err(Problem::PngLeftOut.into()),
        format => parse_text(&decode(bytes)?, format, &mut context),
    }?;
    Ok(Reading { points, notes: context.notes })
}

fn parse_text(
    text: &str,
    format: Option<Format>,
    context: &mut Context,
) -> Result<Configuration, Error> {
    if text.trim().is_empty() {
        return Err(Problem::EmptyFile.into());
    }
    let format = format.map_or_else(|| detect::text(text), Ok)?;
    let read_printed = |error: Error, context: &mut Context| {
        printed::read(text, context).map_err(|second| error.or_further(second))
    };
    match format {
        Format::Grid => grid::read(text, context),
        // To a table, brackets would be labels.
        Format::Csv if printed::resembles(text) => printed::read(text, context),
        Format::Csv => table::read(text, context),
        Format::Json => nested::read_json(text, context).or_else(|e| read_printed(e, context)),
        Format::Ron => nested::read_ron(text, context).or_else(|e| read_printed(e, context)),
        Format::Rle => rle::read(text, context),
        Format::Pbm => pbm::read_plain(text, context),
        Format::Png => unreachable!("PNG is not text"),
    }
}

/// Reads `reader` to its end.
///
/// # Errors
///
/// If reading fails, or as soon as there is more than [`MAX_FILE_BYTES`].
pub fn read_bytes(reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Problem::Io)?;
    if bytes.len() > MAX_FILE_BYTES { Err(Problem::FileTooLarge.into()) } else { Ok(bytes) }
}
