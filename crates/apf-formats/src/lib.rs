//! Reads a set of grid points from the files that people have: text grids, coordinate lists,
//! JSON, RON, Life RLE, PBM and, with the `png` feature, PNG.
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

mod blocks;
mod detect;
mod error;
mod format;
mod grid;
mod nested;
mod note;
mod number;
mod pbm;
#[cfg(feature = "png")]
mod png;
mod points;
mod rle;
mod scale;
mod table;
mod text;

use std::io::Read;

pub use apf_grid::{Configuration, Point};
pub use error::Error;
use error::Problem;
pub use format::Format;
pub use note::{Note, Remedy};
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

/// How deep the lists and objects of JSON and RON may nest.
pub const MAX_NESTING: usize = 32;

/// Reads the points in `bytes`. With no `format`, the content decides.
///
/// Takes O(n + k log k) time for n bytes (or pixels) and k points.
///
/// # Errors
///
/// If the input is malformed, ambiguous or past a limit, holds no point, or gives a point twice.
pub fn parse(bytes: &[u8], format: Option<Format>) -> Result<Configuration, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Problem::FileTooLarge.into());
    }
    match format.or_else(|| detect::binary(bytes)) {
        Some(Format::Pbm) if bytes.starts_with(b"P4") => pbm::read_raw(bytes),
        #[cfg(feature = "png")]
        Some(Format::Png) => png::read(bytes),
        #[cfg(not(feature = "png"))]
        Some(Format::Png) => Err(Problem::PngLeftOut.into()),
        format => parse_text(&decode(bytes)?, format),
    }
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
/// # Errors
///
/// As for [`parse`].
pub fn parse_with(bytes: &[u8], options: Options) -> Result<Reading, Error> {
    let mut points = parse(bytes, options.format)?;
    if options.invert {
        let (min, max) = (points.rect().min(), points.rect().max());
        let all = (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| Point::new(x, y)));
        let rest = all.filter(|point| points.binary_search(point).is_err()).take(MAX_ROBOTS);
        points = Configuration::new(rest).map_err(Problem::Configuration)?;
    }
    Ok(Reading { points, notes: Vec::new() })
}

fn parse_text(text: &str, format: Option<Format>) -> Result<Configuration, Error> {
    if text.trim().is_empty() {
        return Err(Problem::EmptyFile.into());
    }
    match format.map_or_else(|| detect::text(text), Ok)? {
        Format::Grid => grid::read(text),
        Format::Csv => table::read(text),
        Format::Json => nested::read_json(text),
        Format::Ron => nested::read_ron(text),
        Format::Rle => rle::read(text),
        Format::Pbm => pbm::read_plain(text),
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
