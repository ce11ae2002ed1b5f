//! The channels that an object can be anchored to, and the one table that says which loudspeakers they are.

use crate::choice;
use crate::{Choice, Direction, Speaker};

choice! {
    /// A channel that takes the place of the position (TS 103 448 5.2.5).
    Anchor {
        /// The object is panned by its position.
        None = "none" "None",
        /// Left.
        L = "L" "L",
        /// Right.
        R = "R" "R",
        /// Centre.
        C = "C" "C",
        /// Left surround.
        Ls = "Ls" "Ls",
        /// Right surround.
        Rs = "Rs" "Rs",
        /// Left back.
        Lb = "Lb" "Lb",
        /// Right back.
        Rb = "Rb" "Rb",
        /// Top front left.
        Tfl = "Tfl" "Tfl",
        /// Top front right.
        Tfr = "Tfr" "Tfr",
        /// Top side left.
        Tl = "Tl" "Tl",
        /// Top side right.
        Tr = "Tr" "Tr",
        /// Top back left.
        Tbl = "Tbl" "Tbl",
        /// Top back right.
        Tbr = "Tbr" "Tbr",
        /// Left wide.
        Lw = "Lw" "Lw",
        /// Right wide.
        Rw = "Rw" "Rw",
        /// The first LFE.
        Lfe = "LFE" "LFE",
        /// The second LFE, or the first if the layout has only one.
        Lfe2 = "LFE2" "LFE2",
    }
}

/// How a channel stands to the others.
enum Role {
    Middle,
    /// The left channel of a pair, with the right one.
    LeftOf(Anchor),
    /// The right channel of a pair, with the left one.
    RightOf(Anchor),
    Lfe,
}

impl Anchor {
    const fn definition(self) -> (&'static [&'static str], Role) {
        match self {
            Self::None => (&[], Role::Middle),
            Self::L => (&["M+030"], Role::LeftOf(Self::R)),
            Self::R => (&["M-030"], Role::RightOf(Self::L)),
            Self::C => (&["M+000"], Role::Middle),
            Self::Ls => (&["M+090", "M+110"], Role::LeftOf(Self::Rs)),
            Self::Rs => (&["M-090", "M-110"], Role::RightOf(Self::Ls)),
            Self::Lb => (&["M+135"], Role::LeftOf(Self::Rb)),
            Self::Rb => (&["M-135"], Role::RightOf(Self::Lb)),
            Self::Tfl => (&["U+045", "U+030"], Role::LeftOf(Self::Tfr)),
            Self::Tfr => (&["U-045", "U-030"], Role::RightOf(Self::Tfl)),
            Self::Tl => (&["U+090"], Role::LeftOf(Self::Tr)),
            Self::Tr => (&["U-090"], Role::RightOf(Self::Tl)),
            Self::Tbl => (&["U+135", "U+110"], Role::LeftOf(Self::Tbr)),
            Self::Tbr => (&["U-135", "U-110"], Role::RightOf(Self::Tbl)),
            Self::Lw => (&["M+060"], Role::LeftOf(Self::Rw)),
            Self::Rw => (&["M-060"], Role::RightOf(Self::Lw)),
            Self::Lfe => (&["LFE1"], Role::Lfe),
            Self::Lfe2 => (&["LFE2"], Role::Lfe),
        }
    }

    /// The labels of the BS.2051 loudspeakers that can play this channel, the best first.
    ///
    /// ```
    /// assert_eq!(periphon_core::Anchor::Ls.labels(), ["M+090", "M+110"]);
    /// ```
    pub const fn labels(self) -> &'static [&'static str] {
        self.definition().0
    }

    /// The channel that the loudspeaker with this BS.2051 label plays, if any.
    pub fn of_label(label: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|anchor| anchor.labels().contains(&label))
    }

    /// The nominal direction of its best loudspeaker. It is straight ahead for [`Anchor::None`].
    pub fn direction(self) -> Direction {
        let best = self.labels().first().and_then(|label| Speaker::from_label(label));
        best.map(|speaker| speaker.nominal).unwrap_or_default()
    }

    /// Whether it is a channel for low-frequency effects.
    pub fn is_lfe(self) -> bool {
        matches!(self.definition().1, Role::Lfe)
    }

    /// The left and the right channel of the pair that this belongs to. A channel with no pair is both.
    pub(crate) fn pair(self) -> [Self; 2] {
        match self.definition().1 {
            Role::LeftOf(right) => [self, right],
            Role::RightOf(left) => [left, self],
            Role::Middle | Role::Lfe => [self, self],
        }
    }
}
