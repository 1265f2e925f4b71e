//! Every command of `apf`, with one more algorithm. Try
//! `cargo run -p my-apf -- run --start ring --algorithm leftmost --watch`.

use apf::{Axes, Catalogue, Choice, Direction, Goal, Model, Profile, Protocol, Stacking, View};

/// Everybody walks to the first robot: left into its column, and then down.
struct Leftmost;

impl Protocol for Leftmost {
    fn profile(&self) -> Profile {
        Profile::new("leftmost")
            .with_about("Gathers on the leftmost robot, given shared axes")
            .with_model(Model::default().with_axes(Axes::Both).with_stacking(Stacking::One))
            .with_goal(Goal::Gathering)
    }

    fn act(&self, view: &View) -> Choice {
        match view.robots()[0] {
            first if first.x < 0 => Direction::Left.into(),
            first if first.y < 0 => Direction::Down.into(),
            _ => Choice::REST,
        }
    }
}

fn main() -> std::process::ExitCode {
    let mut catalogue = Catalogue::built_in();
    catalogue.add(|_pattern| Leftmost);
    apf::main(catalogue)
}
