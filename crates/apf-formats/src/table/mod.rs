//! Coordinate lists, and tables of 0 and 1.

mod columns;
mod heading;
mod pairs;
mod rows;

use apf_grid::{Configuration, Point};

use crate::error::{Error, Excerpt, Place, Problem, offset};
use crate::points::{List, Picture};
use crate::{grid, number};
use columns::{Columns, Layout};
use rows::Rows;

pub(crate) fn read(text: &str) -> Result<Configuration, Error> {
    if let Some(line) = pairs::find(text) {
        return pairs::read(text, line);
    }
    let Some(heading) = heading::find(text) else {
        // A spreadsheet with an x in some cells has no numbers to find.
        let may_be_drawn = grid::separator(text).is_some() || !text.contains(['0', '1']);
        let drawn = may_be_drawn.then(|| grid::read(text).ok()).flatten();
        return drawn.ok_or_else(|| Problem::NoRobots("give rows of two numbers, as x,y").into());
    };
    match columns::layout(&heading)? {
        Layout::Points(columns) => read_points(heading.body, &columns),
        Layout::Cells { first_column } => read_cells(heading.body, first_column),
    }
}

fn read_points(rows: Rows<'_>, columns: &Columns) -> Result<Configuration, Error> {
    let text = rows.text;
    // Semicolons come from the places that write a thousand as 1.000.
    let thousands_marks: &[char] = if rows.separator == ';' { &[',', '.'] } else { &[','] };
    let mut list = List::default();
    rows.for_each(|line, fields| {
        if fields.is_empty() {
            return Ok(());
        }
        let coordinate = |index: usize, name| match fields.get(index) {
            // Between spaces, 1,0 2,0 could as well be two points.
            Some(field) if rows.separator == ' ' && field.contains(',') => {
                Err(Problem::Missing(name).at(text, field))
            }
            Some(field) if !field.is_empty() => number::coordinate(field, thousands_marks)
                .map_err(|problem| problem.at(text, field)),
            field => Err(Problem::Missing(name).at(text, field.unwrap_or(&line))),
        };
        if let Some(extra) = fields.get(columns.width) {
            let problem = Problem::RowWidth { found: fields.len(), expected: columns.width };
            return Err(problem.at(text, extra));
        }
        let point = Point::new(coordinate(columns.x, "x")?, coordinate(columns.y, "y")?);
        if let Some(label) = fields.iter().find(|field| is_summary(field)) {
            return Err(Problem::Summary(Excerpt::of(label)).at(text, label));
        }
        list.push(point, offset(text, line)).map_err(|problem| problem.at(text, line))
    })?;
    list.finish(|offset| Place::new(text, offset))
}

/// Whether a label is that of a spreadsheet's last row, whose sums would pass for a point.
fn is_summary(label: &str) -> bool {
    let labels = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];
    labels.iter().any(|known| known.eq_ignore_ascii_case(label.trim_end_matches(':')))
}

fn read_cells(rows: Rows<'_>, first_column: usize) -> Result<Configuration, Error> {
    let mut picture = Picture::default();
    let (mut row, mut height) = (0, 0);
    rows.for_each(|line, fields| {
        for (column, field) in fields.iter().skip(first_column).enumerate() {
            if number::bit(field) == Some(true) {
                picture.push(column, row).map_err(|problem| problem.at(rows.text, field))?;
            }
        }
        row += 1;
        if !line.trim().is_empty() {
            height = row;
        }
        Ok(())
    })?;
    picture.finish(height, "a table of 0 and 1 needs at least one 1")
}
