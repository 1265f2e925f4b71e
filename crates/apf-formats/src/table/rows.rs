//! Splitting a table into fields. Each field stays a slice of the text, so that an error can give
//! its column; the csv crate keeps no such place, and cannot split at runs of blanks.

use crate::MAX_COLUMNS;
use crate::error::{Error, Problem};
use crate::number::is_number;

/// The rows of a table, from some line on.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) text: &'a str,
    pub(super) rest: &'a str,
    /// A space stands for any run of blanks.
    pub(super) separator: char,
}

impl<'a> Rows<'a> {
    /// Visits the source and the fields of each row that is not a comment.
    pub(super) fn for_each(
        mut self,
        mut visit: impl FnMut(&'a str, &[&'a str]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut fields = Vec::new();
        while !self.rest.is_empty() {
            let line = self.rest.split_inclusive('\n').next().unwrap_or(self.rest);
            if is_comment(line, self.separator) {
                self.rest = &self.rest[line.len()..];
                continue;
            }
            self.rest = split(self.rest, self.separator, &mut fields)
                .ok_or_else(|| Problem::TooManyColumns.at(self.text, line))?;
            visit(line, &fields)?;
        }
        Ok(())
    }
}

/// A line that starts with `#` is still a row if it could be one, as `#N/A,4` and `#1,3,4` could.
pub(super) fn is_comment(line: &str, separator: char) -> bool {
    let line = line.trim_start();
    let Some(rest) = line.strip_prefix('#') else { return line.starts_with("//") };
    let is_value = |field: &str| is_number(field.trim()) || field.starts_with('#');
    separator == ' ' || rest.starts_with(' ') || !rest.split(separator).skip(1).any(is_value)
}

/// Puts the first row of `text` in `fields`, less any empty ones at its end, and returns what
/// follows. A row with too many fields gives `None`.
pub(super) fn split<'a>(
    mut text: &'a str,
    separator: char,
    fields: &mut Vec<&'a str>,
) -> Option<&'a str> {
    let spaced = separator == ' ';
    let is_padding = |c: char| c.is_whitespace() && c != '\n' && (spaced || c != separator);
    let ends_field = |c: char| c == '\n' || c == separator || (spaced && c.is_whitespace());
    fields.clear();
    while fields.len() <= MAX_COLUMNS {
        text = text.trim_start_matches(is_padding);
        let closed = |(_, rest): &(&str, &str)| {
            rest.starts_with(ends_field)
                || rest.trim_start_matches(is_padding).chars().next().is_none_or(ends_field)
        };
        let (field, rest) = quoted(text)
            .filter(closed)
            .unwrap_or_else(|| text.split_at(text.find(ends_field).unwrap_or(text.len())));
        fields.push(bare(field));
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

/// Strips single and curly quotes, and the halves of the parentheses around a row.
fn bare(field: &str) -> &str {
    let field = field.trim_matches(|c: char| c.is_whitespace() || "'‘’“”".contains(c));
    // Accountants write (3) for -3, so it must not pass for 3.
    match (field.strip_prefix('('), field.strip_suffix(')')) {
        (Some(inside), None) | (None, Some(inside)) => inside.trim(),
        _ => field,
    }
}
