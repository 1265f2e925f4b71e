//! The marks that stand for a robot or an empty cell.

use apf_grid::Configuration;

use crate::error::{Error, Excerpt, Problem};
use crate::note::{Context, NoteKind};
use crate::number;
use crate::points::Picture;

/// Whether a character is a robot, if it is a cell at all.
pub(crate) fn of_character(character: char) -> Option<bool> {
    match character {
        '#' | 'O' | 'o' | '*' | 'X' | 'x' | '1' | '█' | '■' | '●' | '⬛' => Some(true),
        '.' | '0' | ' ' | '\u{a0}' | '·' | '□' | '⬜' => Some(false),
        _ => None,
    }
}

/// Whether a line has nothing but cells.
pub(crate) fn is_drawn(line: &str) -> bool {
    line.trim().chars().all(|character| of_character(character).is_some())
}

/// As [`of_character`], for a field: a character, the number 0 or 1, or a truth value.
pub(crate) fn of_field(field: &str) -> Option<bool> {
    let mut characters = field.chars();
    match (characters.next(), characters.next()) {
        (None, _) => Some(false),
        (Some(only), None) => of_character(only),
        _ if field.eq_ignore_ascii_case("true") => Some(true),
        _ if field.eq_ignore_ascii_case("false") => Some(false),
        _ => number::bit(field),
    }
}

/// A picture drawn in marks. It watches for two that both mean a robot, as `X` and `O` do.
#[derive(Default)]
pub(crate) struct Drawing {
    picture: Picture,
    robots: [Option<char>; 2],
    has_empty: bool,
}

impl Drawing {
    /// `unknown` makes the problem of a field that is no mark.
    pub(crate) fn add(
        &mut self,
        [column, row]: [usize; 2],
        field: &str,
        unknown: fn(&str) -> Problem,
    ) -> Result<(), Problem> {
        let is_robot = of_field(field).ok_or_else(|| unknown(field))?;
        let Some(first) = field.chars().next().filter(|c| !c.is_whitespace()) else {
            return Ok(());
        };
        if !is_robot {
            self.has_empty = true;
            return Ok(());
        } else if !self.robots[0].get_or_insert(first).eq_ignore_ascii_case(&first) {
            self.robots[1] = Some(first);
        }
        self.picture.push(column, row)
    }

    /// As [`Picture::finish`].
    pub(crate) fn finish(
        self,
        size: [usize; 2],
        advice: &'static str,
        context: &mut Context,
    ) -> Result<Configuration, Error> {
        if let [Some(first), Some(second)] = self.robots {
            let doubt = match (first, second) {
                ('#', '1') | ('1', '#') => Some("if # starts a comment, write ! for it"),
                _ => (!self.has_empty).then_some("if one is empty, write . for it"),
            };
            if let Some(doubt) = doubt {
                let [first, second] = [first, second].map(|mark| Excerpt::of(&mark.to_string()));
                let message = format!("both {first} and {second} were taken for robots; {doubt}");
                context.note(NoteKind::Marks, message);
            }
        }
        self.picture.finish(size, advice, context)
    }
}
