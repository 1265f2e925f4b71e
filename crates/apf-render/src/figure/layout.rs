//! Sets panels, captions and a legend on a sheet.

use apf_runner::Outcome;

use super::panel::{Panel, Role, arrowhead};
use super::{Anchor, Figure, Ink, Shape};
use crate::swarm::Swarm;
use crate::{Recording, words};

/// The left edge of text, level with that of the panels' grids.
const INSET: f64 = 22.0;
const LINE: f64 = 24.0;
const TEXT: f64 = 15.0;
const FIGURE_WIDTH: f64 = 680.0;
const STRIP_WIDTH: f64 = 900.0;

impl Recording {
    /// The picture of one step, from 0 to [`moves`](Self::moves).
    ///
    /// It is `None` past the end, and may be in a long run unless the step is the first, the last,
    /// or the one given to [`Recorder::keep_step`](crate::Recorder::keep_step).
    pub fn figure(&self, step: u64) -> Option<Figure> {
        let swarm = self.frames().chain(&self.kept).find(|frame| frame.step == step)?;
        let mut panel = Panel::new(self.bounds([swarm]), self.view, [FIGURE_WIDTH, 640.0]);
        let mut figure = Figure::new([panel.size[0].max(600.0), 0.0]);
        self.add_title(&mut figure);
        let (ink, heading, sentence) = self.caption(swarm);
        let y = next_line(&mut figure);
        figure.heading(ink, [INSET, y], Anchor::Start, TEXT, &heading);
        let right = [figure.size[0] - INSET, y];
        figure.label(Ink::MUTED, right, Anchor::End, TEXT, &self.progress(step));
        add_sentence(&mut figure, &sentence);
        panel.centre = [figure.size[0] / 2.0, figure.size[1] + panel.size[1] / 2.0];
        panel.draw(&mut figure, self, swarm, &swarm.places());
        figure.size[1] += panel.size[1];
        self.add_legend(&mut figure);
        Some(figure)
    }

    /// A panel for the start of each phase and one for the end, all at one scale.
    pub fn strip(&self) -> Figure {
        let firsts = self.stages.iter().map(|stage| (&stage.frames[0], Some(stage)));
        let steps: Vec<_> = firsts.chain([(&self.last, None)]).collect();
        let bounds = self.bounds(steps.iter().map(|step| step.0));
        let fit =
            |columns: usize| Panel::new(bounds, self.view, [STRIP_WIDTH / columns as f64, 420.0]);
        // As many columns as leave the robots large, or else as few as fit half a page.
        let roomy = (2..=4).rev().find(|&columns| fit(columns).cell >= 30.0);
        let height = |columns| steps.len().div_ceil(columns) as f64 * fit(columns).size[1];
        let columns = roomy.or((2..4).find(|&columns| height(columns) <= 600.0));
        let columns = columns.unwrap_or(4).min(steps.len());
        let mut panel = fit(columns);
        let pitch = panel.size[0].max(STRIP_WIDTH / 4.0);
        let mut figure = Figure::new([(pitch * columns as f64).max(600.0), 0.0]);
        self.add_title(&mut figure);
        for row in steps.chunks(columns) {
            let y = next_line(&mut figure);
            for (column, &(swarm, stage)) in row.iter().enumerate() {
                let left = column as f64 * pitch;
                let (ink, heading, _) = self.caption(swarm);
                figure.heading(ink, [left + INSET, y], Anchor::Start, TEXT, &heading);
                if let Some(stage) = stage {
                    let more = if stage.phase.is_none() { "on: " } else { "" };
                    let moves = format!("{more}{}", words::count(stage.moves, "move"));
                    figure.label(Ink::MUTED, [left + pitch - INSET, y], Anchor::End, 13.0, &moves);
                }
                panel.centre = [left + panel.size[0] / 2.0, figure.size[1] + panel.size[1] / 2.0];
                panel.draw(&mut figure, self, swarm, &swarm.places());
            }
            figure.size[1] += panel.size[1];
        }
        if self.outcome != Outcome::Formed {
            add_sentence(&mut figure, &words::ending(&self.outcome).1);
        }
        self.add_legend(&mut figure);
        figure
    }

