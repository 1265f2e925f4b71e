//! The findings as a lesson.

use std::fmt::{self, Display, Formatter};

use apf_grid::{Direction, Point, Rect};
use apf_phases::{Conditions, Phase};
use apf_runner::sketch;
use apf_symmetry::corner_strings;

use super::{Axes, Findings, Move, Outlook};
use crate::report::{count, indent};

/// The longest corner string and the most moves that are written out.
const MAX_BITS: u64 = 64;
const MAX_MOVES: usize = 12;

impl Display for Findings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rect = self.frames.rect();
        let robots = count(self.robots.len() as u64, "robot");
        let (width, height) = (rect.width(), rect.height());
        writeln!(f, "{robots} in {width} x {height}, from {} to {}\n", rect.min(), rect.max())?;
        writeln!(f, "{}", indent(&sketch(&self.robots, rect, true)))?;

        if self.symmetries.is_empty() {
            writeln!(f, "symmetries  none")?;
        }
        self.symmetries.iter().try_for_each(|symmetry| writeln!(f, "symmetry    {symmetry}"))?;
        for Axes { origin, x_axis, y_axis } in self.axes() {
            writeln!(f, "frame       origin {origin}, x axis {x_axis}, y axis {y_axis}")?;
        }
        match self.head_and_tail() {
            None => writeln!(f, "These frames tie, so the robots agree on no head or tail.")?,
            Some((head, tail)) => writeln!(f, "head        {head}\ntail        {tail}")?,
        }
        if rect.area() <= MAX_BITS {
            self.strings(f)?;
        }
        let canonical = self.form.points();
        let rect = Rect::enclosing(canonical).unwrap_or(rect);
        write!(f, "\nIn canonical coordinates:\n\n{}", indent(&sketch(canonical, rect, true)))?;
        self.outlook.iter().try_for_each(|outlook| self.outlook(f, outlook))
    }
}

impl Findings {
    fn strings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "\nThe rectangle as read from each corner. The largest string sets the frame.\n"
        )?;
        let mut strings = corner_strings(&self.robots).unwrap_or_default();
        strings.sort_by(|a, b| b.bits.cmp(&a.bits));
        strings.iter().try_for_each(|string| {
            let back = string.frame.inverse();
            let way = back.orientation.turn(Direction::Up);
            writeln!(f, "  {string}  from {}, reading {way}", back.shift)
        })
    }

    fn outlook(&self, f: &mut Formatter<'_>, outlook: &Outlook) -> fmt::Result {
        let Outlook { judgement, analysis, moves } = outlook;
        let sides = analysis.sides();
        writeln!(f, "\nthe robots        n = {}, m = {}", sides.width, sides.height)?;
        writeln!(f, "all but the tail  H = {}, V = {}", sides.body_width, sides.body_height)?;
        writeln!(f, "the pattern       N = {}, M = {}\n", sides.target_width, sides.target_height)?;
        for (index, value) in analysis.conditions().values().into_iter().enumerate() {
            writeln!(f, "C{index}  {value:<5}  {}", Conditions::MEANINGS[index])?;
        }
        let case = analysis.case().map(|case| format!(", case {case}")).unwrap_or_default();
        match analysis.phase() {
            Phase::Formed => writeln!(f, "\n{}", Phase::Formed.sentence())?,
            phase => writeln!(f, "\nPhase {}{case}. {}", phase.number(), phase.sentence())?,
        }
        moves.iter().take(MAX_MOVES).try_for_each(|step| self.step(f, step))?;
        if moves.len() > MAX_MOVES {
            writeln!(f, "  and {} more; --json lists all", moves.len() - MAX_MOVES)?;
        }
        match judgement.refusal() {
            Some(refusal) => writeln!(f, "\nAs a start this is {refusal}."),
            None => Ok(()),
        }
    }

    fn step(&self, f: &mut Formatter<'_>, &Move { from, to, certain }: &Move) -> fmt::Result {
        let role = |(head, tail): (Point, Point)| {
            [(head, "head"), (tail, "tail")].into_iter().find(|end| end.0 == from).map(|end| end.1)
        };
        let who = self.head_and_tail().and_then(role).unwrap_or("robot");
        let way = Direction::between(from, to).ok_or(fmt::Error)?;
        let proviso = if certain { "" } else { ", or not, as its own axes break the tie" };
        writeln!(f, "  the {who} at {from} steps {way} to {to}{proviso}")
    }
}
