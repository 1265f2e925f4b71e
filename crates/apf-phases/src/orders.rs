//! Who moves in each phase: one function for each of the paper's sections 4.1 to 4.7.

use apf_grid::{Direction, Point};

use crate::{Conditions, Phase, Sides};

/// Who is to move, with the direction in canonical coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Nobody.
    Rest,
    /// The head alone.
    Head(Direction),
    /// The tail alone.
    Tail(Direction),
    /// The interior robots, each by the rule of phase 4.
    Interior,
}

/// What the phases read, in canonical coordinates.
pub(crate) struct Scene {
    pub(crate) conditions: Conditions,
    pub(crate) sides: Sides,
    pub(crate) head: Point,
    pub(crate) tail: Point,
    pub(crate) target_head: Point,
    pub(crate) target_tail: Point,
}

/// The paper's label for a sub-case of C8.
type Case = Option<&'static str>;

#[inline]
pub(crate) fn order(scene: &Scene) -> (Order, Case) {
    match Phase::of(scene.conditions) {
        Phase::Formed => (Order::Rest, None),
        Phase::Stretch => (stretch(), None),
        Phase::AnchorHead => (anchor_head(), None),
        Phase::RaiseTail => raise_tail(scene),
        Phase::Rearrange => (rearrange(), None),
        Phase::LevelTail => level_tail(scene),
        Phase::PlaceHead => (place_head(scene), None),
        Phase::PlaceTail => (place_tail(scene), None),
    }
}

/// Phase 1 (4.1), until C3 and C4 hold.
fn stretch() -> Order {
    Order::Tail(Direction::Right)
}

/// Phase 2 (4.2), until C5 holds.
fn anchor_head() -> Order {
    Order::Head(Direction::Down)
}

/// Phase 3 (4.3), until C6 holds. A tail beside a mirrored body would make the whole swarm
/// symmetric on its way up, so it leaves by the bottom, which then becomes the top.
fn raise_tail(scene: &Scene) -> (Order, Case) {
    let beside_body = scene.sides.height == scene.sides.body_height;
    match (scene.conditions.body_mirrored, beside_body) {
        (false, _) => (Order::Tail(Direction::Up), None),
        (true, false) => (Order::Tail(Direction::Up), Some("1")),
        (true, true) => (Order::Tail(Direction::Down), Some("2")),
    }
}

/// Phase 4 (4.4), until C7 holds.
fn rearrange() -> Order {
    Order::Interior
}

/// Phase 5 (4.5), until C2 holds. Only in case 1D does the direct way cross the body's mirror.
fn level_tail(scene: &Scene) -> (Order, Case) {
    let toward_target = Order::Tail(vertically(scene.tail, scene.target_tail));
    if !scene.conditions.body_mirrored {
        return (toward_target, None);
    }
    let above_body = |point: Point| u64::from(point.y.cast_unsigned()) >= scene.sides.body_height;
    match (above_body(scene.tail), above_body(scene.target_tail)) {
        (false, false) => (toward_target, Some("1A")),
        (true, true) => (toward_target, Some("1B")),
        (true, false) => (toward_target, Some("1C")),
        (false, true) => (Order::Tail(Direction::Down), Some("1D")),
    }
}

/// Phase 6 (4.6), until C1 holds.
fn place_head(scene: &Scene) -> Order {
    Order::Head(vertically(scene.head, scene.target_head))
}

/// Phase 7 (4.7), until C0 holds.
fn place_tail(scene: &Scene) -> Order {
    Order::Tail(if scene.tail.x < scene.target_tail.x { Direction::Right } else { Direction::Left })
}

fn vertically(from: Point, to: Point) -> Direction {
    if from.y < to.y { Direction::Up } else { Direction::Down }
}
