//! What pictures and `apf inspect` show of a configuration.

use apf_grid::Point;
use apf_robot::Scene;

use crate::PhaseMachine;

pub(crate) fn of(machine: &PhaseMachine, robots: &[Point]) -> Scene {
    let to_world = machine.analyse(robots).frames().first().inverse();
    let mut scene = Scene::default();
    scene.axes = Some(to_world);
    scene.targets = machine.target().points().iter().map(|&point| to_world.apply(point)).collect();
    scene
}
