//! The captions that all pictures share.

use apf_phases::Phase;
use apf_runner::{Header, Outcome};

/// A heading such as "Phase 4", and what happens in it if the algorithm is built in.
pub(crate) fn phase(header: &Header, number: u8) -> (String, &'static str) {
    let known = Phase::ALL.get(usize::from(number)).filter(|_| header.builtin().is_some());
    let heading = match (number, known) {
        (0, Some(_)) => "Formed".into(),
        (0, None) => "Running".into(),
        _ => format!("Phase {number}"),
    };
    (heading, known.map_or("", |phase| phase.sentence()))
}

/// A heading such as "Collision", and a sentence.
pub(crate) fn ending(outcome: &Outcome) -> (String, String) {
    let (name, line) = match outcome {
        Outcome::Formed => return ("Formed".into(), Phase::Formed.sentence().into()),
        Outcome::Violated(violation) => (violation.name(), violation.to_string()),
        _ => (outcome.name(), outcome.to_string()),
    };
    let cause = line.strip_prefix(&format!("{name}: ")).unwrap_or(&line);
    (capitalised(&name.replace('-', " ")), capitalised(cause) + ".")
}

fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

/// "1 move", "12,345 moves".
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub(crate) fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// At most `room` characters of a user's text, without those that XML or a terminal cannot take.
pub(crate) fn fitted(text: &str, room: usize) -> String {
    let is_unfit = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let letters = text.chars().map(|letter| if is_unfit(letter) { ' ' } else { letter });
    if text.chars().count() <= room {
        return letters.collect();
    }
    letters.take(room.saturating_sub(3)).chain("...".chars()).take(room).collect()
}