    /// The colour, heading and sentence of a step.
    pub(crate) fn caption(&self, swarm: &Swarm) -> (Ink, String, String) {
        if swarm.step == self.moves() {
            let ink = match self.outcome {
                Outcome::Formed => Ink::TARGET,
                Outcome::Limit | Outcome::Interrupted => Ink::MUTED,
                _ => Ink::ALARM,
            };
            let (heading, sentence) = words::ending(&self.outcome);
            (ink, heading, sentence)
        } else if self.is_in_cycle(swarm.step) {
            (Ink::ALARM, "Cycle".into(), "The marked moves can be repeated for ever.".into())
        } else {
            let (heading, sentence) = words::phase(&self.header, swarm.phase);
            (Ink::of_phase(swarm.phase), heading, sentence.into())
        }
    }

    pub(crate) fn progress(&self, step: u64) -> String {
        format!("move {} of {}", words::grouped(step), words::grouped(self.moves()))
    }

    fn add_title(&self, figure: &mut Figure) {
        figure.size[1] += 6.0;
        if !self.header.name().is_empty() {
            let title = words::fitted(self.header.name(), (figure.size[0] / 11.5) as usize);
            let y = next_line(figure);
            figure.heading(Ink::ROBOT, [INSET, y], Anchor::Start, 18.0, &title);
            figure.size[1] += 6.0;
        }
    }

    fn add_legend(&self, figure: &mut Figure) {
        let (mut x, y) = (INSET + 6.0, next_line(figure));
        let mut entry = |figure: &mut Figure, name: &str| {
            let at = [x, y];
            figure.label(Ink::MUTED, [x + 13.0, y], Anchor::Start, 13.0, name);
            x += 40.0 + 7.0 * name.len() as f64;
            at
        };
        let centres = vec![entry(figure, "robot")];
        figure.add(Ink::ROBOT, Shape::Discs { centres, radius: 5.0 });
        if self.analyst.is_some() {
            if self.header.builtin().is_some() {
                for (role, name) in [(Role::Head, "head"), (Role::Tail, "tail")] {
                    let at = entry(figure, name);
                    role.draw(figure, at, 4.6);
                }
            }
            let centres = vec![entry(figure, "target")];
            figure.add(Ink::TARGET, Shape::Rings { centres, radius: 6.0, width: 1.4 });
        }
        let [x, y] = entry(figure, "decided move");
        arrowhead(figure, Ink::MUTED, [x + 5.0, y], [1.0, 0.0], 8.0);
        figure.size[1] += 6.0;
    }
}

/// Lengthens the sheet by a line of text, and gives the middle of it.
fn next_line(figure: &mut Figure) -> f64 {
    figure.size[1] += LINE;
    figure.size[1] - LINE / 2.0
}

/// Breaks it into lines by a generous guess at the width of a letter.
fn add_sentence(figure: &mut Figure, sentence: &str) {
    let room = ((figure.size[0] - 2.0 * INSET) / (0.53 * TEXT)) as usize;
    let mut lines: Vec<String> = Vec::new();
    // A point such as (1, 0) is one word.
    let mut is_in_point = false;
    let words = sentence.split(|letter| {
        is_in_point = letter == '(' || (is_in_point && letter != ')');
        letter == ' ' && !is_in_point
    });
    for word in words.filter(|word| !word.is_empty()) {
        match lines.last_mut().filter(|line| line.len() + word.len() < room) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    for line in lines {
        let y = next_line(figure);
        figure.label(Ink::ROBOT, [INSET, y], Anchor::Start, TEXT, &words::fitted(&line, room));
    }
}
