//! The run as a GIF.

mod film;
mod raster;

use std::io;

use film::Film;

use crate::figure::panel::Panel;
use crate::figure::{Anchor, Figure, Ink, Shape, Xy, corners};
use crate::swarm::Swarm;
use crate::{Recording, words};

const WIDTH: f64 = 800.0;
const MAX_PANEL_HEIGHT: f64 = 560.0;
/// Above the panel for the caption, and below it for the timeline.
const TOP: f64 = 62.0;
const BOTTOM: f64 = 40.0;
const INSET: f64 = 24.0;

const MAX_SECONDS: f64 = 20.0;
const MAX_BYTES: usize = 5_000_000;
/// In hundredths of a second, as GIF counts.
const SHORTEST_DELAY: u16 = 4;
const FIRST_DELAY: u16 = 100;
const LAST_DELAY: u16 = 250;

impl Recording {
    /// A looping GIF, 800 pixels wide, of at most 25 seconds and 5 MB. A long run skips steps, and
    /// the caption says which one is shown.
    pub fn gif(&self) -> io::Result<Vec<u8>> {
        let mut delay = SHORTEST_DELAY;
        loop {
            let bytes = self.film(delay).map_err(io::Error::other)?;
            if bytes.len() <= MAX_BYTES {
                return Ok(bytes);
            }
            delay *= 2 * (bytes.len() / MAX_BYTES) as u16;
        }
    }

    fn film(&self, delay: u16) -> Result<Vec<u8>, gif::EncodingError> {
        let mut panel = Panel::new(self.whole_bounds(), self.view, [WIDTH, MAX_PANEL_HEIGHT]);
        panel.centre = [WIDTH / 2.0 + 0.5, (TOP + panel.size[1] / 2.0).floor() + 0.5];
        let size = [WIDTH, TOP + panel.size[1] + BOTTOM];
        let mut film = Film::new(size.map(|side| side as u16))?;
        let mut shoot = |swarm: &Swarm, places: &[Xy], played: f64, delay: u16| {
            let mut figure = Figure::new(size);
            panel.draw(&mut figure, self, swarm, places);
            self.add_caption(&mut figure, swarm);
            self.add_timeline(&mut figure, played);
            film.add(&raster::pixels(&figure), delay)
        };

        let total = self.seconds();
        let ticks = (total * 0.8).min(MAX_SECONDS) * 100.0 / f64::from(delay);
        let mut places = Vec::new();
        for tick in 0..ticks.ceil() as u32 {
            let played = total * f64::from(tick) / ticks;
            let swarm = self.frame_at(played);
            places = eased(&places, swarm.places());
            shoot(swarm, &places, played, if tick == 0 { FIRST_DELAY } else { delay })?;
        }
        shoot(&self.last, &self.last.places(), total, LAST_DELAY)?;
        film.finish()
    }

    fn seconds(&self) -> f64 {
        self.stages.iter().map(|stage| stage.seconds()).sum()
    }

    fn frame_at(&self, mut played: f64) -> &Swarm {
        for stage in &self.stages {
            let index = played / stage.seconds() * stage.frames.len() as f64;
            if let Some(frame) = stage.frames.get(index as usize) {
                return frame;
            }
            played -= stage.seconds();
        }
        &self.last
    }

    fn add_caption(&self, figure: &mut Figure, swarm: &Swarm) {
        let (ink, heading, sentence) = self.caption(swarm);
        let sentence = words::fitted(&sentence, (WIDTH - 2.0 * INSET) as usize / raster::ADVANCE);
        figure.heading(ink, [INSET, 24.0], Anchor::Start, 15.0, &heading);
        figure.label(
            Ink::MUTED,
            [WIDTH - INSET, 24.0],
            Anchor::End,
            15.0,
            &self.progress(swarm.step),
        );
        figure.label(Ink::ROBOT, [INSET, 47.0], Anchor::Start, 15.0, &sentence);
    }

    fn add_timeline(&self, figure: &mut Figure, played: f64) {
        let x = |seconds: f64| (INSET + seconds / self.seconds() * (WIDTH - 2.0 * INSET)).round();
        let (top, mut begins) = (figure.size[1] - BOTTOM + 4.0, 0.0);
        for stage in &self.stages {
            let (left, right) = (x(begins), x(begins + stage.seconds()) - 2.0);
            let phase = stage.phase.unwrap_or(0);
            let ink = if stage.in_cycle { Ink::ALARM } else { Ink::of_phase(phase) };
            let mut bar = |ink, right: f64| {
                figure.add(ink, Shape::Polygon(corners([left, top], [right, top + 6.0])));
            };
            bar(Ink::GRID, right);
            if x(played) > left {
                bar(ink, x(played).min(right));
            }
            if phase > 0 && right - left >= 8.0 {
                let at = [(left + right) / 2.0, top + 20.0];
                figure.label(ink, at, Anchor::Middle, 15.0, &phase.to_string());
            }
            begins += stage.seconds();
        }
    }
}

/// Slides each robot part of the way from where it was drawn, unless steps were skipped.
fn eased(drawn: &[Xy], mut places: Vec<Xy>) -> Vec<Xy> {
    for (place, from) in places.iter_mut().zip(drawn) {
        let distance = (place[0] - from[0]).abs() + (place[1] - from[1]).abs();
        if (0.1..1.9).contains(&distance) {
            *place = [0, 1].map(|axis| from[axis] + 0.55 * (place[axis] - from[axis]));
        }
    }
    places
}
