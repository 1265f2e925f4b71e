//! The short cut by which long runs are drawn.

use apf_robot::Sequel;
use apf_runner::{Catalogue, Event, Scenario, Shape, Simulation};

use crate::Run;

#[test]
fn every_sentry_gives_the_scene_that_is_worked_out_afresh() {
    let catalogue = Catalogue::built_in();
    let (mut stood, mut became) = (0, 0);
    for (seed, entry) in (0..400).zip(catalogue.entries().iter().cycle()) {
        let pattern = Shape::Scatter.build(4 + seed as usize % 9, 5, seed).unwrap();
        let mut scenario = Scenario::new(pattern);
        scenario.seed = seed;
        scenario.set_algorithm(&entry.profile().name);
        let Run { header, events, .. } = Run::simulated(Simulation::new(&scenario).unwrap());
        let algorithm = entry.build(header.pattern());
        let (mut robots, mut lights) = (header.start().to_vec(), header.lights().to_vec());
        let mut sentry = None;
        for pair in events.windows(2) {
            match pair[0] {
                Event::Phase(_) => sentry = None,
                Event::Light { robot, colour } => (lights[robot as usize], sentry) = (colour, None),
                _ => {}
            }
            let Event::Move { robot, to } = pair[0] else { continue };
            let mut scene = algorithm.scene(&robots, &lights);
            sentry = sentry.or_else(|| algorithm.sentry(&robots, &scene));
            let from = std::mem::replace(&mut robots[robot as usize], to);
            match sentry.as_mut().map(|sentry| sentry.after(&robots, robot as usize, from)) {
                _ if matches!(pair[1], Event::Phase(_)) => continue,
                Some(Sequel::Stands) => {
                    scene.moves_left = scene.moves_left.map(|left| left - 1);
                    scene.moves_to_goal = scene.moves_to_goal.map(|left| left - 1);
                    stood += 1;
                }
                Some(Sequel::Becomes(next)) => (scene, became) = (*next, became + 1),
                _ => {
                    sentry = None;
                    continue;
                }
            }
            assert_eq!(scene, algorithm.scene(&robots, &lights), "seed {seed}: {from} to {to}");
        }
    }
    assert!(stood >= 100 && became >= 100, "too few cases: {stood} and {became}");
}
