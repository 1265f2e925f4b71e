//! Pictures made of pixels, and the signs that one is not what was meant.

use apf_grid::Configuration;

use crate::error::{Error, Problem};
use crate::note::{Context, NoteKind, Remedy};
use crate::points::{Picture, area};
use crate::{MAX_ROBOTS, blocks};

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
        let is_ground = !context.invert && self.looks_like_ground();
        if is_ground && self.marked() > MAX_ROBOTS {
            return Err(Problem::GroundTooLarge.into());
        }
        let mut picture = Picture::default();
        for word in 0..(self.width * self.height).div_ceil(64) {
            let bits = self.bits.get(word).copied().unwrap_or(0);
            let mut robots = if context.invert { !bits } else { bits };
            while robots != 0 {
                let index = word * 64 + robots.trailing_zeros() as usize;
                if index < self.width * self.height {
                    picture.push(index % self.width, index / self.width)?;
                }
                robots &= robots - 1;
            }
        }
        let points = picture.upright(self.height, advice, context)?;
        let side = blocks::side(&points);
        if is_ground {
            let message = "the robots fill the border and most of the picture, like a \
                           background; to take what stands on it,";
            context.offer(NoteKind::Colours, message, Remedy::Invert);
        } else if side > 1 && points.rect().area() > points.len() as u64 {
            let message = format!(
                "this looks like pixel art scaled up {side} times, and every pixel is a robot; \
                 for one robot a block,"
            );
            context.offer(NoteKind::Enlarged, &message, Remedy::Scale(points.len() / side / side));
        }
        Ok(points)
    }

    fn looks_like_ground(&self) -> bool {
        let (width, height) = (self.width, self.height);
        if !(width * height / 2 + 1..width * height).contains(&self.marked()) {
            return false;
        }
        let across = (0..width).flat_map(|column| [column, (height - 1) * width + column]);
        let down = (0..height).flat_map(|row| [row * width, row * width + width - 1]);
        let is_marked = |i: &usize| self.bits.get(i / 64).is_some_and(|b| b >> (i % 64) & 1 == 1);
        across.chain(down).filter(is_marked).count() * 5 >= 2 * (width + height) * 4
    }
}
