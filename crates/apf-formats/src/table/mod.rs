//! Coordinate lists, and pictures kept in tables.

mod columns;
mod comment;
mod frame;
mod heading;
mod line;
mod list;
mod pairs;
mod rows;
mod sheet;

use apf_grid::{Configuration, Point};

use crate::axis::mentions;
use crate::error::{Error, Place, Problem, offset};
use crate::note::{Context, NoteKind};
use crate::{grid, number};
use comment::Start;
use frame::Frame;
use line::{Line, SEPARATORS};
use rows::Rows;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Configuration, Error> {
    let text = &*comment::without_blocks(text);
    if let Some(line) = pairs::find(text) {
        return pairs::read(text, line, context);
    }
    let typical = Line::typical(text);
    if let Some(mut header) = heading::header(text, typical.as_ref()) {
        header.body = settle_labels(header.body, typical.as_ref(), context);
        let columns = columns::named(&mut header, context)?;
        return list::read(header.body, &columns, context);
    }
    let Some(typical) = typical else { return read_drawing(text, context) };
    let rows = Rows::new(text, text, typical.separator);
    if let Some(picture) = sheet::read(rows, context)? {
        return Ok(picture);
    }
    let frame = Frame::new(settle_labels(rows, Some(&typical), context), |_| false);
    let columns = columns::unnamed(&frame, context)?;
    note_what_may_be_a_header(&frame, context);
    let points = list::read(frame.body, &columns, context)?;
    if text.starts_with("#Life 1.06") { upside_down(&points) } else { Ok(points) }
}

/// Reads a text in which no line has two numbers.
fn read_drawing(text: &str, context: &mut Context) -> Result<Configuration, Error> {
    // One column of digits is more likely a list that lacks y.
    let is_wide = grid::rows(text).any(|row| !matches!(row.trim(), "" | "0" | "1"));
    if is_wide && let Ok(picture) = grid::read(text, context) {
        return Ok(picture);
    }
    let separator = SEPARATORS.into_iter().find(|&separator| text.contains(separator));
    sheet::read(Rows::new(text, text, separator.unwrap_or(',')), context)?
        .ok_or_else(|| Problem::NoRobots("give rows of two numbers, as x,y").into())
}

/// Decides whether lines such as `#3,5,12` are rows. They are if there is no other row, or if
/// they look like labels and the other rows have labels too.
fn settle_labels<'a>(
    mut rows: Rows<'a>,
    typical: Option<&Line<'_>>,
    context: &mut Context,
) -> Rows<'a> {
    fn is_doubtful(line: &str, separator: char) -> bool {
        comment::start(line, separator) == Start::Doubtful
    }
    let Some(label) = typical.and_then(|row| row.fields.first()) else { return rows };
    let Some(line) = rows.rest.lines().find(|line| is_doubtful(line, rows.separator)) else {
        return rows;
    };
    if comment::after_marker(label).is_some() && rows.first().iter().all(|f| !number::is_number(f))
    {
        rows.is_row = is_doubtful;
        return rows;
    } else if !number::is_number(label) {
        rows.is_row = |line, separator| {
            is_doubtful(line, separator)
                && line.split(separator).next().is_some_and(comment::is_label)
        };
    }
    let number = Place::new(rows.text, offset(rows.text, line)).line;
    let guess = if rows.is_comment(line) {
        "comment, though it has the fields of a row; if it is one, put its first field in quotes"
    } else {
        "row, though it starts like a comment; if it is one, put a space after its first mark"
    };
    context.note(NoteKind::Line, format!("line {number} was taken for a {guess}"));
    rows
}

fn note_what_may_be_a_header(frame: &Frame<'_>, context: &mut Context) {
    let Rows { text, rest, separator, .. } = frame.body;
    // pandas writes its column numbers on the first line, and never between spaces unless asked.
    if frame.below_numbers.is_some() && frame.body.first() == ["0", "1"] && separator != ' ' {
        let message = "the first row was taken for the point (0, 1), but may be a data frame's \
                       header; if it is, write x,y in its place, and otherwise above it";
        context.note(NoteKind::Line, message);
    }
    let has_y_first = |line: &&str| {
        let mut axes =
            line.split([' ', ',', ';', '\t']).filter(|w| mentions(w, "x") || mentions(w, "y"));
        axes.next().is_some_and(|word| !mentions(word, "x")) && axes.any(|word| mentions(word, "x"))
    };
    if let Some(line) = text[..offset(text, rest)].lines().find(has_y_first) {
        let line = Place::new(text, offset(text, line)).line;
        let message = format!(
            "line {line} mentions y before x but is no header, so x was taken to come first; if \
             it does not, add a header that names each column, such as y,x"
        );
        context.note(NoteKind::Columns, message);
    }
}

/// Life programs count y downward. The bottom row becomes 0, as in every picture.
fn upside_down(points: &Configuration) -> Result<Configuration, Error> {
    let bottom = points.rect().max().y;
    let turned = points.iter().map(|point| Point::new(point.x, bottom - point.y));
    Ok(Configuration::new(turned).map_err(Problem::Configuration)?)
}
