//! What is known of each control, and the macro that declares them all.

use crate::RendererKind;
use crate::render::Feature;

/// A numeric control's permanent range, in its own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The lowest value.
    pub min: f64,
    /// The highest value.
    pub max: f64,
    /// The value in a new instance.
    pub default: f64,
}

/// A number that moves by more than this share of its range at once has jumped.
const JUMP: f64 = 0.02;

impl Range {
    pub(super) fn is_jump(self, from: f64, to: f64) -> bool {
        let step = (to - from).abs();
        let span = self.max - self.min;
        // The ends of a full turn meet, so a step from one to the other is small.
        (step > JUMP * span) & (span != 360.0 || step < (1.0 - JUMP) * span)
    }

    pub(super) fn limit(self, value: f64) -> f64 {
        if value.is_nan() { self.default } else { value.clamp(self.min, self.max) }
    }
}

/// What a control belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The object and its movement. A preset holds these.
    Object,
    /// The way that the track is being listened to. A preset leaves these alone.
    Playback,
}

/// What is known of one field of [`Controls`](super::Controls).
#[derive(Clone, Copy, Debug)]
pub struct ControlInfo {
    /// The field's name, which is its permanent id in hosts and files.
    pub id: &'static str,
    /// What it belongs to.
    pub scope: Scope,
    /// None for a control that no standard is about.
    pub(super) feature: Option<Feature>,
}

impl ControlInfo {
    /// True if the control does something that the renderer's own standard does not define.
    pub(super) fn is_extension_of(&self, renderer: RendererKind) -> bool {
        self.feature.is_some_and(|feature| !renderer.defines(feature))
    }
}

/// Declares a set of controls, with a field for each line.
///
/// An option has a type and a default. A number has the name of a constant for its [`Range`], and its minimum, maximum
/// and default. After the arrow come the [`Scope`] and, if some standards define the control, its [`Feature`].
macro_rules! controls {
    (
        $(#[$meta:meta])*
        $name:ident:
        options {$(
            $(#[doc = $option_doc:literal])+
            $option:ident: $type:ty = $default:expr => $option_scope:ident $(, $option_feature:ident)?;
        )*}
        numbers {$(
            $(#[doc = $number_doc:literal])+
            $number:ident: $range:ident = ($min:expr, $max:expr, $initial:expr)
                => $number_scope:ident $(, $number_feature:ident)?;
        )*}
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $option_doc])+ pub $option: $type,)*
            $($(#[doc = $number_doc])+ pub $number: f64,)*
        }

        $(
            #[doc = concat!("The range of [`", stringify!($name), "::", stringify!($number), "`].")]
            pub const $range: Range = Range { min: $min, max: $max, default: $initial };
        )*

        impl Default for $name {
            fn default() -> Self {
                Self { $($option: $default,)* $($number: $initial,)* }
            }
        }

        impl $name {
            /// Every control.
            pub const ALL: &[ControlInfo] = &[
                $(controls!(@info $option $option_scope $($option_feature)?),)*
                $(controls!(@info $number $number_scope $($number_feature)?),)*
            ];

            /// Brings each number into its range. NaN becomes the default.
            pub fn sanitised(self) -> Self {
                Self { $($number: $range.limit(self.$number),)* ..self }
            }

            /// False if `next` could be the next step of a smooth movement.
            #[allow(dead_code, reason = "only a panner interpolates by it")]
            pub(crate) fn jumps_to(&self, next: &Self) -> bool {
                // There is no short circuit, so that the audio thread runs it without branches.
                $((self.$option != next.$option))|* $(| $range.is_jump(self.$number, next.$number))*
            }

            /// The id, value and range of each number.
            pub fn numbers(&self) -> impl Iterator<Item = (&'static str, f64, Range)> {
                [$((stringify!($number), self.$number, $range),)*].into_iter()
            }
        }
    };
    (@info $id:ident $scope:ident) => {
        ControlInfo { id: stringify!($id), scope: Scope::$scope, feature: None }
    };
    (@info $id:ident $scope:ident $feature:ident) => {
        ControlInfo { feature: Some($crate::render::Feature::$feature), ..controls!(@info $id $scope) }
    };
}

pub(super) use controls;
