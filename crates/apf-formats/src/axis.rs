//! The ways to name an axis.

/// Words that say nothing more of an axis, as in `xpos` and `robot_y`.
const FILLERS: [&str; 14] = [
    "",
    "s",
    "pos",
    "position",
    "coord",
    "coords",
    "coordinate",
    "coordinates",
    "loc",
    "location",
    "axis",
    "grid",
    "cell",
    "robot",
];

/// Other names for x and y.
const SYNONYMS: [[&[&str]; 2]; 5] = [
    [&["col", "cols", "column"], &["row", "rows"]],
    [&["east", "easting"], &["north", "northing"]],
    [&["lon", "lng", "long", "longitude"], &["lat", "latitude"]],
    [&["horizontal"], &["vertical"]],
    [&["abscissa"], &["ordinate"]],
];

pub(crate) const LETTERS: [&str; 2] = ["x", "y"];

/// How well a name stands for an axis, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// `x` or `X`.
    Exact,
    /// With a filler, a number or a unit: `xpos`, `posX`, `x1`, `x (m)`.
    Plain,
    /// As one word among others: `start_x`, `x of the robot`.
    Word,
    /// Beside a name that differs only in that letter: `px` and `py`.
    Twin,
    /// `col` beside `row`.
    Synonym,
}

/// The names that stand best for one axis.
pub(crate) struct Found {
    pub(crate) index: usize,
    pub(crate) fit: Fit,
    /// Another that does so as well.
    pub(crate) rival: Option<usize>,
}

/// Finds x and y among `names`, if both are there.
pub(crate) fn find(names: &[&str]) -> Option<[Found; 2]> {
    let best = |axis| {
        let fits = (0..names.len()).filter_map(|index| Some((fit(index, axis, names)?, index)));
        let mut fits: Vec<_> = fits.collect();
        fits.sort_unstable();
        let &(fit, index) = fits.first()?;
        let rival = fits.get(1).filter(|next| next.0 == fit).map(|next| next.1);
        Some(Found { index, fit, rival })
    };
    Some([best(0)?, best(1)?])
}

fn fit(index: usize, axis: usize, names: &[&str]) -> Option<Fit> {
    let (name, letter, other) = (names[index], LETTERS[axis], LETTERS[1 - axis]);
    if name.eq_ignore_ascii_case(letter) {
        return Some(Fit::Exact);
    } else if mentions(name, other) {
        return None;
    }
    let own = stem(name);
    // The search for a partner is quadratic, and no real header needs it to go far.
    let partners = || names.iter().take(if index < 32 { 32 } else { 0 }).map(|name| stem(name));
    let is_filler = |rest: Option<&str>| rest.is_some_and(|rest| FILLERS.contains(&rest));
    let twins = [
        own.strip_prefix(letter).map(|rest| format!("{other}{rest}")),
        own.strip_suffix(letter).map(|rest| format!("{rest}{other}")),
    ];
    let synonyms = SYNONYMS.iter().find(|pair| pair[axis].contains(&&*own));
    if is_filler(own.strip_prefix(letter)) || is_filler(own.strip_suffix(letter)) {
        Some(Fit::Plain)
    } else if mentions(name, letter) {
        Some(Fit::Word)
    } else if twins.iter().flatten().any(|twin| partners().any(|partner| partner == *twin)) {
        Some(Fit::Twin)
    } else {
        let synonyms = synonyms?[1 - axis];
        partners().any(|partner| synonyms.contains(&&*partner)).then_some(Fit::Synonym)
    }
}

/// The letters of a name in lower case, without its unit.
fn stem(name: &str) -> String {
    let name = name.split(['(', '[', '/']).find(|part| !part.is_empty()).unwrap_or_default();
    name.chars().filter(|c| c.is_alphabetic()).map(|c| c.to_ascii_lowercase()).collect()
}

/// Whether a name has `letter` as a word, as `X`, `pos_x`, `posX`, `x1` and `x (m)` have.
pub(crate) fn mentions(name: &str, letter: &str) -> bool {
    let capital = letter.to_ascii_uppercase();
    name.split(|c: char| !c.is_alphanumeric()).any(|word| {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.eq_ignore_ascii_case(letter)
            || word.strip_suffix(&capital).is_some_and(|rest| rest.ends_with(char::is_lowercase))
            || word.strip_prefix(letter).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    })
}
