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
    let (header, first_row) = landmarks(text);
    match header.filter(|header| !first_row.as_ref().is_some_and(|row| is_prose(header, row))) {
        Some(header) => {
            // NumPy writes the header as it was typed, whatever separates the rows.
            let typed = header.separator == ' ' || header.source.trim_start().starts_with('#');
            let separator =
                first_row.filter(|_| typed).map_or(header.separator, |row| row.separator);
            let body = Rows { text, rest: below(text, header.source), separator };
            Some(Heading { body, header: Header::Named(header.fields) })
        }
        None => without_header(text, first_row?.separator),
    }
}

/// A line, split in the way that makes most sense of it.
struct Line<'a> {
    source: &'a str,
    separator: char,
    fields: Vec<&'a str>,
}

/// The last header above the rows, and the first row: of numbers alone or, failing that, of
/// numbers among words.
fn landmarks(text: &str) -> (Option<Line<'_>>, Option<Line<'_>>) {
    let (mut header, mut first_row) = (None::<Line>, None::<Line>);
    for source in text.lines().filter(|line| !line.trim().is_empty()) {
        if let Some(names) = names(source) {
            // A header sorted in among the rows must not turn those above it into titles.
            let shape = |line: &Line| (line.separator, line.fields.len());
            if first_row.as_ref().is_some_and(|row| shape(row) == shape(&names)) {
                break;
            }
            (header, first_row) = (Some(names), None);
        } else if source.contains(|c: char| c.is_ascii_digit()) {
            match numbers(source) {
                Some(row) if only_numbers(&row) => return (header, Some(row)),
                row => first_row = first_row.or(row),
            }
            // Nor must a second header hide a row, however faulty, under the first.
            let separator = header.as_ref().map(|header| header.separator);
            let under_header = splits(source).find(|line| Some(line.separator) == separator);
            if under_header.is_some_and(|line| line.separator != ' ' && !is_title(&line.fields)) {
                break;
            }
        }
    }
    (header, first_row)
}

/// "The x and y of each robot" is no header: it has the axes where the rows have no column.
fn is_prose(header: &Line<'_>, row: &Line<'_>) -> bool {
    let mut beyond = header.fields.iter().skip(row.fields.len());
    header.separator == ' ' && beyond.any(|name| mentions(name, "x") || mentions(name, "y"))
}

/// Starts the body at the first line that might be a row, however faulty.
fn without_header(text: &str, separator: char) -> Option<Heading<'_>> {
    let rows = |rest| Rows { text, rest, separator };
    let (mut above, mut fields) = (Vec::new(), Vec::new());
    for line in text.lines().filter(|line| !is_comment(line, separator)) {
        if split(line, separator, &mut fields).is_some() && is_title(&fields) {
            if !fields.is_empty() {
                above.clone_from(&fields);
            }
        } else if is_numbered(&fields, below(text, line), separator) {
            return Some(Heading { body: rows(below(text, line)), header: Header::Numbered });
        } else {
            let body = rows(&text[offset(text, line)..]);
            return Some(Heading { body, header: Header::Other(above) });
        }
    }
    None
}

fn below<'a>(text: &'a str, line: &str) -> &'a str {
    &text[text.len().min(offset(text, line) + line.len() + 1)..]
}

/// Whether a column's name has `axis` as a word, as `X`, `pos_x`, `posX`, `x1` and `x (m)` have.
pub(super) fn mentions(name: &str, axis: &str) -> bool {
    let capital = axis.to_ascii_uppercase();
    name.split(|c: char| !c.is_alphanumeric()).any(|word| {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.eq_ignore_ascii_case(axis)
            || word.strip_suffix(&capital).is_some_and(|rest| rest.ends_with(char::is_lowercase))
            || word.strip_prefix(axis).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    })
}

/// Every way to split a line.
fn splits(source: &str) -> impl Iterator<Item = Line<'_>> {
    let present = move |&separator: &char| separator == ' ' || source.contains(separator);
    SEPARATORS.into_iter().filter(present).map(move |separator| {
        let mut fields = Vec::new();
        // The start of an overlong row is enough here; reading the body refuses it.
        split(source, separator, &mut fields);
        Line { source, separator, fields }
    })
}

/// The line as a header, which NumPy writes as a comment.
fn names(source: &str) -> Option<Line<'_>> {
    if !source.contains(['x', 'X']) {
        return None;
    }
    let uncommented = source.trim_start().strip_prefix("# ").unwrap_or(source);
    splits(uncommented).find_map(|Line { separator, mut fields, .. }| {
        if separator == ' ' {
            // Units are not columns.
            fields.retain(|word| !word.starts_with(['(', '[']));
        }
        let only = |axis, other| fields.iter().any(|n| mentions(n, axis) && !mentions(n, other));
        let has_values = fields.iter().any(|field| is_number(field));
        (only("x", "y") && only("y", "x") && !has_values).then_some(Line {
            source,
            separator,
            fields,
        })
    })
}

/// The line as a row with two numbers or more, and if possible nothing else.
fn numbers(source: &str) -> Option<Line<'_>> {
    splits(source)
        .filter(|line| !is_comment(source, line.separator))
        .filter(|line| line.fields.iter().filter(|field| is_number(field)).count() >= 2)
        .min_by_key(|line| !only_numbers(line))
}

fn only_numbers(line: &Line<'_>) -> bool {
    line.fields.iter().all(|field| field.is_empty() || is_number(field))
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
