use apf_flow::{Flow, FlowError, MAX_AREA, least_moves};
use apf_grid::{Direction, Point};

fn points(pairs: &[(i32, i32)]) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

#[track_caller]
fn assert_refused(robots: &[(i32, i32)], targets: &[(i32, i32)], message: &str) {
    let (robots, targets) = (points(robots), points(targets));
    assert_eq!(Flow::new(&robots, &targets).unwrap_err().to_string(), message);
    assert_eq!(Flow::phase4(&robots, &targets).unwrap_err().to_string(), message);
    assert_eq!(least_moves(&robots, &targets).unwrap_err().to_string(), message);
}

#[test]
fn bad_sets_are_refused_with_the_cause() {
    let (distinct, repeated) = ([(1, 1), (2, 3)], [(2, 3), (2, 3)]);
    assert_refused(
        &[],
        &distinct,
        "the number of robots (0) differs from the number of targets (2)",
    );
    assert_refused(&repeated, &distinct, "two robots stand at (2, 3)");
    assert_refused(&distinct, &repeated, "the target (2, 3) is listed twice");
    let limit = format!("grid points, and a flow can cover at most {MAX_AREA}");
    assert_refused(
        &[(1, 1)],
        &[(9000, 8000)],
        &format!("the robots and targets span 9000 x 8000 {limit}"),
    );
}

#[test]
fn the_limit_is_exact_and_does_not_overflow() {
    let length_to = |x| least_moves(&points(&[(1, 0)]), &points(&[(x, 0)]));
    assert_eq!(length_to(MAX_AREA as i32), Ok(MAX_AREA - 1));
    let too_wide = FlowError::AreaTooLarge { width: MAX_AREA + 1, height: 1 };
    assert_eq!(length_to(MAX_AREA as i32 + 1), Err(too_wide));
    let whole_plane =
        least_moves(&points(&[(i32::MIN, i32::MIN)]), &points(&[(i32::MAX, i32::MAX)]));
    assert_eq!(whole_plane, Err(FlowError::AreaTooLarge { width: 1 << 32, height: 1 << 32 }));
}

#[test]
fn phase4_takes_only_interior_points() {
    let inside = [Point::new(1, 1)];
    for point in points(&[(0, 0), (-1, 2), (2, -1)]) {
        assert_eq!(Flow::phase4(&[point], &inside).unwrap_err(), FlowError::NotInterior(point));
        assert_eq!(Flow::phase4(&inside, &[point]).unwrap_err(), FlowError::NotInterior(point));
    }
}

#[test]
fn only_phase4_goes_round_the_origin() {
    let (robots, targets) = (points(&[(0, 1)]), points(&[(1, 0)]));
    assert_eq!(Flow::new(&robots, &targets).unwrap().step(robots[0]), Some(Direction::Down));
    assert_eq!(Flow::phase4(&robots, &targets).unwrap().step(robots[0]), Some(Direction::Right));
}

#[test]
fn no_robots_need_no_moves() {
    let flow = Flow::phase4(&[], &[]).unwrap();
    assert_eq!((flow.length(), flow.step(Point::ORIGIN)), (0, None));
    assert_eq!(flow.into_moves().next(), None);
}

#[test]
fn the_ends_of_the_coordinates_work() {
    let path =
        points(&[(i32::MAX, i32::MIN), (i32::MAX, i32::MIN + 1), (i32::MAX - 1, i32::MIN + 1)]);
    let mut flow = Flow::new(&path[..1], &path[2..]).unwrap();
    assert!(!flow.advance(path[0], Direction::Right));
    assert_eq!(flow.step(Point::new(i32::MIN, i32::MAX)), None);
    assert_eq!(Vec::from_iter(flow.into_moves()), [(path[0], path[1]), (path[1], path[2])]);
}
