//! Splitting a table into fields. Each field stays a slice of the text, so that an error can give
//! its column; the csv crate keeps no such place, and cannot split at runs of blanks.

use std::cell::LazyCell;

use super::comment::{self, Start};
use crate::error::{Error, Problem};
use crate::number::is_number;
use crate::{MAX_COLUMNS, mark};

/// The rows of a table, from some line on.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) text: &'a str,
    pub(super) rest: &'a str,
    /// A space stands for any run of blanks.
    pub(super) separator: char,
    /// The column of the later axis, if known. No comment starts before it.
    pub(super) last_axis: usize,
    /// Whether a row starts with a separator that parts nothing: an indent, or Markdown's bar.
    pub(super) has_edge: bool,
    /// Which of the lines that start with a comment's marker are rows all the same.
    pub(super) is_row: fn(&str, char) -> bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, rest: &'a str, separator: char) -> Self {
        Self { text, rest, separator, last_axis: 0, has_edge: false, is_row: |_, _| false }
    }

    pub(super) fn is_comment(&self, line: &str) -> bool {
        comment::start(line, self.separator) != Start::Plain && !(self.is_row)(line, self.separator)
    }

    /// Puts the fields of the next row that is not a comment in `fields`, and returns its line.
    pub(super) fn next(&mut self, fields: &mut Vec<&'a str>) -> Result<Option<&'a str>, Error> {
        while let Some(line) = self.rest.split_inclusive('\n').next() {
            if !self.is_comment(line) {
                self.rest = split(self.rest, self.separator, self.last_axis, fields)
                    .ok_or_else(|| Problem::TooManyColumns.at(self.text, line))?;
                if self.has_edge && fields.first() == Some(&"") {
                    fields.remove(0);
                }
                return Ok(Some(line));
            }
            self.rest = &self.rest[line.len()..];
        }
        Ok(None)
    }

    /// The fields of the first row that has any.
    pub(super) fn first(mut self) -> Vec<&'a str> {
        let mut fields = Vec::new();
        while fields.is_empty() && self.next(&mut fields).is_ok_and(|line| line.is_some()) {}
        fields
    }
}

/// Puts the first row of `text` in `fields`, less any empty ones at its end, and returns what
/// follows. A row with too many fields gives `None`.
///
/// A comment may end the row once it has two numbers and has reached the column `last_axis`.
pub(super) fn split<'a>(
    mut text: &'a str,
    separator: char,
    last_axis: usize,
    fields: &mut Vec<&'a str>,
) -> Option<&'a str> {
    let spaced = separator == ' ';
    let is_padding = |c: char| c.is_whitespace() && c != '\n' && (spaced || c != separator);
    let ends_field = |c: char| c == '\n' || c == separator || (spaced && c.is_whitespace());
    let line_end = |text: &'a str| &text[text.find('\n').unwrap_or(text.len())..];
    // In a picture, `#` is a robot.
    let line = text;
    let is_drawn = LazyCell::new(|| {
        let mut characters = line.chars().take_while(|&c| c != '\n');
        characters.all(|c| c == separator || c.is_whitespace() || mark::of_character(c).is_some())
    });
    fields.clear();
    // The fields are looked at only when a marker turns up, and each of them once.
    let (mut numbers, mut counted) = (0, 0);
    while fields.len() <= MAX_COLUMNS {
        text = text.trim_start_matches(is_padding);
        let closed = |(_, rest): &(&str, &str)| {
            let after = rest.trim_start_matches(is_padding);
            rest.starts_with(ends_field)
                || after.chars().next().is_none_or(ends_field)
                || comment::ends_row(after)
        };
        let (field, mut rest) = quoted(text)
            .filter(closed)
            .unwrap_or_else(|| text.split_at(text.find(ends_field).unwrap_or(text.len())));
        let is_quoted = field.as_ptr() != text.as_ptr();
        let marker = if is_quoted {
            let after = rest.trim_start_matches(is_padding);
            (!after.starts_with(separator) && comment::ends_row(after)).then_some(field.len())
        } else {
            let bytes = field.as_bytes();
            let is_marker = |&at: &usize| {
                matches!(bytes[at..], [b'#' | b'/' | b'%' | b';' | b'!', ..] | [b'-', b'-', ..])
            };
            (0..bytes.len()).find(is_marker).filter(|&at| comment::ends_row(&text[at..]))
        };
        let mut value = bare(field);
        if let Some(at) = marker.filter(|_| !*is_drawn) {
            numbers += fields[counted..].iter().filter(|field| is_number(field)).count();
            counted = fields.len();
            let before = bare(&field[..at]);
            let complete = fields.len() + usize::from(!before.is_empty()) > last_axis;
            if is_quoted || (complete && numbers + usize::from(is_number(before)) >= 2) {
                (value, rest) = (before, line_end(rest));
            }
        }
        fields.push(value);
        text = rest.trim_start_matches(is_padding);
        if text.is_empty() || text.starts_with('\n') {
            fields.truncate(fields.iter().rposition(|f| !f.is_empty()).map_or(0, |last| last + 1));
            return (fields.len() <= MAX_COLUMNS).then(|| &text[text.len().min(1)..]);
        }
        text = text.strip_prefix(separator).unwrap_or(text);
    }
    None
}

/// What stands between double quotes, and what follows them. It may span lines.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    Some((&inside[..end], &inside[end + 1..]))
}

/// Strips single and curly quotes, backticks, and the halves of the parentheses around a row.
fn bare(field: &str) -> &str {
    let field = field.trim_matches(|c: char| c.is_whitespace() || "'`‘’“”".contains(c));
    // Accountants write (3) for -3, so it must not pass for 3.
    match (field.strip_prefix('('), field.strip_suffix(')')) {
        (Some(inside), None) | (None, Some(inside)) => inside.trim(),
        _ => field,
    }
}
