//! The list of profiles. A new profile is a module that has `RULES`, and one line here.

use std::str::FromStr;

use periphon_core::Choice;

use super::plan::Rules;
use crate::writing::WriteError;

/// Declares [`Profile`] from each variant, its module, and its name. The module's name is the profile's id.
macro_rules! profiles {
    ($($(#[$attribute:meta])* $variant:ident = $module:ident $name:literal,)*) => {
        /// A set of rules for what an ADM master may hold, and how it says that.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Profile {
            $($(#[$attribute])* $variant,)*
        }

        impl Profile {
            pub(super) fn rules(self) -> Rules {
                match self {
                    $(Self::$variant => $module::RULES,)*
                }
            }
        }

        impl Choice for Profile {
            const ALL: &'static [Self] = &[$(Self::$variant,)*];
            const IDS: &'static [&'static str] = &[$(stringify!($module),)*];
            const NAMES: &'static [&'static str] = &[$($name,)*];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
}

mod atmos;
mod ebu;

profiles! {
    /// For the EBU's renderer. It keeps the most.
    #[default]
    Ebu = ebu "EBU",
    /// Laid out as a Dolby Atmos master.
    Atmos = atmos "Atmos",
}

impl Profile {
    /// Says why audio at `rate` hertz cannot be written in this profile, if it cannot.
    pub fn check_rate(self, rate: u32) -> Result<(), WriteError> {
        (self.rules().check_rate)(rate)
    }
}

impl FromStr for Profile {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text)
    }
}
