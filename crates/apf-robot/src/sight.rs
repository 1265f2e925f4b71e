//! What a model lets a robot see.

use apf_grid::Point;

use crate::goal::ray;
use crate::{Audience, Model, Stacking, View};

/// The view of a robot that shows `light`, among `others` that are measured from it.
pub(crate) fn view(model: &Model, others: impl Iterator<Item = (Point, u8)>, light: u8) -> View {
    let light = (model.lights_seen_by != Audience::Others).then_some(light);
    let shown = |colour| if model.lights_seen_by == Audience::Owner { 0 } else { colour };
    let in_range = |at: Point| model.sight.is_none_or(|r| at.distance(Point::ORIGIN) <= r.into());
    let mut seen: Vec<_> =
        others.filter(|&(at, _)| in_range(at)).map(|(at, colour)| (at, shown(colour))).collect();
    if model.opaque {
        hide_those_behind(&mut seen);
    }
    match model.stacking {
        Stacking::One => thin_stacks(&mut seen, light.map(shown), 1),
        Stacking::Several => thin_stacks(&mut seen, light.map(shown), 2),
        Stacking::No | Stacking::Count => {}
    }
    View::with_lights(seen, light.unwrap_or(0))
}

/// Keeps the nearest point on each ray. Robots on the viewer's own point hide nothing.
fn hide_those_behind(seen: &mut Vec<(Point, u8)>) {
    let mut by_ray: Vec<_> = seen.drain(..).map(|robot| (ray(robot.0), robot)).collect();
    by_ray.sort_unstable();
    for along in by_ray.chunk_by(|((a, _), _), ((b, _), _)| a == b) {
        seen.extend(along.iter().filter(|other| other.0 == along[0].0).map(|other| other.1));
    }
}

/// Keeps at most `most` robots of each colour on each point, the viewer counted among its own. One
/// that cannot see its colour counts among each, or its stack would give that colour away.
fn thin_stacks(seen: &mut Vec<(Point, u8)>, own_colour: Option<u8>, most: usize) {
    seen.sort_unstable();
    let is_own = |(at, colour)| at == Point::ORIGIN && own_colour.is_none_or(|own| own == colour);
    let room = |robot| most - usize::from(is_own(robot));
    let stacks = seen.chunk_by(|a, b| a == b);
    *seen = stacks.flat_map(|stack| stack.iter().take(room(stack[0]))).copied().collect();
}
