//! Telling the format from the content.

use crate::error::{Error, Problem};
use crate::{Format, grid, number, rle};

/// The formats that must be known before the bytes are taken for text.
pub(crate) fn binary(bytes: &[u8]) -> Option<Format> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some(Format::Png),
        [b'P', b'4', b' ' | b'\t' | b'\r' | b'\n' | b'#', ..] => Some(Format::Pbm),
        _ => None,
    }
}

/// A malformed text gets the format that it most resembles, whose reader then finds the fault.
pub(crate) fn text(text: &str) -> Result<Format, Error> {
    let start = text.trim_start();
    let is_picture = |line: &str| line.trim_end().chars().all(|c| grid::cell(c).is_some());
    if let [b'P', b'1'..=b'7', b' ' | b'\t' | b'\n' | b'#', ..] = start.as_bytes() {
        Ok(Format::Pbm)
    } else if let Some(format) = nested(start) {
        Ok(format)
    } else if grid::rows(text).all(is_picture) {
        grid_or_table(text)
    } else if rle::resembles(text) {
        Ok(Format::Rle)
    } else if grid::rows(text).any(is_table_row) {
        Ok(Format::Csv)
    } else {
        Ok(Format::Grid)
    }
}

fn nested(start: &str) -> Option<Format> {
    if let Some(inside) = start.strip_prefix('[') {
        let is_ron =
            inside.trim_start().starts_with(|c: char| "(/".contains(c) || c.is_alphabetic());
        Some(if is_ron { Format::Ron } else { Format::Json })
    } else if start.starts_with('{') {
        Some(Format::Json)
    } else {
        let code = start.lines().map(str::trim).find(|l| !l.is_empty() && !l.starts_with("//"))?;
        ["[", "/*", "#!["].iter().any(|opening| code.starts_with(opening)).then_some(Format::Ron)
    }
}

/// Settles a text of nothing but cells, since 0, 1, the point and the space also spell numbers.
fn grid_or_table(text: &str) -> Result<Format, Error> {
    let filled = grid::rows(text).filter(|line| !line.trim().is_empty());
    let words = filled.clone().flat_map(str::split_whitespace);
    let widths = filled.clone().map(|line| line.split_whitespace().count());
    let width = widths.clone().max().unwrap_or(0);
    let ragged = widths.min() != Some(width);
    // Ragged rows that use both 0 and spaces are as likely to be a list with a number missing.
    let has_zero = filled.clone().any(|line| line.contains('0'));
    if width < 2 || (ragged && !has_zero) || !words.clone().all(number::is_number) {
        Ok(Format::Grid)
    } else if width > 2 && !ragged && has_zero && words.clone().all(|w| number::bit(w).is_some()) {
        Ok(Format::Csv)
    } else {
        Err(Problem::GridOrTable.into())
    }
}

fn is_table_row(line: &str) -> bool {
    let words = line.split(|c: char| c.is_whitespace() || ",;|\"'()".contains(c));
    let mut numbers = words.clone().filter(|word| number::is_number(word));
    numbers.nth(1).is_some() || words.clone().any(|word| word.eq_ignore_ascii_case("y"))
}
