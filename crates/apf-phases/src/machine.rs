use apf_grid::{Point, Rect};
use apf_robot::{Algorithm, Cache, Decision, View};
use apf_symmetry::CanonicalForm;

use crate::cache::PhaseCache;
use crate::conditions::Target;
use crate::rearrangement::{Method, Rearrangement};
use crate::{Analysis, Order};

/// The algorithm for one pattern. It forms the pattern from any asymmetric start of as many robots.
#[derive(Clone, Debug)]
pub struct PhaseMachine {
    pub(crate) target: Target,
    pub(crate) method: Method,
}

impl Algorithm for PhaseMachine {
    fn name(&self) -> &str {
        match self.method {
            Method::Coil => "paper",
            Method::Flow => "flow",
        }
    }

    fn decide(&self, view: &View) -> Decision {
        let analysis = self.analyse(view.robots());
        // Where frames tie, the robot takes the first as its own axes list them.
        let frame = analysis.frames().first();
        let (me, form) = (frame.apply(view.me()), analysis.form());
        let step = match analysis.order() {
            Order::Head(direction) if form.head() == Some(me) => Some(direction),
            Order::Tail(direction) if form.tail() == Some(me) => Some(direction),
            Order::Interior => {
                let robot = form.interior().binary_search(&me).ok();
                robot.and_then(|robot| self.plan(&analysis).step(robot))
            }
            _ => None,
        };
        step.map(|direction| frame.orientation.inverse().turn(direction)).into()
    }

    fn phase(&self, robots: &[Point]) -> u8 {
        self.analyse(robots).phase().number()
    }

    fn cache(&self) -> Option<Box<dyn Cache + '_>> {
        Some(Box::new(PhaseCache::new(&self.target, self.method)))
    }
}

impl PhaseMachine {
    /// The paper's algorithm, exactly. The pattern may be in any coordinates.
    pub fn paper(pattern: &[Point]) -> Self {
        Self { target: Target::new(pattern), method: Method::Coil }
    }

    /// The same machine with phase 4 replaced by [`apf_flow`], which spends the fewest moves there.
    /// Ask [`admits`](Self::admits) first: past its limit on area, phase 4 stands still.
    pub fn flow(pattern: &[Point]) -> Self {
        Self { target: Target::new(pattern), method: Method::Flow }
    }

    /// The pattern in canonical coordinates.
    pub fn target(&self) -> &CanonicalForm {
        &self.target.form
    }

    /// Everything that the paper derives from a configuration, in O(k log k).
    pub fn analyse(&self, robots: &[Point]) -> Analysis {
        Analysis::new(robots, &self.target)
    }

    /// How many more moves phase 4 takes, under any schedule; `None` in any other phase.
    pub fn moves_left_in_phase_4(&self, robots: &[Point]) -> Option<u64> {
        let analysis = self.analyse(robots);
        (analysis.order() == Order::Interior).then(|| self.plan(&analysis).length())
    }

    fn plan(&self, analysis: &Analysis) -> Rearrangement {
        let mut plan = Rearrangement::new(self.method);
        plan.set(analysis.coil(), analysis.form().interior(), self.target.form.interior());
        plan
    }

    /// Whether phase 4 can be solved in a run from `start`. Always so for the paper's algorithm.
    pub fn admits(&self, start: &[Point]) -> Result<(), AreaTooLarge> {
        if self.method == Method::Coil {
            return Ok(());
        }
        // Before phase 4 the interior robots keep their canonical coordinates.
        let form = CanonicalForm::of(start);
        let (robots, targets) = (form.interior(), self.target.form.interior());
        let grid =
            robots.iter().chain(targets).fold(Rect::at(Point::ORIGIN), |r, &p| r.including(p));
        if robots != targets && grid.area() > apf_flow::MAX_AREA {
            return Err(AreaTooLarge { width: grid.width(), height: grid.height() });
        }
        Ok(())
    }
}

/// The interior robots and targets cover more ground than the flow solver takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "`flow` would have to solve a grid of {width} x {height} points, and its limit is {}; \
     the algorithm `paper` has no limit on area",
    apf_flow::MAX_AREA
)]
pub struct AreaTooLarge {
    width: u64,
    height: u64,
}
