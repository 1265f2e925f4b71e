//! Comments in a table, in the styles of the usual languages.

use crate::number::is_number;

const MARKERS: [&str; 7] = ["#", "//", "%", ";", "!", "--", "```"];

/// What a line is, by the way that it starts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Plain,
    Comment,
    /// A marker right before a row, as in `#R2,9,9`: a row commented out, or part of its label.
    Doubtful,
}

pub(super) fn start(line: &str, separator: char) -> Start {
    if line.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return Start::Plain;
    }
    let line = line.trim();
    if is_decoration(line) {
        return Start::Comment;
    }
    let Some(rest) = after_marker(line) else { return Start::Plain };
    let is_prose = || rest.contains(char::is_alphabetic) && rest.starts_with(' ');
    if line.starts_with(separator) && (rest.contains(separator) || !is_prose()) {
        Start::Plain
    } else if separator == ' ' || rest.starts_with(' ') || line.starts_with("//") {
        Start::Comment
    } else if is_spreadsheet_error(line.split(separator).next().unwrap_or(line)) {
        Start::Plain
    } else if rest.split(separator).skip(1).any(|field| is_number(field.trim())) {
        Start::Doubtful
    } else {
        Start::Comment
    }
}

/// What follows the marker, if the line starts with one.
pub(super) fn after_marker(line: &str) -> Option<&str> {
    MARKERS.iter().find_map(|marker| line.trim_start().strip_prefix(marker))
}

/// A ruled line, as under a Markdown header, or the size that pandas prints below a table.
pub(super) fn is_decoration(line: &str) -> bool {
    let is_rule = line.chars().all(|c| "-=+|: ".contains(c))
        && (line.contains("--")
            || line.contains("==")
            || (line.contains('|') && line.contains('-')));
    is_rule || (line.starts_with('[') && line.ends_with(" columns]"))
}

/// `#N/A`, `#REF!`, `#NAME?` and their translations stand where a value is missing.
fn is_spreadsheet_error(field: &str) -> bool {
    let field = field.trim();
    field.starts_with('#')
        && !field.contains(|c: char| c.is_lowercase() || c == ' ')
        && (["#N/A", "#NV", "#N/D", "#N/B"].contains(&field) || field.ends_with(['!', '?']))
}

/// Whether a field that starts with a marker has the form of a label: `#3`, `#ff8800` or `--`.
pub(super) fn is_label(field: &str) -> bool {
    let rest = after_marker(field.trim()).unwrap_or(field);
    rest.bytes().all(|byte| byte.is_ascii_digit())
        || (rest.len() == 6 && rest.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// Whether `rest` is a comment that ends a row. All markers but `#` and `//` could be part of a
/// value, as in `50 %`, and so need words after them.
pub(super) fn ends_row(rest: &str) -> bool {
    rest.starts_with('#')
        || rest.starts_with("//")
        || after_marker(rest).is_some_and(|words| {
            words.trim_start_matches([' ', '\t']).starts_with(char::is_alphabetic)
        })
}
