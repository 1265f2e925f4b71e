//! The colours of a picture, and which of them is its ground.

use std::ops::Range;
use std::{array, fmt};

/// Red, green, blue and opacity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Colour([u8; 4]);

impl Colour {
    const CLEAR: Self = Self([0; 4]);
    const WHITE: Self = Self([255; 4]);

    /// Colours closer than this are taken for one colour with noise.
    const NOISE: u8 = 24;

    /// From the one to four samples of a pixel.
    pub(crate) fn of(pixel: &[u8]) -> Self {
        match *pixel {
            // What cannot be seen may be stored in any colour.
            [_, 0] | [_, _, _, 0] => Self::CLEAR,
            [grey] => Self([grey, grey, grey, 255]),
            [grey, alpha] => Self([grey, grey, grey, alpha]),
            _ => Self(array::from_fn(|channel| pixel.get(channel).copied().unwrap_or(255))),
        }
    }

    /// From 0 to 255, by the luma of Rec. 601, for a colour that is at least half opaque.
    fn brightness(self) -> Option<usize> {
        let [red, green, blue, alpha] = self.0.map(usize::from);
        (alpha >= 128).then_some((299 * red + 587 * green + 114 * blue + 500) / 1000)
    }

    pub(crate) fn is_dark(self) -> bool {
        self.brightness().is_some_and(|brightness| brightness < 128)
    }

    fn is_light_and_vivid(self) -> bool {
        let [red, green, blue, alpha] = self.0;
        red.max(green).max(blue) - red.min(green).min(blue) >= 128
            && alpha >= 128
            && !self.is_dark()
    }

    /// The largest difference in a channel. Against a clear ground only opacity shows.
    pub(crate) fn distance(self, ground: Self) -> u8 {
        let channels = if ground == Self::CLEAR { 3..4 } else { 0..4 };
        channels.map(|channel| self.0[channel].abs_diff(ground.0[channel])).fold(0, u8::max)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::CLEAR => f.write_str("clear"),
            Self::WHITE => f.write_str("white"),
            Self([red, green, blue, _]) => write!(f, "#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

pub(crate) struct Palette {
    /// The least and the greatest level of each channel.
    range: [Colour; 2],
    light_and_vivid: usize,
    /// How many opaque pixels have each brightness.
    shades: [usize; 256],
    /// How often each channel has each level along the border.
    border: [[usize; 256]; 4],
    /// How many pixels of the border are clear, and how many white.
    blank: [(Colour, usize); 2],
}

impl Default for Palette {
    fn default() -> Self {
        Self {
            range: [Colour::WHITE, Colour::CLEAR],
            light_and_vivid: 0,
            shades: [0; 256],
            border: [[0; 256]; 4],
            blank: [(Colour::CLEAR, 0), (Colour::WHITE, 0)],
        }
    }
}

impl Palette {
    pub(crate) fn add(&mut self, colour: Colour, on_border: bool) {
        let [low, high] = self.range;
        self.range = [
            Colour(array::from_fn(|channel| low.0[channel].min(colour.0[channel]))),
            Colour(array::from_fn(|channel| high.0[channel].max(colour.0[channel]))),
        ];
        self.light_and_vivid += usize::from(colour.is_light_and_vivid());
        if let Some(brightness) = colour.brightness() {
            self.shades[brightness] += 1;
        }
        if on_border {
            for (counts, level) in self.border.iter_mut().zip(colour.0) {
                counts[usize::from(level)] += 1;
            }
            for (blank, count) in &mut self.blank {
                *count += usize::from(colour.distance(*blank) < 8);
            }
        }
    }

    /// The ground, and the distance from it at which a pixel stands out, if any does.
    pub(crate) fn ground(&self) -> Option<(Colour, u8)> {
        let ground = self.border_colour();
        let furthest = self.range[0].distance(ground).max(self.range[1].distance(ground));
        // Half way is the true edge of a smoothed shape. The cap lets in paler colours beside it.
        (furthest >= Colour::NOISE).then_some((ground, furthest.div_ceil(2).min(96)))
    }

    /// Whether a figure in light colours stands beside the `dark` pixels, and is not their fringe.
    pub(crate) fn has_light_figure(&self, dark: usize) -> bool {
        let (ground, greys) = (self.border_colour(), 128..200);
        let is_on_grey = ground.brightness().is_some_and(|shade| shade < greys.end + 16);
        (self.light_and_vivid * 2 > dark && !ground.is_light_and_vivid())
            || (self.count(greys) > 3 * dark && !is_on_grey)
    }

    /// Whether all that is dark, or all that is light, is noise on a colour near half brightness.
    pub(crate) fn splits_one_colour(&self) -> bool {
        let is_noise = |far, near, colour| {
            self.count(far) == 0 && (1..self.count(colour) / 5).contains(&self.count(near))
        };
        is_noise(0..96, 96..128, 128..176) || is_noise(160..256, 128..160, 80..128)
    }

    fn count(&self, shades: Range<usize>) -> usize {
        self.shades[shades].iter().sum()
    }

    /// A figure that is cropped close may fill most of the border, so clear and white come first.
    fn border_colour(&self) -> Colour {
        let length: usize = self.border[0].iter().sum();
        let median = |counts: &[usize; 256]| {
            let mut below = 0;
            let is_middle = |&level: &u8| {
                below += counts[usize::from(level)];
                below * 2 >= length
            };
            (0..=255).find(is_middle).unwrap_or(255)
        };
        let blank = self.blank.iter().find(|(_, count)| count * 10 >= length);
        blank.map_or_else(|| Colour(self.border.each_ref().map(median)), |blank| blank.0)
    }
}
