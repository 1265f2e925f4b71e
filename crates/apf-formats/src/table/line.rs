//! Single lines of a table, before it is known what separates their fields.

use super::comment::{self, Start};
use super::rows::split;
use crate::axis;
use crate::number::is_number;

/// The likelier a character is to occur within a field, the later it is tried.
pub(super) const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];

/// How many rows with words in them are enough to tell what they have in common.
const SAMPLE: usize = 100;

pub(super) struct Line<'a> {
    pub(super) separator: char,
    pub(super) fields: Vec<&'a str>,
}

impl<'a> Line<'a> {
    pub(super) fn new(source: &'a str, separator: char) -> Self {
        let mut fields = Vec::new();
        // The start of an overlong row is enough here; reading the body refuses it.
        split(source, separator, 0, &mut fields);
        Self { separator, fields }
    }

    /// Every way to split a line.
    pub(super) fn splits(source: &'a str) -> impl Iterator<Item = Self> {
        let present = move |&separator: &char| separator == ' ' || source.contains(separator);
        SEPARATORS.into_iter().filter(present).map(move |separator| Self::new(source, separator))
    }

    /// A typical row: the first of numbers alone or, failing that, one of the commonest shape
    /// among those with two numbers.
    pub(super) fn typical(text: &'a str) -> Option<Self> {
        let mut sample = Vec::new();
        for start in [Start::Plain, Start::Doubtful] {
            for source in text.lines() {
                // `Run 3 of 10` above `name,x,y` is a title.
                if !sample.is_empty() && is_plain_header(source) {
                    sample.retain(|row: &Self| row.separator != ' ');
                } else if !source.contains(|c: char| c.is_ascii_digit()) {
                    continue;
                }
                let rows = Self::splits(source).filter(|line| {
                    comment::start(source, line.separator) == start
                        && line.numbers().filter(|&is_number| is_number).count() >= 2
                });
                match rows.min_by_key(|line| !line.has_only_numbers()) {
                    Some(row) if row.has_only_numbers() => return Some(row),
                    row => sample.extend(row),
                }
                if sample.len() == SAMPLE {
                    break;
                }
            }
            if !sample.is_empty() {
                break;
            }
        }
        let alike =
            |&index: &usize| sample.iter().filter(|row| row.is_like(&sample[index])).count();
        (0..sample.len()).max_by_key(alike).map(|index| sample.swap_remove(index))
    }

    /// Whether both have numbers and words in the same places.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.separator == other.separator && self.numbers().eq(other.numbers())
    }

    /// A title has words, and nothing that could be a mistyped coordinate.
    pub(super) fn is_title(&self) -> bool {
        let has_digit = |field: &str| field.contains(|c: char| c.is_ascii_digit());
        let is_value = |field: &&str| {
            is_number(field)
                || ["nan", "na", "#n/a"].iter().any(|missing| missing.eq_ignore_ascii_case(field))
                || (has_digit(field) && !field.contains(char::is_alphabetic))
        };
        let is_numeric =
            |field: &&&str| field.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        !self.fields.iter().any(is_value) && self.fields.iter().filter(is_numeric).count() < 2
    }

    /// Whether it has two words or more, starts with one, and has numbers but none side by side.
    pub(super) fn is_phrase(&self) -> bool {
        let is_word = |field: &&str| field.starts_with(char::is_alphabetic);
        self.fields.first().is_some_and(is_word)
            && self.fields.iter().copied().filter(is_word).count() > 1
            && self.numbers().any(|is_number| is_number)
            && !self.numbers().zip(self.numbers().skip(1)).any(|(first, second)| first && second)
    }

    fn numbers(&self) -> impl Iterator<Item = bool> {
        self.fields.iter().map(|field| is_number(field))
    }

    pub(super) fn has_only_numbers(&self) -> bool {
        self.fields.iter().all(|field| field.is_empty() || is_number(field))
    }
}

fn is_plain_header(source: &str) -> bool {
    Line::splits(source).filter(|line| line.separator != ' ').any(|line| {
        comment::start(source, line.separator) == Start::Plain
            && !line.numbers().any(|is_number| is_number)
            && axis::find(&line.fields).is_some()
    })
}
