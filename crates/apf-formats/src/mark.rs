//! The marks that stand for a robot or an empty cell.

use crate::error::Excerpt;
use crate::note::{Context, NoteKind};
use crate::number;

/// Whether a character is a robot, if it is a cell at all.
pub(crate) fn of_character(character: char) -> Option<bool> {
    match character {
        '#' | 'O' | 'o' | '*' | 'X' | 'x' | '1' | '█' | '■' | '●' | '⬛' => Some(true),
        '.' | '0' | ' ' | '\u{a0}' | '·' | '□' | '⬜' => Some(false),
        _ => None,
    }
}

/// The same for a field of a table or a list: a character, the number 0 or 1, or a truth value.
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

/// Watches for a picture drawn in two marks that both mean a robot, as `X` and `O` do.
#[derive(Default)]
pub(crate) struct Marks {
    robots: [Option<char>; 2],
    has_empty: bool,
}

impl Marks {
    pub(crate) fn add(&mut self, mark: &str, is_robot: bool) {
        let Some(first) = mark.chars().next().filter(|c| !c.is_whitespace()) else { return };
        if !is_robot {
            self.has_empty = true;
        } else if !self.robots[0].get_or_insert(first).eq_ignore_ascii_case(&first) {
            self.robots[1] = Some(first);
        }
    }

    pub(crate) fn finish(self, context: &mut Context) {
        if let ([Some(first), Some(second)], false) = (self.robots, self.has_empty) {
            let [first, second] = [first, second].map(|mark| Excerpt::of(&mark.to_string()));
            let message = format!(
                "both {first} and {second} were taken for robots; if one is empty, write . for it"
            );
            context.note(NoteKind::Marks, message);
        }
    }
}
