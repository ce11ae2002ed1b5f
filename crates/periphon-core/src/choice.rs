//! Enumerations that users choose from, each variant with a permanent id and a display name.

/// A closed list of options. Ids are stored in projects and files, so they never change.
///
/// Each of this crate's choices also implements [`FromStr`](std::str::FromStr), by id or by name in any letter case.
///
/// ```
/// use periphon_core::{Choice, RendererKind};
///
/// let kind: RendererKind = "MPEG-H".parse()?;
/// assert_eq!(kind.id(), "mpeg-h");
/// assert_eq!(RendererKind::ALL[kind.index()], kind);
/// # Ok::<(), periphon_core::UnknownChoice>(())
/// ```
pub trait Choice: Copy + PartialEq + 'static {
    /// Every option, in the order in which hosts list them.
    const ALL: &'static [Self];
    /// The id of each option in [`Self::ALL`].
    const IDS: &'static [&'static str];
    /// The display name of each option in [`Self::ALL`].
    const NAMES: &'static [&'static str];

    /// Its place in [`Self::ALL`].
    fn index(self) -> usize;

    /// The text by which it is stored.
    fn id(self) -> &'static str {
        Self::IDS[self.index()]
    }

    /// The text that users are shown.
    fn name(self) -> &'static str {
        Self::NAMES[self.index()]
    }

    /// Finds an option by its id or its name, in any letter case.
    fn lookup(text: &str) -> Result<Self, UnknownChoice> {
        let text = text.trim();
        let matches = |option: &Self| [option.id(), option.name()].iter().any(|word| word.eq_ignore_ascii_case(text));
        Self::ALL.iter().copied().find(matches).ok_or_else(|| UnknownChoice { text: text.to_owned(), ids: Self::IDS })
    }

    /// As [`Self::lookup`], but gives the [`UnknownChoice`] as a message.
    fn parse(text: &str) -> Result<Self, String> {
        Self::lookup(text).map_err(|error| error.to_string())
    }
}

/// The text is neither the id nor the name of any option of a [`Choice`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not one of {}", ids.join(", "))]
#[non_exhaustive]
pub struct UnknownChoice {
    /// What was given, without the white space around it.
    pub text: String,
    /// The ids that would have been accepted.
    pub ids: &'static [&'static str],
}

/// Declares an enum that is a [`Choice`] and is stored by id, through `serde`. The first variant is the default.
///
/// ```
/// periphon_core::choice! {
///     /// A side of the room.
///     Side {
///         Left = "left" "Left",
///         Right = "right" "Right",
///     }
/// }
///
/// assert_eq!("RIGHT".parse(), Ok(Side::Right));
/// ```
#[macro_export]
macro_rules! choice {
    ($(#[$meta:meta])* $type:ident {
        $(#[$first_meta:meta])* $first:ident = $first_id:literal $first_name:literal,
        $($(#[$variant_meta:meta])* $variant:ident = $id:literal $name:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[$first_meta])*
            #[doc = concat!("It is shown as \"", $first_name, "\", and its id is `", $first_id, "`.")]
            #[default]
            $first,
            $(
                $(#[$variant_meta])*
                #[doc = concat!("It is shown as \"", $name, "\", and its id is `", $id, "`.")]
                $variant,
            )*
        }

        impl $crate::Choice for $type {
            const ALL: &'static [Self] = &[Self::$first, $(Self::$variant,)*];
            const IDS: &'static [&'static str] = &[$first_id, $($id,)*];
            const NAMES: &'static [&'static str] = &[$first_name, $($name,)*];

            fn index(self) -> usize {
                self as usize
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownChoice;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $crate::Choice::lookup(text)
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str($crate::Choice::id(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = <String as serde::Deserialize>::deserialize(deserializer)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
