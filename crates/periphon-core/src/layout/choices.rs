//! The lists that layouts are chosen from.

use crate::Choice;

/// Declares a choice of all the named layouts, with other options before and after them.
macro_rules! with_named_layouts {
    ($(#[$meta:meta])* $type:ident { $($before:tt)* } { $($after:tt)* }) => {
        $crate::choice! {
            $(#[$meta])*
            $type {
                $($before)*
                Stereo = "2.0" "2.0",
                Quad = "4.0" "4.0",
                Surround51 = "5.1" "5.1",
                Surround71 = "7.1" "7.1",
                Surround512 = "5.1.2" "5.1.2",
                Surround712 = "7.1.2" "7.1.2",
                Surround514 = "5.1.4" "5.1.4",
                Surround714 = "7.1.4" "7.1.4",
                Surround914 = "9.1.4" "9.1.4",
                Surround916 = "9.1.6" "9.1.6",
                /// BS.2051 system C.
                SystemC = "2+5+0" "2+5+0",
                /// BS.2051 system E.
                SystemE = "4+5+1" "4+5+1",
                /// BS.2051 system G.
                SystemG = "4+9+0" "4+9+0",
                Surround102 = "10.2" "10.2",
                Surround222 = "22.2" "22.2",
                $($after)*
            }
        }
    };
}

with_named_layouts! {
    /// A standard loudspeaker layout. The angles are those of ITU-R BS.2051.
    ///
    /// ```
    /// use periphon_core::NamedLayout;
    ///
    /// assert_eq!(NamedLayout::find("4+7+0"), Some(NamedLayout::Surround714));
    /// assert_eq!(NamedLayout::Surround714.layout().channels(), 12);
    /// ```
    NamedLayout {} {}
}

with_named_layouts! {
    /// The values of the Layout control: what the outputs feed.
    LayoutChoice {
        /// The layout that suits the bus.
        Auto = "auto" "Auto",
    } {
        Custom = "custom" "Custom",
        Binaural = "binaural" "Binaural",
        Ambisonics1 = "ambi1" "Ambisonics 1",
        Ambisonics2 = "ambi2" "Ambisonics 2",
        Ambisonics3 = "ambi3" "Ambisonics 3",
        Ambisonics4 = "ambi4" "Ambisonics 4",
        Ambisonics5 = "ambi5" "Ambisonics 5",
        Ambisonics6 = "ambi6" "Ambisonics 6",
        Ambisonics7 = "ambi7" "Ambisonics 7",
    }
}

with_named_layouts! {
    /// The loudspeakers that headphones and Ambisonics stand in for.
    VirtualLayout {} {
        Custom = "custom" "Custom",
    }
}

with_named_layouts! {
    /// The values of the Source control: what a track's input is.
    SourceChoice {
        /// One or two objects, made of the first two channels.
        Object = "object" "Object",
    } {
        Ambisonics1 = "ambi1" "Ambisonics 1",
        Ambisonics2 = "ambi2" "Ambisonics 2",
        Ambisonics3 = "ambi3" "Ambisonics 3",
        Ambisonics4 = "ambi4" "Ambisonics 4",
        Ambisonics5 = "ambi5" "Ambisonics 5",
        Ambisonics6 = "ambi6" "Ambisonics 6",
        Ambisonics7 = "ambi7" "Ambisonics 7",
    }
}

impl SourceChoice {
    /// The layout, if this is a bed.
    pub fn named(self) -> Option<NamedLayout> {
        NamedLayout::ALL.get(self.index().checked_sub(1)?).copied()
    }

    /// The order, if this is an Ambisonic scene.
    pub fn ambisonic_order(self) -> Option<usize> {
        self.index().checked_sub(NamedLayout::ALL.len()).filter(|&order| order > 0)
    }

    /// How many channels a bed or an Ambisonic scene has. It is zero for an object.
    pub fn channels(self) -> usize {
        let of_scene = self.ambisonic_order().map_or(0, crate::harmonics::channels);
        self.named().map_or(of_scene, NamedLayout::channels)
    }

    /// The output to which it passes unchanged. None for an object.
    pub(crate) fn own_output(self) -> Option<LayoutChoice> {
        LayoutChoice::ALL.iter().copied().find(|output| output.id() == self.id())
    }
}

impl LayoutChoice {
    /// The named layout that this is, if it is one.
    pub fn named(self) -> Option<NamedLayout> {
        // The named layouts come after Auto, in their own order.
        NamedLayout::ALL.get(self.index().checked_sub(1)?).copied()
    }

    /// The order, if this is an Ambisonic output.
    pub fn ambisonic_order(self) -> Option<usize> {
        self.id().strip_prefix("ambi")?.parse().ok()
    }
}

impl VirtualLayout {
    /// The named layout that this is. None for the custom one.
    pub fn named(self) -> Option<NamedLayout> {
        NamedLayout::ALL.get(self.index()).copied()
    }
}
