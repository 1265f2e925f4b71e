//! Finding where the rows of numbers start, what separates them, and what stands above them.

use super::rows::{Rows, is_comment, split};
use crate::error::offset;
use crate::number::is_number;

/// The likelier a character is to occur within a field, the later it is tried.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];

pub(super) struct Heading<'a> {
    pub(super) body: Rows<'a>,
    pub(super) header: Header<'a>,
}

pub(super) enum Header<'a> {
    /// Column names, with an x and a y among them.
    Named(Vec<&'a str>),
    /// The `,0,1` of a data frame whose columns have no names, above an index.
    Numbered,
    /// The fields of the last line above the body, if any: a title or other names.
    Other(Vec<&'a str>),
}

pub(super) fn find(text: &str) -> Option<Heading<'_>> {
    let mut fields = Vec::new();
    let mut header = None;
    // The first row of numbers alone or, failing that, of numbers among words.
    let mut first_row = None;
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        if let Some((separator, names)) = names(line, &mut fields) {
            (header, first_row) = (Some((line, separator, names)), None);
        } else if let Some((separator, pure)) = numbers(line, &mut fields) {
            if pure || first_row.is_none() {
                first_row = Some((line, separator));
            }
            if pure || header.as_ref().is_some_and(|header| header.1 == separator) {
                break;
            }
        }
    }
    let rows = |from: usize, separator| Rows { text, rest: &text[from..], separator };
    let after = |line: &str| text.len().min(offset(text, line) + line.len() + 1);
    let row_separator = first_row.map(|(_, separator)| separator);
    if let Some((line, separator, names)) = header {
        let width = first_row
            .and_then(|(row, separator)| split(row, separator, &mut fields).map(|_| fields.len()));
        // "The x and y of each robot" is a title: it has words where the rows have no column.
        let beyond = names.iter().skip(width.unwrap_or(usize::MAX));
        let is_title =
            separator == ' ' && beyond.clone().any(|n| mentions(n, "x") || mentions(n, "y"));
        if !is_title {
            let trusted = separator != ' ' && !line.trim_start().starts_with('#');
            let separator = row_separator.filter(|_| !trusted).unwrap_or(separator);
            return Some(Heading {
                body: rows(after(line), separator),
                header: Header::Named(names),
            });
        }
    }

    // With no header, the body starts at the first line that might be a row, however faulty.
    let separator = row_separator?;
    let mut above = Vec::new();
    for line in text.lines().filter(|line| !is_comment(line, separator)) {
        if split(line, separator, &mut fields).is_some() && is_title(&fields) {
            if !fields.is_empty() {
                above.clone_from(&fields);
            }
        } else if is_numbered(&fields, &text[after(line)..], separator) {
            return Some(Heading { body: rows(after(line), separator), header: Header::Numbered });
        } else {
            let body = rows(offset(text, line), separator);
            return Some(Heading { body, header: Header::Other(above) });
        }
    }
    None
}

/// Whether a column's name has `axis` as a word, as `X`, `pos_x` and `x (cells)` have.
pub(super) fn mentions(name: &str, axis: &str) -> bool {
    name.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case(axis))
}

/// The separator and the names of a header, which NumPy writes as a comment.
fn names<'a>(line: &'a str, fields: &mut Vec<&'a str>) -> Option<(char, Vec<&'a str>)> {
    if !line.contains(['x', 'X']) {
        return None;
    }
    let line = line.trim_start().strip_prefix("# ").unwrap_or(line);
    SEPARATORS.into_iter().find_map(|separator| {
        split(line, separator, fields)?;
        if separator == ' ' {
            fields.retain(|word| !word.starts_with(['(', '[']));
        }
        let only = |axis, other| fields.iter().any(|n| mentions(n, axis) && !mentions(n, other));
        let has_values = fields.iter().any(|field| is_number(field));
        (only("x", "y") && only("y", "x") && !has_values).then(|| (separator, fields.clone()))
    })
}

/// The separator under which a line has two numbers or more, and whether it has nothing else.
fn numbers<'a>(line: &'a str, fields: &mut Vec<&'a str>) -> Option<(char, bool)> {
    let mut mixed = None;
    for separator in SEPARATORS.into_iter().filter(|&separator| !is_comment(line, separator)) {
        split(line, separator, fields);
        let numbers = fields.iter().filter(|field| is_number(field)).count();
        if numbers >= 2 {
            if numbers == fields.iter().filter(|field| !field.is_empty()).count() {
                return Some((separator, true));
            }
            mixed = mixed.or(Some((separator, false)));
        }
    }
    mixed
}

/// A title has words, and nothing that could be a mistyped coordinate.
fn is_title(fields: &[&str]) -> bool {
    let has_digit = |field: &str| field.contains(|c: char| c.is_ascii_digit());
    let has_letter = |field: &str| field.contains(char::is_alphabetic);
    let is_missing =
        |field: &str| ["nan", "na", "#n/a"].iter().any(|m| m.eq_ignore_ascii_case(field));
    let numeric =
        |field: &&&str| field.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    !fields.iter().any(|f| is_number(f) || is_missing(f) || (has_digit(f) && !has_letter(f)))
        && fields.iter().filter(numeric).count() < 2
}

/// Whether `fields` are `,0,1,...` and the next row has an index under the gap.
fn is_numbered(fields: &[&str], below: &str, separator: char) -> bool {
    let mut next = Vec::new();
    split(below, separator, &mut next);
    fields.len() > 2
        && fields[0].is_empty()
        && fields[1..].iter().zip(0_usize..).all(|(field, index)| field.parse() == Ok(index))
        && next.first().is_some_and(|index| !index.is_empty())
}
