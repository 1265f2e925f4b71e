//! Life RLE, as Golly's help on file formats specifies it.

use apf_grid::Configuration;

use crate::MAX_ROBOTS;
use crate::error::{Error, Excerpt, Problem};
use crate::note::{Context, NoteKind};
use crate::points::{Picture, extent};

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Configuration, Error> {
    let mut lines = code_lines(text).peekable();
    let header = lines.next_if(|line| is_header(line));
    let declared = header.map(|line| size(line).map_err(|problem| problem.at(text, line)));
    let declared = declared.transpose()?.unwrap_or_default();
    // A header that was wrapped has its rule on the next line, where it would pass for cells.
    if header.is_some_and(|header| header.ends_with(['=', '/'])) {
        lines.next_if(|line| !line.contains(['$', '!']) && line.contains(is_foreign_to_runs));
    }
    let lines = up_to_end(lines);
    refuse_capitals(text, lines.clone())?;
    let ended = lines.clone().any(|line| line.ends_with('!'));
    let mut pen = Pen::default();
    let mut last = text;
    for line in lines {
        // Any letter may be a live cell, so prose that no ! has fenced off would become robots.
        let maybe_prose = !ended || line.contains(' ');
        let mut rest = line;
        while let Some(symbol) = first_symbol(rest) {
            pen.draw(symbol, maybe_prose).map_err(|problem| problem.at(text, rest))?;
            (last, rest) = (rest, &rest[symbol.len()..]);
        }
    }
    if pen.count.is_some() {
        return Err(Problem::RleCount.at(text, last));
    }
    let drawn = [pen.width, pen.row + usize::from(pen.column > 0)];
    if header.is_some() && !ended {
        let message = "there is no closing !, so the file may be cut off; it was read as it is; \
                       if it is whole, end it with !";
        context.note(NoteKind::Damaged, message);
    }
    // Programs that do not know the size declare 0.
    if !declared.contains(&0) && (pen.reach[0] > declared[0] || pen.reach[1] > declared[1]) {
        let ([x, y], [width, height]) = (declared, pen.reach);
        let message = format!(
            "the header declares {x} x {y} cells but the pattern has {width} x {height}, and all \
             were read; remove any text that is not cells, or correct the header"
        );
        context.note(NoteKind::Damaged, message);
    }
    if pen.has_several_states {
        let message = "there are several live states, and all were taken for robots; write . for \
                       any that is empty";
        context.note(NoteKind::Marks, message);
    }
    let size = [0, 1].map(|axis| declared[axis].max(drawn[axis]));
    pen.picture.finish(size, "the pattern needs at least one live cell (o)", context)
}

fn is_foreign_to_runs(character: char) -> bool {
    !character.is_ascii_digit() && !"bo".contains(character)
}

/// Whether the text has a header or, with none, is plainly runs of cells.
pub(crate) fn resembles(text: &str) -> bool {
    let lines = code_lines(text);
    let symbols = up_to_end(lines.clone()).flat_map(str::chars);
    let only = |allowed: fn(char) -> bool| symbols.clone().all(allowed);
    let has = |wanted: &str| symbols.clone().any(|symbol| wanted.contains(symbol));
    lines.clone().next().is_some_and(is_header)
        || (only(|c| c.is_ascii_alphanumeric() || ".$!".contains(c)) && has("$"))
        || (only(|c| c.is_ascii_digit() || "bo$! ".contains(c)) && has("o"))
}

#[derive(Default)]
struct Pen<'a> {
    picture: Picture,
    column: usize,
    row: usize,
    /// The length of the longest row.
    width: usize,
    /// The columns and rows up to the last robot.
    reach: [usize; 2],
    state: Option<&'a str>,
    has_several_states: bool,
    /// Outlives a line, because some programs wrap lines in the middle of a run.
    count: Option<usize>,
}

