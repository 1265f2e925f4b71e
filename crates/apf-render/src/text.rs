//! The run as characters, for a terminal.

use apf_grid::{Point, Rect};
use apf_runner::{Event, Header, Outcome};

use crate::analyst::Analyst;
use crate::recording::union;
use crate::swarm::Swarm;
use crate::words;

// Parameters of the terminal's "select graphic rendition".
const PLAIN: &str = "0";
const BOLD: &str = "0;1";
const FAINT: &str = "0;2";
const HEAD: &str = "0;1;33";
const TAIL: &str = "0;1;36";
const TARGET: &str = "0;32";

type Cell = (char, &'static str);

/// Follows a run, and draws its present step in a window of characters.
#[derive(Debug)]
pub struct TextView {
    header: Header,
    analyst: Option<Analyst>,
    swarm: Swarm,
    /// All that has been drawn. It only grows, so the picture holds still.
    space: Rect,
    ending: Option<(String, String)>,
}

impl TextView {
    /// Starts before the first event.
    pub fn new(header: &Header) -> Self {
        Self {
            header: header.clone(),
            analyst: Analyst::new(header),
            swarm: Swarm::new(header),
            space: header.finite_grid().unwrap_or(Rect::at(header.start()[0])),
            ending: None,
        }
    }

    /// Takes the next event. That of a robot that the header does not have is ignored.
    #[inline]
    pub fn see(&mut self, event: Event) {
        if self.swarm.knows(event) {
            self.swarm.see(event);
        }
    }

    /// Shows the outcome in place of the phase from now on.
    pub fn end(&mut self, outcome: &Outcome) {
        self.ending = Some(words::ending(outcome));
    }

    /// At most `rows` lines of at most `columns` characters. Only with `colour` do they hold
    /// escape sequences. A swarm too large for a character a point is drawn in smaller dots.
    pub fn draw(&mut self, columns: u16, rows: u16, colour: bool) -> Vec<String> {
        let (columns, rows) = (usize::from(columns), usize::from(rows));
        let (heading, sentence) = self.ending.clone().unwrap_or_else(|| {
            let (heading, sentence) = words::phase(&self.header, self.swarm.phase);
            (heading, sentence.into())
        });
        let captions = if rows >= 8 { 3 } else { usize::from(rows > 1) };
        let (picture, scale) = self.picture(columns.max(1), (rows - captions).max(1));
        let mut status = format!("{heading}, {}", words::count(self.swarm.step, "move"));
        if scale > 1 {
            status += &format!(", scale 1:{}", words::grouped(scale));
        }
        let caption = |text: &str, style| {
            words::fitted(text, columns).chars().map(|letter| (letter, style)).collect()
        };
        let lines = [caption(&status, BOLD), caption(&sentence, PLAIN), Vec::new()];
        let lines = lines.into_iter().take(captions).chain(picture).take(rows);
        lines.map(|line| styled(&line[..line.len().min(columns)], colour)).collect()
    }

    /// Also gives the number of points along the side of one dot.
    fn picture(&mut self, columns: usize, rows: usize) -> (Vec<Vec<Cell>>, u64) {
        let robots = &self.swarm.points;
        let reading = self.analyst.as_ref().map(|analyst| (analyst, analyst.read(robots)));
        let targets = reading.map_or(Vec::new(), |(analyst, r)| analyst.targets_in_world(&r));
        let shown = [robots, &targets].into_iter().filter_map(|points| Rect::enclosing(points));
        self.space = shown.fold(self.space, union);

        let (width, height) = (self.space.width(), self.space.height());
        let (columns, rows) = (columns as u64, rows as u64);
        let roomy = 2 * width - 1 <= columns && height <= rows;
        // Dots across and down one character: whole, half blocks, or Braille.
        let (across, down) = match roomy {
            true => (1, 1),
            false if width <= columns && height <= 2 * rows => (1, 2),
            false => (2, 4),
        };
        let scale = width.div_ceil(across * columns).max(height.div_ceil(down * rows));
        let spacing = if roomy { 2 } else { 1 };
        let locate = |point: Point| {
            let x = u64::from(point.x.abs_diff(self.space.min().x)) / scale * spacing;
            let y = u64::from(point.y.abs_diff(self.space.max().y)) / scale;
            ((y / down) as usize, (x / across) as usize, (x % across) as usize, (y % down) as usize)
        };

        let (last_row, last_column, ..) =
            locate(Point::new(self.space.max().x, self.space.min().y));
        let blank = |column| (if roomy && column % 2 == 0 { '·' } else { ' ' }, FAINT);
        let mut cells = vec![Vec::from_iter((0..=last_column).map(blank)); last_row + 1];
        for (row, column, ..) in targets.into_iter().filter(|_| roomy).map(locate) {
            cells[row][column] = ('○', TARGET);
        }
        for (row, column, x, y) in robots.iter().copied().map(locate) {
            let cell = &mut cells[row][column];
            let glyph = match down {
                1 => '●',
                2 if cell.0 == ' ' => ['▀', '▄'][y],
                2 => '█',
                _ => with_braille_dot(cell.0, x, y),
            };
            *cell = (glyph, PLAIN);
        }
        let roles =
            reading.iter().flat_map(|(_, r)| [(r.tail, ('T', TAIL)), (r.head, ('H', HEAD))]);
        for (robot, cell) in roles {
            if let Some((row, column, ..)) = robot.map(|robot| locate(robots[robot])) {
                cells[row][column] = cell;
            }
        }
        (cells, scale)
    }
}

fn with_braille_dot(glyph: char, x: usize, y: usize) -> char {
    const BLANK: u32 = 0x2800;
    const BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    char::from_u32(u32::from(glyph).max(BLANK) | BITS[x][y]).unwrap_or(glyph)
}

fn styled(cells: &[Cell], colour: bool) -> String {
    let mut line = String::new();
    for run in cells.chunk_by(|a, b| a.1 == b.1) {
        if colour {
            line.extend(["\x1b[", run[0].1, "m"]);
        }
        line.extend(run.iter().map(|cell| cell.0));
    }
    if colour { line + "\x1b[0m" } else { line }
}
