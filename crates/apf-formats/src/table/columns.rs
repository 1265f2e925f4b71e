//! Deciding what the columns of a table mean.

use super::heading::{Header, Heading, mentions};
use super::rows::Rows;
use crate::error::{Error, Problem};
use crate::number;

pub(super) enum Layout {
    Points(Columns),
    /// A picture in 0 and 1.
    Cells {
        first_column: usize,
    },
}

pub(super) struct Columns {
    pub(super) x: usize,
    pub(super) y: usize,
    /// The most fields that a row may have.
    pub(super) width: usize,
}

pub(super) fn layout(heading: &Heading<'_>) -> Result<Layout, Error> {
    match &heading.header {
        Header::Named(names) => named(heading.body, names).map(Layout::Points),
        Header::Numbered => unnamed(heading.body, 1, &[]),
        Header::Other(above) => unnamed(heading.body, 0, above),
    }
}

fn named(body: Rows<'_>, names: &[&str]) -> Result<Columns, Error> {
    let column = |axis: &'static str| {
        let exact = names.iter().any(|name| name.eq_ignore_ascii_case(axis));
        let fits =
            |name: &str| if exact { name.eq_ignore_ascii_case(axis) } else { mentions(name, axis) };
        let mut found = (0..names.len()).filter(|&index| fits(names[index]));
        let first = found.next().expect("a header names both axes");
        found
            .next()
            .map_or(Ok(first), |rival| Err(Problem::RivalColumns(axis).at(body.text, names[rival])))
    };
    // Between spaces, R and pandas leave nothing above the index to show that it is there.
    let shift = usize::from(
        body.separator == ' ' && {
            let columns = survey(body)?;
            columns.len() == names.len() + 1
                && columns[0].counts_rows
                && columns[names.len()].filled == columns[0].filled
                && columns[names.len()].numbers > 0
        },
    );
    Ok(Columns { x: column("x")? + shift, y: column("y")? + shift, width: names.len() + shift })
}

/// Reads the meaning off the values in the columns from `first_column` on.
fn unnamed(body: Rows<'_>, first_column: usize, above: &[&str]) -> Result<Layout, Error> {
    let columns = survey(body)?;
    let used: Vec<usize> =
        (first_column..columns.len()).filter(|&i| columns[i].filled > 0).collect();
    let points = |x: usize, y: usize, width| {
        // Column names that contradict the usual order must not be passed over.
        let named = |column: usize, axis| above.get(column).filter(|name| mentions(name, axis));
        match named(x, "y").or(named(y, "x")).filter(|_| above.len() == columns.len()) {
            Some(name) => Err(Problem::LoneAxis.at(body.text, name)),
            None => Ok(Layout::Points(Columns { x, y, width })),
        }
    };
    if used.len() > 2 && used.iter().all(|&index| columns[index].only_bits) {
        return Ok(Layout::Cells { first_column });
    }
    let numeric: Vec<usize> = used.iter().copied().filter(|&i| columns[i].numbers > 0).collect();
    let may_be_index = |index: usize| {
        let names = ["", "#", "i", "id", "idx", "index", "n", "no", "nr", "robot"];
        above.len() != columns.len() || names.iter().any(|n| n.eq_ignore_ascii_case(above[index]))
    };
    match (&used[..], &numeric[..]) {
        ([] | [_], _) => points(first_column, first_column + 1, first_column + 2),
        (&[x, y], _) => points(x, y, columns.len()),
        (_, &[x, y]) if y == x + 1 => points(x, y, columns.len()),
        // A column that few rows reach is a fault in those rows, which reading will point out.
        (&[x, y, extra, ..], _) if columns[extra].filled * 2 <= columns[x].filled => {
            points(x, y, y + 1)
        }
        (&[index, x, y], _) if columns[index].is_index() && may_be_index(index) => {
            points(x, y, y + 1)
        }
        _ => Err(Problem::UnnamedColumns(used.len()).at(body.text, body.rest)),
    }
}

/// What one column holds.
#[derive(Clone)]
struct Column {
    filled: usize,
    numbers: usize,
    only_bits: bool,
    /// Whether it counts up by one from 0 or 1.
    counts_rows: bool,
    start: f64,
}

impl Column {
    const EMPTY: Self =
        Self { filled: 0, numbers: 0, only_bits: true, counts_rows: true, start: 0.0 };

    fn add(&mut self, field: &str) {
        let value = number::value(field);
        if self.filled == 0 && value == Some(1.0) {
            self.start = 1.0;
        }
        self.counts_rows &= value == Some(self.start + self.filled as f64);
        self.only_bits = self.only_bits && number::bit(field).is_some();
        self.numbers += usize::from(value.is_some());
        self.filled += 1;
    }

    /// Two rows count up by chance too often.
    fn is_index(&self) -> bool {
        self.counts_rows && self.filled >= 3
    }
}

fn survey(body: Rows<'_>) -> Result<Vec<Column>, Error> {
    let mut columns = Vec::new();
    body.for_each(|_, fields| {
        columns.resize(columns.len().max(fields.len()), Column::EMPTY);
        for (column, field) in columns.iter_mut().zip(fields).filter(|(_, f)| !f.is_empty()) {
            column.add(field);
        }
        Ok(())
    })?;
    Ok(columns)
}
