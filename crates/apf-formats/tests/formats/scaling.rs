use std::collections::HashSet;

use apf_formats::{MAX_ROBOTS, parse, scale};
use apf_grid::{Configuration, MAX_COORDINATE, Orientation, Point};
use proptest::collection::btree_set;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn grid(rows: &str) -> Configuration {
    parse(rows.replace(' ', "\n").as_bytes(), None).unwrap()
}

fn heart() -> Configuration {
    grid(
        "..##...##.. .#..#.#..#. #....#....# #.........# #.........# .#.......#. ..#.....#.. \
          ...#...#... ....#.#.... .....#.....",
    )
}

fn letters() -> Configuration {
    grid(".#..##..### #.#.#.#.#.. ###.##..##. #.#.#...#.. #.#.#...#..")
}

fn drawn(reach: i32, is_robot: impl Fn(i32, i32) -> bool) -> Configuration {
    let cells = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| Point::new(x, y)));
    Configuration::new(cells.filter(|cell| is_robot(cell.x, cell.y))).unwrap()
}

/// A hairline ring, joined by a hairline to a solid disc with a small hole.
fn logo() -> Configuration {
    drawn(80, |x, y| {
        let radius = f64::from(x).hypot(f64::from(y));
        (78.5..80.0).contains(&radius) || (6.0..35.0).contains(&radius) || (x == 0 && y < -30)
    })
}

/// The pieces, joined across corners, and the holes, by flooding the whole rectangle.
fn pieces_and_holes(points: &Configuration) -> (usize, usize) {
    let flood = |mut cells: HashSet<Point>, steps: &[(i32, i32)]| {
        let mut count = 0;
        while let Some(&start) = cells.iter().next() {
            count += 1;
            let mut stack = vec![start];
            while let Some(cell) = stack.pop() {
                if cells.remove(&cell) {
                    stack.extend(steps.iter().map(|&step| cell + step.into()));
                }
            }
        }
        count
    };
    let steps = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
    let (low, high) = (points.rect().min(), points.rect().max());
    let all = (low.x - 1..=high.x + 1)
        .flat_map(|x| (low.y - 1..=high.y + 1).map(move |y| Point::new(x, y)));
    let empty = all.filter(|cell| points.binary_search(cell).is_err()).collect();
    (flood(points.iter().copied().collect(), &steps), flood(empty, &steps[..4]) - 1)
}

fn symmetries(points: &Configuration) -> usize {
    let at_origin = |turn: Orientation| {
        let turned = Configuration::new(points.iter().map(|&point| turn.apply(point))).unwrap();
        let origin = turned.rect().min();
        turned.iter().map(|&point| point - origin).collect::<Vec<_>>()
    };
    let own = at_origin(Orientation::IDENTITY);
    Orientation::ALL.into_iter().filter(|&turn| at_origin(turn) == own).count()
}

#[test]
fn strokes_holes_proportions_and_mirrors_survive() {
    for (picture, counts) in [
        (heart(), &[12, 23, 30, 31, 200, 5000][..]),
        (letters(), &[30, 77, 200, 5000]),
        (logo(), &[80, 200, 1001, 5000]),
    ] {
        for &robots in counts {
            let scaled = scale(&picture, robots).unwrap();
            assert_eq!(scaled.len(), robots);
            assert_eq!(pieces_and_holes(&scaled), pieces_and_holes(&picture), "\n{scaled}");
            assert!(symmetries(&scaled) >= symmetries(&picture), "\n{scaled}");
            let (old, new) = (picture.rect(), scaled.rect());
            let height = (new.width() * old.height()) as f64 / old.width() as f64;
            assert!((new.height() as f64 - height).abs() <= 1.0 + height / 20.0, "\n{scaled}");
        }
    }
}

#[test]
fn a_line_drawing_stays_one_cell_wide_when_it_grows_a_little() {
    let scaled = scale(&heart(), 30).unwrap();
    let touches = |a: &Point, b: &Point| a != b && a.x.abs_diff(b.x).max(a.y.abs_diff(b.y)) == 1;
    assert!(
        scaled.iter().all(|a| scaled.iter().filter(|b| touches(a, b)).count() == 2),
        "{scaled}"
    );
    assert_eq!(scale(&letters(), 26).unwrap(), letters());
}

#[test]
fn plain_shapes_scale_exactly() {
    assert_eq!(
        scale(&grid("### ### ###"), 900).unwrap(),
        grid(&format!("{} ", "#".repeat(30)).repeat(30))
    );
    assert_eq!(scale(&grid("#. ##"), 12).unwrap(), grid("##.. ##.. #### ####"));
    assert_eq!(scale(&grid(&"#".repeat(1000)), 7).unwrap(), grid("#######"));
    assert_eq!(scale(&logo(), 1).unwrap(), grid("#"));
}

#[test]
fn a_dithered_picture_keeps_its_tones() {
    // The left half is three quarters full, and the right half one sixteenth.
    let dithered =
        drawn(40, |x, y| if x < 0 { x % 2 == 0 || y % 2 == 0 } else { x % 4 == 0 && y % 4 == 0 });
    let scaled = scale(&dithered, 200).unwrap();
    let left = scaled
        .iter()
        .filter(|point| u64::from(point.x.unsigned_abs()) * 2 <= scaled.rect().height());
    assert!(left.count() > 170, "\n{scaled}");
}

#[test]
fn far_apart_points_cost_no_more_than_near_ones() {
    let far = MAX_COORDINATE;
    let corners = [(-far, -far), (-far, far), (far, -far), (far, far)].map(Point::from);
    let grown = scale(&Configuration::new(corners).unwrap(), 400).unwrap();
    assert_eq!(symmetries(&grown), 8);
    assert!(grown.len() == 400 && grown.rect().width() > far as u64);

    let lattice = drawn(10, |_, _| true);
    let sparse = lattice.iter().map(|point| Point::new(point.x * 1_000_000, point.y * 1_000_000));
    let few = scale(&Configuration::new(sparse).unwrap(), 40).unwrap();
    assert_eq!((few.len(), symmetries(&few)), (40, 8));
    assert!(few.rect().width() > 15_000_000);
}

#[test]
fn the_number_is_checked() {
    for robots in [0, MAX_ROBOTS + 1] {
        let message = scale(&heart(), robots).unwrap_err().to_string();
        assert_eq!(
            message,
            format!("a pattern cannot be scaled to {robots} robots; ask for 1 to 2000000")
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_points_scale_to_any_number(
        cells in btree_set((-6..6, -6..6), 1..90),
        stretch in prop_oneof![Just((1, 1)), Just((1, 0)), Just((3, 1)), Just((16_000_000, 1))],
        turn in 0..8_usize,
        robots in 1..150_usize,
    ) {
        let points = cells.into_iter().map(|(x, y)| Point::new(x * stretch.0, y * stretch.1));
        let points: HashSet<_> = points.flat_map(|p| [p, Orientation::ALL[turn].apply(p)]).collect();
        let points = Configuration::new(points).unwrap();
        prop_assert_eq!(scale(&points, robots).unwrap().len(), robots);
    }

    #[test]
    fn growing_keeps_every_piece_and_hole(
        cells in btree_set((0..7, 0..7), 1..35),
        extra in 0..20_usize,
    ) {
        let points = Configuration::new(cells.into_iter().map(Point::from)).unwrap();
        let scaled = scale(&points, points.len() * 4 + extra).unwrap();
        prop_assert_eq!(pieces_and_holes(&scaled), pieces_and_holes(&points), "\n{}", scaled);
    }
}
