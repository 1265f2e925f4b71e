//! Livelocks: cycles of the state graph in which every robot acts.
//!
//! A step may renumber the slots, so a robot is followed through a cycle as a state and a slot. If
//! it can act without leaving a strongly connected component, it can do so from anywhere in it. A
//! component in which each robot can do that holds a fair cycle, and no other does.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::{Graph, Search, Transition};
use crate::space::Oracle;

/// A state as near to the starts as any on a fair cycle, and a fair closed walk from it.
pub(crate) fn fair_cycle(
    search: &mut Search,
    oracle: &mut Oracle,
) -> Option<(u32, Vec<Transition>)> {
    if is_acyclic(&search.graph) {
        return None;
    }
    components(&search.graph).into_iter().find_map(|members| {
        let (entry, members) = (members[0], members.into_iter().collect());
        let walk = Component { search, oracle, members }.fair_walk(entry)?;
        Some((entry, walk))
    })
}

/// Peels off states that nothing leads to. This is all that a correct algorithm pays for.
fn is_acyclic(graph: &Graph) -> bool {
    let mut entries = vec![0u32; graph.states.len()];
    graph.targets().iter().for_each(|&target| entries[target as usize] += 1);
    // One spare place lets a state be queued with no branch.
    let mut queue = vec![0u32; entries.len() + 1];
    let (mut done, mut queued) = (0, 0);
    for (state, &count) in entries.iter().enumerate() {
        queue[queued] = state as u32;
        queued += usize::from(count == 0);
    }
    while done < queued {
        for &target in graph.successors(queue[done]) {
            entries[target as usize] -= 1;
            queue[queued] = target;
            queued += usize::from(entries[target as usize] == 0);
        }
        done += 1;
    }
    done == entries.len()
}

/// The strongly connected components of more than one state, each sorted, by their first state.
/// This is the path-based algorithm, with an explicit stack.
fn components(graph: &Graph) -> Vec<Vec<u32>> {
    const UNSEEN: u32 = u32::MAX;
    const CLOSED: u32 = u32::MAX - 1;
    // For an open state, its place in `open`.
    let mut places = vec![UNSEEN; graph.states.len()];
    let (mut open, mut boundaries, mut path, mut found) = (vec![], vec![], vec![], vec![]);
    for root in 0..places.len() as u32 {
        let mut next = Some(root);
        loop {
            if let Some(state) = next {
                let place = places[state as usize];
                if place == UNSEEN {
                    places[state as usize] = open.len() as u32;
                    boundaries.push(open.len() as u32);
                    open.push(state);
                    path.push((state, graph.successors(state).iter()));
                }
                while boundaries.pop_if(|boundary| *boundary > place).is_some() {}
            } else if let Some((state, _)) = path.pop()
                && let Some(first) =
                    boundaries.pop_if(|boundary| *boundary == places[state as usize])
            {
                let mut members = open.split_off(first as usize);
                members.iter().for_each(|&member| places[member as usize] = CLOSED);
                members.sort_unstable();
                found.extend((members.len() > 1).then_some(members));
            }
            let Some((_, successors)) = path.last_mut() else { break };
            next = successors.next().copied();
        }
    }
    found.sort_unstable();
    found
}

struct Component<'s, 'o> {
    search: &'s mut Search,
    oracle: &'s mut Oracle<'o>,
    members: FxHashSet<u32>,
}

impl Component<'_, '_> {
    fn fair_walk(&mut self, entry: u32) -> Option<Vec<Transition>> {
        let mut walk: Vec<Transition> = Vec::new();
        let mut unserved: Vec<usize> = (0..self.search.space.robots()).collect();
        let end = |walk: &[Transition]| walk.last().map_or(entry, |last| last.to);
        while let Some(&slot) = unserved.first() {
            for step in self.path(end(&walk), slot, |slot, step| step.action.slot == slot)? {
                unserved.retain(|&slot| slot != step.action.slot);
                unserved.iter_mut().for_each(|slot| *slot = step.relabelling.slots[*slot].into());
                walk.push(step);
            }
        }
        // Looks that change nothing may have served everybody, and a livelock needs a move.
        if walk.iter().all(|step| step.to == entry) {
            walk.extend(self.path(entry, 0, |_, step| step.to != entry)?);
        }
        if end(&walk) != entry {
            walk.extend(self.path(end(&walk), 0, |_, step| step.to == entry)?);
        }
        Some(walk)
    }

    /// A shortest walk inside the component whose last step satisfies `goal`, which is also given
    /// the slot that the robot from `slot` has by then.
    fn path(
        &mut self,
        from: u32,
        slot: usize,
        goal: impl Fn(usize, &Transition) -> bool,
    ) -> Option<Vec<Transition>> {
        let mut came_by = FxHashMap::from_iter([((from, slot), None)]);
        let mut queue = VecDeque::from([(from, slot)]);
        while let Some(node) = queue.pop_front() {
            let mut steps = self.search.transitions(self.oracle, node.0);
            steps.retain(|step| self.members.contains(&step.to));
            if let Some(&last) = steps.iter().find(|step| goal(node.1, step)) {
                let back = std::iter::successors(Some((node, last)), |(node, _)| came_by[node]);
                let mut path: Vec<_> = back.map(|(_, step)| step).collect();
                path.reverse();
                return Some(path);
            }
            for step in steps {
                let next = (step.to, usize::from(step.relabelling.slots[node.1]));
                came_by.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some((node, step))
                });
            }
        }
        None
    }
}
