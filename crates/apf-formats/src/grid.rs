//! Pictures in characters, and Life `.cells`.

use apf_grid::Configuration;

use crate::error::{Error, Excerpt, Problem};
use crate::points::Picture;

pub(crate) fn read(text: &str) -> Result<Configuration, Error> {
    let separator = separator(text);
    let mut picture = Picture::default();
    let mut height = 0;
    for (row, line) in rows(text).enumerate() {
        let line = if separator.is_some() { line } else { line.trim_end() };
        let mut column = 0;
        for (start, character) in line.char_indices() {
            let fail = |problem: Problem| problem.at(text, &line[start..]);
            if Some(character) == separator {
                column += 1;
                continue;
            }
            let found = &line[start..start + character.len_utf8()];
            if cell(character).ok_or_else(|| fail(Problem::NotACell(Excerpt::of(found))))? {
                picture.push(column, row).map_err(fail)?;
            }
            column += usize::from(separator.is_none());
        }
        // Blank lines at the end are an accident of editing, and must not lift the picture.
        if !line.trim().is_empty() {
            height = row + 1;
        }
    }
    picture.finish(height, "mark at least one cell with #")
}

/// The lines that are not comments.
pub(crate) fn rows(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter(|line| !line.trim_start().starts_with('!'))
}

/// Whether a character is a robot, if it is a cell at all.
pub(crate) fn cell(character: char) -> Option<bool> {
    match character {
        '#' | 'O' | 'o' | '*' | 'X' | 'x' | '1' => Some(true),
        '.' | '0' | ' ' | '\u{a0}' => Some(false),
        _ => None,
    }
}

/// What stands between the cells, as in a spreadsheet's `x,,x` or in `# . #`.
pub(crate) fn separator(text: &str) -> Option<char> {
    let filled = rows(text).filter(|line| !line.trim().is_empty());
    // Rows must be equally long, or a tab might be indentation of unknown width.
    let tabular = |&separator: &char| {
        let mut counts = filled.clone().map(|line| line.matches(separator).count());
        let single = |field: &str| field.trim().chars().nth(1).is_none();
        counts.next().is_some_and(|first| first > 0 && counts.all(|count| count == first))
            && filled.clone().all(|line| line.split(separator).all(single))
    };
    // A space is an empty cell, unless another mark does that job and the two strictly alternate.
    let spaced = || {
        let alternates = |line: &str| {
            line.trim_end().chars().enumerate().all(|(i, c)| (c == ' ') == (i % 2 == 1))
        };
        filled.clone().all(alternates) && filled.clone().any(|line| line.contains(['.', '0']))
    };
    [',', ';', '\t'].into_iter().find(tabular).or_else(|| spaced().then_some(' '))
}
