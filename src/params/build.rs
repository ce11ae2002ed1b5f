//! The engine's kinds of control, as the framework's kinds of parameter.

use std::sync::Arc;

use nice_plug::prelude::*;
use periphon_core::controls::Range;
use periphon_core::{Choice, Decibels};

use super::text::Unit;
use crate::wrapper::Kind;

/// One of the engine's choices, as the framework wants it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chosen<T>(pub T);

pub type ChoiceParam<T> = EnumParam<Chosen<T>>;

impl<T: Choice> Enum for Chosen<T> {
    fn variants() -> &'static [&'static str] {
        T::NAMES
    }

    fn ids() -> Option<&'static [&'static str]> {
        Some(T::IDS)
    }

    fn to_index(self) -> usize {
        self.0.index()
    }

    fn from_index(index: usize) -> Self {
        Self(T::ALL.get(index).copied().unwrap_or(T::ALL[0]))
    }
}

/// The range of the number with this id, which a table has checked against the fields of its controls.
pub fn range(mut numbers: impl Iterator<Item = (&'static str, f64, Range)>, id: &str) -> Range {
    let found = numbers.find(|(known, ..)| *known == id).map(|(.., range)| range);
    found.expect("every field that is an f64 has a range")
}

pub fn kind_of_number(range: Range, unit: Unit) -> Kind {
    match unit {
        Unit::Degrees if range.max - range.min == 360.0 => Kind::Periodic,
        Unit::Count => Kind::Stepped,
        _ => Kind::Continuous,
    }
}

pub fn number(name: &str, range: Range, unit: Unit) -> FloatParam {
    let min = range.min as f32;
    let max = range.max as f32;
    // Stored automation depends on these curves.
    let curve = match unit {
        // Like a fader: most of the travel is near the top.
        Unit::Decibels if range.min == Decibels::SILENCE.0 => FloatRange::Skewed { min, max, factor: 3.0 },
        Unit::Hertz => FloatRange::Skewed { min, max, factor: 0.25 },
        Unit::Milliseconds => FloatRange::Skewed { min, max, factor: 0.5 },
        _ => FloatRange::Linear { min, max },
    };
    FloatParam::new(name, range.default as f32, curve)
        .with_unit(unit.suffix())
        .with_value_to_string(Arc::new(move |value| unit.format(value)))
        .with_string_to_value(Arc::new(move |text| unit.parse(text)))
}
