//! What pictures and `apf inspect` show of a configuration.

use apf_grid::Point;
use apf_robot::{Fact, Path, Role, Scene};

use crate::rearrangement::Method;
use crate::{Analysis, Conditions, Phase, PhaseMachine, Sides};

/// All but the moves left, which can cost a flow solution.
pub(crate) fn of(machine: &PhaseMachine, robots: &[Point]) -> Scene {
    let analysis = machine.analyse(robots);
    let (frames, coil) = (analysis.frames(), analysis.coil());
    let to_world = frames.first().inverse();
    let mut scene = Scene::default();
    scene.targets = machine.target().points().iter().map(|&point| to_world.apply(point)).collect();
    scene.facts = facts(&analysis);
    scene.case = analysis.case().map(String::from);
    if analysis.phase() == Phase::Formed {
        return scene;
    }
    // Where frames tie, a robot has a role only if all of them give it that role.
    let role = |canonical: Option<Point>, name| {
        let point = to_world.apply(canonical?);
        let is_agreed = frames.iter().all(|frame| Some(frame.apply(point)) == canonical);
        let robot = robots.iter().position(|&robot| robot == point).filter(|_| is_agreed)?;
        Some(Role::new(robot, name))
    };
    let form = analysis.form();
    scene.roles = role(form.head(), "head").into_iter().chain(role(form.tail(), "tail")).collect();
    scene.axes = Some(to_world);
    scene.tied_frames = Some(frames.iter().count()).filter(|&count| count > 1);
    let walks_coil = machine.method == Method::Coil && analysis.phase() == Phase::Rearrange;
    scene.path = walks_coil.then(|| Path::coil(to_world, coil.width(), coil.height()));
    scene
}

/// The sides of the three rectangles, and then C0 to C8.
fn facts(analysis: &Analysis) -> Vec<Fact> {
    let Sides { width, height, target_width, target_height, body_width, body_height } =
        analysis.sides();
    let sides = [
        ("the robots", format!("n = {width}, m = {height}")),
        ("all but the tail", format!("H = {body_width}, V = {body_height}")),
        ("the pattern", format!("N = {target_width}, M = {target_height}")),
    ];
    let condition = |(index, holds): (usize, bool)| {
        let fact = Fact::new(format!("C{index}"), Conditions::MEANINGS[index], holds);
        let (side, least) = match index {
            3 => (width, target_height.max(height) + 2),
            4 => (width, 2 * target_width.max(body_width)),
            6 => (height, target_height.max(body_height) + 1),
            _ => return fact,
        };
        fact.with_working(format!("{side} {} {least}", if holds { '≥' } else { '<' }))
    };
    let conditions = analysis.conditions().values().into_iter().enumerate().map(condition);
    sides.into_iter().map(|(name, value)| Fact::new(name, "", value)).chain(conditions).collect()
}
