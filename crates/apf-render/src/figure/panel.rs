//! Draws one step of a run.

use apf_grid::{Direction, Isometry, Orientation, Point, Rect};

use super::{Anchor, Figure, Ink, Shape, Xy, corners};
use crate::Recording;
use crate::swarm::{Intent, Swarm};

/// With fewer pixels than this between points, the coil and decided moves are left out.
const MIN_DETAILED_CELL: f64 = 4.0;
/// With fewer than this, there are no grid lines and no rings.
const MIN_RULED_CELL: f64 = 8.0;
const MAX_CELL: f64 = 40.0;
/// Beyond the outer cells, for the axes and their labels.
const MARGIN: f64 = 22.0;

/// A part of the world, and where it goes in a figure.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    bounds: Rect,
    view: Orientation,
    /// Pixels between neighbouring points.
    pub(crate) cell: f64,
    pub(crate) size: Xy,
    pub(crate) centre: Xy,
}

impl Panel {
    /// The largest that fits in `room`, yet to be given its centre.
    pub(crate) fn new(bounds: Rect, view: Orientation, room: Xy) -> Self {
        let turned = bounds.turned(view);
        let cells = [turned.width(), turned.height()].map(|side| side as f64 + 0.4);
        let fit = |axis: usize| (room[axis] - 2.0 * MARGIN) / cells[axis];
        let cell = fit(0).min(fit(1)).min(MAX_CELL);
        // Whole pixels keep the lines of the grid sharp.
        let cell = if cell > 8.0 { cell.floor() } else { cell };
        let size = cells.map(|cells| (cells * cell + 2.0 * MARGIN).round().max(72.0));
        Self { bounds, view, cell, size, centre: [0.0; 2] }
    }

    /// Draws `swarm` with its robots at `places`, which an animation eases.
    pub(crate) fn draw(&self, figure: &mut Figure, run: &Recording, swarm: &Swarm, places: &[Xy]) {
        let reading = run.read(swarm);
        let (head, tail) = reading.map_or((None, None), |reading| (reading.head, reading.tail));
        let radius = (0.29 * self.cell).max((0.42 * self.cell).clamp(0.9, 2.5));
        let robots: Vec<Xy> = places.iter().map(|&place| self.project(place)).collect();

        let enclosure = run.header.finite_grid().or(Rect::enclosing(&swarm.points));
        self.ground(figure, enclosure.unwrap_or(self.bounds));
        if let Some((analyst, reading)) = run.analyst.as_ref().zip(reading) {
            if let Some(coil) = reading.coil {
                self.coil(figure, reading.to_world, coil);
            }
            let centres = analyst.targets_in_world(&reading).iter().map(|&p| self.at(p)).collect();
            self.targets(figure, centres);
            if reading.frames == 1 && !reading.conditions.formed {
                self.axes(figure, reading.to_world);
            }
        }
        for (&at, intent) in robots.iter().zip(&swarm.intents).filter(|_| self.is_detailed()) {
            if let Intent::Decided(way) | Intent::Moving(way) = *intent {
                let way = self.heading(way);
                arrowhead(
                    figure,
                    Ink::MUTED,
                    along(at, way, 0.66 * self.cell),
                    way,
                    0.24 * self.cell,
                );
            }
        }
        if run.is_in_cycle(swarm.step) {
            run.cycle.iter().for_each(|&(from, to)| self.cycle_move(figure, from, to));
        }
        let interior = (0..robots.len()).filter(|&robot| ![head, tail].contains(&Some(robot)));
        let centres = interior.map(|robot| robots[robot]).collect();
        figure.add(Ink::ROBOT, Shape::Discs { centres, radius });
        // Messages name robots by number, and with no head or tail there is room for it.
        if run.analyst.is_none() && radius >= 10.0 && robots.len() <= 100 {
            for (robot, &at) in robots.iter().enumerate() {
                figure.heading(Ink::PAPER, at, Anchor::Middle, 13.0, &robot.to_string());
            }
        }
        for (robot, role) in [(tail, Role::Tail), (head, Role::Head)] {
            if let Some(robot) = robot {
                role.draw(figure, robots[robot], radius.max(3.6));
            }
        }
        if let Some(robot) = run.culprit().filter(|_| swarm.step == run.moves()) {
            let (centres, radius) = (vec![robots[robot]], radius.max(3.0));
            figure.add(Ink::ALARM, Shape::Discs { centres: centres.clone(), radius });
            figure.add(Ink::ALARM, Shape::Rings { centres, radius: 1.9 * radius, width: 2.5 });
            let stroke =
                |way| [-0.45, 0.45].map(|t| along(robots[robot], way, t * radius)).to_vec();
            let paths = vec![stroke([1.0, 1.0]), stroke([1.0, -1.0])];
            figure.add(Ink::PAPER, Shape::Lines { paths, width: 0.22 * radius });
        }
    }

    /// The grid, and the rectangle around the robots.
    fn ground(&self, figure: &mut Figure, enclosure: Rect) {
        let ([ax, ay], [bx, by]) = (self.at(enclosure.min()), self.at(enclosure.max()));
        let pad = self.pad();
        let mut outline =
            corners([ax.min(bx) - pad, ay.min(by) - pad], [ax.max(bx) + pad, ay.max(by) + pad]);
        figure.add(Ink::TINT, Shape::Polygon(outline.clone()));
        if self.cell >= MIN_RULED_CELL {
            let (min, max) = (self.bounds.min(), self.bounds.max());
            let line = |from, to, way| {
                let way = self.heading(way);
                vec![along(self.at(from), way, -pad), along(self.at(to), way, pad)]
            };
            let column = |x| line(Point::new(x, min.y), Point::new(x, max.y), Direction::Up);
            let row = |y| line(Point::new(min.x, y), Point::new(max.x, y), Direction::Right);
            let paths = (min.x..=max.x).map(column).chain((min.y..=max.y).map(row)).collect();
            figure.add(Ink::GRID, Shape::Lines { paths, width: (self.cell / 14.0).min(1.0) });
        }
        outline.push(outline[0]);
        figure.add(Ink::BOX, Shape::Lines { paths: vec![outline], width: 1.0 });
    }