impl<'a> Pen<'a> {
    fn draw(&mut self, symbol: &'a str, maybe_prose: bool) -> Result<(), Problem> {
        let count = self.count.take();
        let run = count.unwrap_or(1);
        match symbol.as_bytes() {
            [b'0'] if count.is_none() => return Err(Problem::RleCount),
            [digit @ b'0'..=b'9'] => {
                let tens = count.unwrap_or(0).saturating_mul(10);
                self.count = Some(tens.saturating_add(usize::from(digit - b'0')));
            }
            [b' ' | b'\t'] if count.is_some() => return Err(Problem::RleCount),
            [b' ' | b'\t' | b'!'] => {}
            [b'$'] => (self.column, self.row) = (0, advance(self.row, run)?),
            [b'b' | b'.'] => self.column = advance(self.column, run)?,
            [b'o' | b'x'..=b'z' | b'A'..=b'Z'] | [b'p'..=b'y', _] => self.robots(symbol, run)?,
            [b'a'..=b'z'] if !maybe_prose => self.robots(symbol, run)?,
            _ => return Err(Problem::NotRle(Excerpt::of(symbol))),
        }
        self.width = self.width.max(self.column);
        Ok(())
    }

    fn robots(&mut self, state: &'a str, run: usize) -> Result<(), Problem> {
        if run > MAX_ROBOTS {
            return Err(Problem::TooManyRobots);
        }
        let start = self.column;
        self.column = advance(start, run)?;
        self.reach = [self.reach[0].max(self.column), self.row + 1];
        self.has_several_states |= *self.state.get_or_insert(state) != state;
        (start..self.column).try_for_each(|column| self.picture.push(column, self.row))
    }
}

/// Moves on by `run` cells, the last of which must be within the limit.
fn advance(from: usize, run: usize) -> Result<usize, Problem> {
    let to = from.saturating_add(run);
    extent(to - 1).map(|_| to)
}

/// One character, or two for the states from 25 up (`pA` to `yO`).
fn first_symbol(rest: &str) -> Option<&str> {
    let length = match rest.as_bytes() {
        [b'p'..=b'y', b'A'..=b'X', ..] => 2,
        _ => rest.chars().next()?.len_utf8(),
    };
    Some(&rest[..length])
}

fn code_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let lines = text.lines().map(str::trim).take_while(|line| !line.starts_with("@RULE"));
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The lines up to and with the first `!`.
fn up_to_end<'a>(
    lines: impl Iterator<Item = &'a str> + Clone,
) -> impl Iterator<Item = &'a str> + Clone {
    lines.scan(false, |ended, line| {
        let line = line.split_inclusive('!').next().filter(|_| !*ended)?;
        *ended = line.ends_with('!');
        Some(line)
    })
}

fn is_header(line: &str) -> bool {
    line.strip_prefix(['x', 'X']).is_some_and(|rest| rest.trim_start().starts_with('='))
}

/// The declared width and height, which need not be true and so can only add margins.
fn size(header: &str) -> Result<[usize; 2], Problem> {
    // Cells on the header's line would be lost with the rule.
    if header.contains(['$', '!']) {
        return Err(Problem::RleHeader);
    }
    let mut sizes = header.split('=').skip(1).map(|rest| {
        let digits = rest.trim_start().split(|c: char| !c.is_ascii_digit()).next();
        let digits = digits.filter(|digits| !digits.is_empty()).ok_or(Problem::RleHeader)?;
        let size = digits.parse().unwrap_or(usize::MAX);
        extent(size.saturating_sub(1)).map(|_| size)
    });
    let mut next = || sizes.next().unwrap_or(Err(Problem::RleHeader));
    Ok([next()?, next()?])
}

/// `2BO` is two-state RLE in capitals to a person, and three live cells by the specification.
fn refuse_capitals<'a>(
    text: &str,
    mut lines: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), Error> {
    let mut symbols = lines.clone().flat_map(str::chars);
    let two_state = symbols.clone().all(|c| c.is_ascii_digit() || "BO$! ".contains(c));
    if two_state
        && symbols.any(|symbol| symbol == 'O')
        && let Some(capital) = lines.find_map(|line| line.matches('B').next())
    {
        return Err(Problem::RleCapitals.at(text, capital));
    }
    Ok(())
}
