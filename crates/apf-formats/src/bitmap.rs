//! Pictures made of pixels, and the signs that one is not what was meant.

use std::ops::Range;

use apf_grid::Configuration;

use crate::error::{Error, Problem};
use crate::note::{Context, NoteKind, Remedy};
use crate::points::{Picture, area};
use crate::{MAX_ROBOTS, blocks};

/// The least side of a panel. Anything smaller is more likely a shape with a hole.
const LEAST_PANEL: usize = 32;

/// Holds any number of marked pixels, since the robots may be the others.
pub(crate) struct Bitmap {
    width: usize,
    height: usize,
    /// Grows with the marks, as the size is only declared.
    bits: Vec<u64>,
}

impl Bitmap {
    pub(crate) fn new(width: usize, height: usize) -> Result<Self, Problem> {
        area(width, height).map(|_| Self { width, height, bits: Vec::new() })
    }

    /// Rows count from the top.
    pub(crate) fn mark(&mut self, column: usize, row: usize) {
        let index = row * self.width + column;
        if self.bits.len() <= index / 64 {
            self.bits.resize(index / 64 + 1, 0);
        }
        self.bits[index / 64] |= 1 << (index % 64);
    }

    pub(crate) fn marked(&self) -> usize {
        self.bits.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    /// `advice` is for a picture with no robot.
    pub(crate) fn finish(
        self,
        advice: &'static str,
        context: &mut Context,
    ) -> Result<Configuration, Error> {
        let is_ground = self.fills(0..self.width, 0..self.height, 4);
        let on_panel = if is_ground { None } else { self.on_panel() };
        let is_ground = !context.invert && (is_ground || on_panel.is_some());
        if is_ground && self.marked() > MAX_ROBOTS {
            return Err(Problem::GroundTooLarge.into());
        }
        let mut picture = Picture::default();
        let mut push = |(column, row)| picture.push(column, row);
        match on_panel {
            Some(figure) if context.invert => {
                figure.pixels(true).try_for_each(&mut push)?;
                let message = "the margin around the background was left empty; to have it too, \
                               invert the picture in an editor";
                context.note(NoteKind::Colours, message);
            }
            _ => self.pixels(!context.invert).try_for_each(&mut push)?,
        }
        let points = picture.upright(self.height, advice, context)?;
        if is_ground {
            let message = "the robots fill the border and most of the picture, like a \
                           background; to take what stands on it,";
            context.offer(NoteKind::Colours, message, Remedy::Invert);
        } else if points.rect().area() > points.len() as u64
            && let Some([side, _]) = blocks::sides(&points)
        {
            let message = format!(
                "this looks like pixel art scaled up {} times, and every pixel is a robot; for \
                 one robot a block,",
                (side * 10.0).round() / 10.0
            );
            context.offer(
                NoteKind::Enlarged,
                &message,
                Remedy::Scale(blocks::reduce(&points).len()),
            );
        }
        Ok(points)
    }

    fn is_marked(&self, column: usize, row: usize) -> bool {
        let index = row * self.width + column;
        self.bits.get(index / 64).is_some_and(|bits| bits >> (index % 64) & 1 == 1)
    }

    /// The column and row of each marked pixel, or of each other one.
    fn pixels(&self, marked: bool) -> impl Iterator<Item = (usize, usize)> {
        let area = self.width * self.height;
        let indices = (0..area.div_ceil(64)).flat_map(move |word| {
            let bits = self.bits.get(word).copied().unwrap_or(0);
            let mut left = if marked { bits } else { !bits };
            std::iter::from_fn(move || {
                let bit = (left != 0).then(|| left.trailing_zeros() as usize)?;
                left &= left - 1;
                Some(word * 64 + bit)
            })
        });
        indices
            .filter(move |&index| index < area)
            .map(|index| (index % self.width, index / self.width))
    }

    /// Whether the marks fill most of a rectangle, though not all, and `fifths` of its border.
    fn fills(&self, columns: Range<usize>, rows: Range<usize>, fifths: usize) -> bool {
        let area = columns.len() * rows.len();
        if !(area / 2 + 1..area).contains(&self.marked()) {
            return false;
        }
        let across =
            columns.clone().flat_map(|column| [(column, rows.start), (column, rows.end - 1)]);
        let down = rows.clone().flat_map(|row| [(columns.start, row), (columns.end - 1, row)]);
        let marked = across.chain(down).filter(|&(column, row)| self.is_marked(column, row));
        marked.count() * 5 >= 2 * (columns.len() + rows.len()) * fifths
    }

    /// What stands on the marks, if they are a panel within a margin, as an icon's ground is.
    fn on_panel(&self) -> Option<Self> {
        if self.width.min(self.height) < LEAST_PANEL {
            return None;
        }
        // From the first mark to the last, in each column and each row.
        let (mut down, mut across) = (vec![0..0; self.width], vec![0..0; self.height]);
        for (column, row) in self.pixels(true) {
            for (span, at) in [(&mut down[column], row), (&mut across[row], column)] {
                *span = if span.end == 0 { at } else { span.start }..at + 1;
            }
        }
        let used = |spans: &[Range<usize>]| {
            let is_used = |span: &Range<usize>| !span.is_empty();
            Some(spans.iter().position(is_used)?..spans.iter().rposition(is_used)? + 1)
        };
        let (columns, rows) = (used(&down)?, used(&across)?);
        // Rounded corners take up to two fifths of the border.
        if columns.len().min(rows.len()) < LEAST_PANEL || !self.fills(columns, rows, 3) {
            return None;
        }
        let mut figure = Self { bits: Vec::new(), ..*self };
        self.pixels(false)
            .filter(|(column, row)| down[*column].contains(row) && across[*row].contains(column))
            .for_each(|(column, row)| figure.mark(column, row));
        (figure.marked() * 20 >= self.marked()).then_some(figure)
    }
}
