//! What the robots of a state hold beside their places, packed.

use apf_grid::{Direction, Orientation};
use rustc_hash::FxHashMap;

use super::Relabelling;

/// The most robots that a state holds.
pub(crate) const MAX_ROBOTS: usize = 32;

/// For each slot, a bit for each orientation that its robot's axes may have.
pub(super) type Axes = [u8; MAX_ROBOTS];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Minds {
    pub(super) pending: Pending,
    pub(super) axes: Axes,
}

impl Minds {
    /// Nobody has decided anything, so any axes are possible.
    pub(super) const FRESH: Self = Self { pending: Pending::NONE, axes: [u8::MAX; MAX_ROBOTS] };

    pub(super) fn relabelled(&self, relabelling: &Relabelling, robots: usize) -> Self {
        let (mut minds, turn) = (Self::FRESH, relabelling.orientation);
        for (old, new) in relabelling.slots[..robots].iter().map(|&s| usize::from(s)).enumerate() {
            minds.pending = minds.pending.with(new, self.pending.get(old).map(|d| turn.turn(d)));
            if self.axes[old] != u8::MAX {
                let possible =
                    Orientation::ALL.iter().filter(|a| self.axes[old] >> a.index() & 1 == 1);
                minds.axes[new] = possible.fold(0, |set, axes| set | 1 << axes.then(turn).index());
            }
        }
        minds
    }
}

/// The decided moves as three bitboards over the slots: who has one, and two bits of its direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pending([u32; 3]);

impl Pending {
    pub(super) const NONE: Self = Self([0; 3]);

    #[inline]
    pub(super) fn slots(self) -> u32 {
        self.0[0]
    }

    #[inline]
    pub(super) fn get(self, slot: usize) -> Option<Direction> {
        let [decided, low, high] = self.0.map(|board| (board >> slot & 1) as usize);
        (decided == 1).then_some(Direction::ALL[2 * high + low])
    }

    #[inline]
    pub(super) fn with(self, slot: usize, step: Option<Direction>) -> Self {
        let code = step.map_or(0, |direction| 2 * direction as u32 + 1);
        Self([0, 1, 2].map(|bit| (self.0[bit] & !(1 << slot)) | ((code >> bit & 1) << slot)))
    }

    /// Which subset of `all` these moves are, as a bit for each move of `all`; if they are one.
    #[inline]
    pub(super) fn subset_of(self, all: Self) -> Option<u32> {
        let (mut rest, mut subset) = (all.slots(), 0);
        while rest != 0 {
            subset = 2 * subset + (self.slots() >> rest.trailing_zeros() & 1);
            rest &= rest - 1;
        }
        (all.0.map(|board| board & self.slots()) == self.0).then_some(subset)
    }

    /// The robot in `slot` has made its move and now has `new_slot`. Those between close up.
    #[inline]
    pub(super) fn after_move(self, slot: usize, new_slot: usize) -> Self {
        let (below_old, below_new) = ((1u32 << slot) - 1, (1u32 << new_slot) - 1);
        Self(self.0.map(|board| {
            let without = (board & below_old) | (board >> 1 & !below_old);
            (without & below_new) | ((without & !below_new) << 1)
        }))
    }
}

/// Numbers the [`Axes`] that occur. Nearly every state has [`FREE`](Self::FREE).
pub(super) struct AxesTable {
    entries: Vec<Axes>,
    numbers: FxHashMap<Axes, u32>,
}

impl Default for AxesTable {
    fn default() -> Self {
        Self { entries: vec![Minds::FRESH.axes], numbers: FxHashMap::default() }
    }
}

impl AxesTable {
    pub(super) const FREE: u32 = 0;

    pub(super) fn get(&self, number: u32) -> &Axes {
        &self.entries[number as usize]
    }

    pub(super) fn intern(&mut self, axes: Axes) -> u32 {
        if axes == Minds::FRESH.axes {
            return Self::FREE;
        }
        *self.numbers.entry(axes).or_insert_with(|| {
            self.entries.push(axes);
            self.entries.len() as u32 - 1
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * 4 * size_of::<Axes>()
    }
}
