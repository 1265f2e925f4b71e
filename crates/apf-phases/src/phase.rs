use crate::Conditions;

/// The paper's seven phases, and the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// C0 holds, and nobody moves.
    Formed = 0,
    /// Phase 1 (section 4.1).
    Stretch = 1,
    /// Phase 2 (section 4.2).
    AnchorHead = 2,
    /// Phase 3 (section 4.3).
    RaiseTail = 3,
    /// Phase 4 (section 4.4).
    Rearrange = 4,
    /// Phase 5 (section 4.5).
    LevelTail = 5,
    /// Phase 6 (section 4.6).
    PlaceHead = 6,
    /// Phase 7 (section 4.7).
    PlaceTail = 7,
}

impl Phase {
    /// The decision tree of the paper's appendix A.
    #[inline]
    pub(crate) fn of(c: Conditions) -> Self {
        if c.formed {
            Self::Formed
        } else if c.all_but_tail_placed && c.tail_level {
            Self::PlaceTail
        } else if !(c.wider_than_high && c.tail_far_out) {
            Self::Stretch
        } else if c.interior_placed && c.tail_level {
            Self::PlaceHead
        } else if !c.head_at_origin {
            Self::AnchorHead
        } else if c.interior_placed {
            Self::LevelTail
        } else if c.tail_above_all {
            Self::Rearrange
        } else {
            Self::RaiseTail
        }
    }

    /// Every phase, by [`number`](Self::number).
    pub const ALL: [Self; 8] = [
        Self::Formed,
        Self::Stretch,
        Self::AnchorHead,
        Self::RaiseTail,
        Self::Rearrange,
        Self::LevelTail,
        Self::PlaceHead,
        Self::PlaceTail,
    ];

    /// The paper's number, 1 to 7, or 0 for [`Formed`](Self::Formed).
    pub fn number(self) -> u8 {
        self as u8
    }

    /// What happens in it, as one plain sentence.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Formed => "The pattern is formed, and every robot stays.",
            Self::Stretch => "The tail walks away, to make room and to pin down the axes.",
            Self::AnchorHead => "The head walks to the corner that is the origin.",
            Self::RaiseTail => "The tail climbs past all the others, so the axes cannot flip.",
            Self::Rearrange => "Head and tail hold still while the others go to their targets.",
            Self::LevelTail => "The tail comes level with its target.",
            Self::PlaceHead => "The head walks to its target.",
            Self::PlaceTail => "The tail walks home and completes the pattern.",
        }
    }
}
