//! Pictures in characters, and Life `.cells`.

use apf_grid::Configuration;

use crate::error::{Error, Excerpt, Problem};
use crate::mark::{self, Marks};
use crate::note::{Context, NoteKind};
use crate::points::Picture;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Configuration, Error> {
    let indent = indent(text);
    let separator = separator(text);
    let (mut picture, mut marks) = (Picture::default(), Marks::default());
    let (mut width, mut height) = (0, 0);
    for (row, line) in rows(text).enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let unindented = &line.trim_end()[indent..];
        let cells: &mut dyn Iterator<Item = &str> = match separator {
            Some(Separator::Character(separator)) => &mut line.split(separator).map(str::trim),
            Some(Separator::Blanks) => &mut line.split_whitespace(),
            None => &mut unindented.split_inclusive(|_| true),
        };
        for (column, cell) in cells.enumerate() {
            let fail = |problem: Problem| problem.at(text, cell);
            let is_robot = mark::of_field(cell);
            let is_robot = is_robot.ok_or_else(|| fail(Problem::NotACell(Excerpt::of(cell))))?;
            if is_robot {
                picture.push(column, row).map_err(fail)?;
            }
            marks.add(cell, is_robot);
            width = width.max(column + 1);
        }
        // Blank lines at the end are an accident of editing, and must not lift the picture.
        height = row + 1;
    }
    marks.finish(context);
    if separator.is_none() && filled(text).nth(1).is_some() && alternates(text, indent) && width > 2
    {
        let message = "the spaces were taken for empty cells; if they only separate the cells, \
                       remove them";
        context.note(NoteKind::Marks, message);
    }
    if looks_cut_off(text) {
        context.note_cut_off();
    }
    picture.finish([width, height], "mark at least one cell with #", context)
}

/// The lines that are not comments, without their comments.
pub(crate) fn rows(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter_map(|line| match comment(line) {
        Some(start) => Some(&line[..start]).filter(|row| !row.trim().is_empty()),
        None => Some(line),
    })
}

fn filled(text: &str) -> impl Iterator<Item = &str> + Clone {
    rows(text).filter(|line| !line.trim().is_empty())
}

/// Where a comment starts. As `#` and `;` belong in rows too, they need words after them.
fn comment(line: &str) -> Option<usize> {
    if line.bytes().all(|byte| b"#.*01 ".contains(&byte)) {
        return None;
    }
    let is_prose = |rest: &str| {
        let is_word = |word: &str| {
            word.chars().filter(|c| c.is_alphabetic()).count() > 1
                && word.starts_with(char::is_alphanumeric)
                && word.chars().any(|c| c.is_alphabetic() && mark::of_character(c).is_none())
                && !word.contains(['#', ';'])
        };
        let is_drawn = |word: &&str| !word.starts_with(char::is_alphanumeric);
        rest.split_whitespace().take_while(|word| !is_drawn(word)).any(is_word)
    };
    let indent = line.len() - line.trim_start().len();
    let starts = line.split_whitespace().map(|word| word.as_ptr().addr() - line.as_ptr().addr());
    // After the second word, a # could be the last robot of a spaced row.
    starts.enumerate().find_map(|(index, start)| {
        let rest = &line[start..];
        let apart = index < 2 || line[indent..start].ends_with("  ");
        (rest.starts_with(['!', '%'])
            || rest.starts_with("//")
            || (apart && rest.strip_prefix(['#', ';']).is_some_and(|r| is_prose(head(r)))))
        .then_some(start)
    })
}

/// Enough of a text to tell prose by.
fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(80)]
}

#[derive(Clone, Copy)]
pub(crate) enum Separator {
    Character(char),
    Blanks,
}

/// What stands between the cells, as in a spreadsheet's `x,,x` or in `# . #`.
pub(crate) fn separator(text: &str) -> Option<Separator> {
    let single = |field: &str| field.trim().chars().nth(1).is_none();
    let same = |count: &dyn Fn(&str) -> usize, least| {
        let mut counts = filled(text).map(count);
        counts.next().is_some_and(|first| first >= least && counts.all(|count| count == first))
    };
    // Rows must be equally long, or a tab might be indentation of unknown width.
    let tabular = |&separator: &char| {
        same(&|line| line.matches(separator).count(), 1)
            && filled(text).all(|line| line.split(separator).all(single))
    };
    // A space is an empty cell, unless another mark does that job and the cells stand in columns.
    let spaced = || {
        filled(text).all(|line| line.split_whitespace().all(single))
            && marks_empty_cells(text)
            && (same(&|line| line.split_whitespace().count(), 2) || alternates(text, indent(text)))
    };
    let character = [',', ';', '\t'].into_iter().find(tabular).map(Separator::Character);
    character.or_else(|| spaced().then_some(Separator::Blanks))
}

fn marks_empty_cells(text: &str) -> bool {
    let is_mark = |c: char| !c.is_whitespace() && mark::of_character(c) == Some(false);
    filled(text).any(|line| line.contains(is_mark))
}

fn alternates(text: &str, indent: usize) -> bool {
    let mut lines = filled(text).map(|line| &line.trim_end()[indent..]);
    lines.all(|line| line.chars().enumerate().all(|(i, c)| (c == ' ') == (i % 2 == 1)))
}

/// The bytes of indentation that all rows share. Spaces are cells if nothing else is empty.
fn indent(text: &str) -> usize {
    let first = filled(text).next().unwrap_or_default().bytes().take_while(u8::is_ascii_whitespace);
    let shared = |line: &str| first.clone().zip(line.bytes()).take_while(|(a, b)| a == b).count();
    let length = filled(text).map(shared).min().unwrap_or(0);
    if length == 0 || marks_empty_cells(text) {
        return length;
    }
    first.take(length).take_while(|&byte| byte == b'\t').count()
}

/// Whether rows of one length end in a shorter one, with no line end.
fn looks_cut_off(text: &str) -> bool {
    if text.ends_with('\n') {
        return false;
    }
    let lengths: Vec<usize> = filled(text).map(|line| line.chars().count()).collect();
    matches!(&lengths[..], [first, rest @ .., last]
        if !rest.is_empty() && last < first && rest.iter().all(|length| length == first))
}