    /// Rings, or pale dots where rings would run together.
    fn targets(&self, figure: &mut Figure, centres: Vec<Xy>) {
        let (radius, width) = ((0.4 * self.cell).max(0.9), (0.07 * self.cell).min(1.8));
        if self.cell >= MIN_RULED_CELL {
            figure.add(Ink::TARGET, Shape::Rings { centres, radius, width });
        } else {
            figure.add(Ink::PALE_TARGET, Shape::Discs { centres, radius: 1.2 * radius });
        }
    }

    fn coil(&self, figure: &mut Figure, to_world: Isometry, (columns, rows): (u32, u32)) {
        if !self.is_detailed() {
            return;
        }
        let top = rows.cast_signed() - 1;
        let ends = |x: i32| if x % 2 == 0 { [0, top] } else { [top, 0] }.map(|y| Point::new(x, y));
        let path = (0..columns.cast_signed()).flat_map(ends).map(|p| self.at(to_world.apply(p)));
        figure.add(Ink::COIL, Shape::Lines { paths: vec![path.collect()], width: 0.2 * self.cell });
    }

    /// They run along the enclosing rectangle from its corner, clear of the robots.
    fn axes(&self, figure: &mut Figure, to_world: Isometry) {
        let [x, y] =
            [Direction::Right, Direction::Up].map(|d| self.heading(to_world.orientation.turn(d)));
        let corner = along(along(self.at(to_world.shift), x, -self.pad()), y, -self.pad());
        for (name, way, other) in [("x", x, y), ("y", y, x)] {
            let room = if way[0] == 0.0 { self.size[1] } else { self.size[0] } - 2.0 * MARGIN;
            let tip = along(corner, way, (2.6 * self.cell).min(room).max(24.0));
            let paths = vec![vec![corner, along(tip, way, -6.0)]];
            figure.add(Ink::ROBOT, Shape::Lines { paths, width: 1.8 });
            arrowhead(figure, Ink::ROBOT, tip, way, 8.0);
            let label = along(along(tip, other, -12.0), way, -4.0);
            figure.label(Ink::ROBOT, label, Anchor::Middle, 14.0, name);
        }
    }

    fn cycle_move(&self, figure: &mut Figure, from: Point, to: Point) {
        let Some(way) = Direction::between(from, to).map(|way| self.heading(way)) else { return };
        let (start, cell) = (self.at(from), self.cell.max(MIN_DETAILED_CELL));
        let paths = vec![vec![start, along(start, way, 0.6 * cell)]];
        figure.add(Ink::ALARM, Shape::Lines { paths, width: (0.06 * cell).max(1.0) });
        arrowhead(figure, Ink::ALARM, along(start, way, 0.7 * cell), way, 0.17 * cell);
    }

    fn is_detailed(&self) -> bool {
        self.cell >= MIN_DETAILED_CELL
    }

    fn pad(&self) -> f64 {
        (0.6 * self.cell).max(5.0).round()
    }

    fn at(&self, point: Point) -> Xy {
        self.project([point.x, point.y].map(f64::from))
    }

    fn project(&self, [x, y]: Xy) -> Xy {
        let middle = |low: i32, high: i32| (f64::from(low) + f64::from(high)) / 2.0;
        let (min, max) = (self.bounds.min(), self.bounds.max());
        let (x, y) = (x - middle(min.x, max.x), y - middle(min.y, max.y));
        let level = along(self.centre, self.heading(Direction::Right), x * self.cell);
        along(level, self.heading(Direction::Up), y * self.cell)
    }

    /// A direction of the world as a unit vector of the figure.
    fn heading(&self, direction: Direction) -> Xy {
        let turned = self.view.turn(direction).offset();
        [turned.x, -turned.y].map(f64::from)
    }
}

/// The head is a diamond and the tail a square, so they differ without colour too.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Head,
    Tail,
}

impl Role {
    /// To go with robots of this radius.
    pub(super) fn draw(self, figure: &mut Figure, [x, y]: Xy, radius: f64) {
        let (near, far) = (1.12 * radius, 1.55 * radius);
        let (ink, letter, outline) = match self {
            Self::Head => {
                (Ink::HEAD, "H", vec![[x, y - far], [x + far, y], [x, y + far], [x - far, y]])
            }
            Self::Tail => (Ink::TAIL, "T", corners([x - near, y - near], [x + near, y + near])),
        };
        figure.add(ink, Shape::Polygon(outline));
        if radius >= 8.0 {
            figure.heading(Ink::PAPER, [x, y], Anchor::Middle, 1.4 * radius, letter);
        }
    }
}

pub(super) fn arrowhead(figure: &mut Figure, ink: Ink, tip: Xy, way: Xy, length: f64) {
    let wing = |side: f64| along(along(tip, way, -length), [way[1], -way[0]], side * length);
    figure.add(ink, Shape::Polygon(vec![tip, wing(0.55), wing(-0.55)]));
}

fn along(from: Xy, way: Xy, distance: f64) -> Xy {
    [from[0] + way[0] * distance, from[1] + way[1] * distance]
}
