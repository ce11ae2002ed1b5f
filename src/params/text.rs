//! Numbers as people read and type them.

use periphon_core::Decibels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A fraction of the room or of a whole.
    Plain,
    Degrees,
    Decibels,
    Milliseconds,
    /// A rate of movement.
    Hertz,
    /// The frequency of a sound, in whole hertz.
    Frequency,
    Lufs,
    /// A whole number.
    Count,
}

impl Unit {
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Plain | Self::Count => "",
            Self::Hertz | Self::Frequency => " Hz",
            Self::Lufs => " LUFS",
            Self::Degrees => "°",
            Self::Decibels => " dB",
            Self::Milliseconds => " ms",
        }
    }

    /// Rounds away what a host's 32-bit normalised value adds, so that 30° is exactly 30°.
    pub fn tidy(self, value: f32) -> f64 {
        let steps = if self == Self::Plain { 1e6 } else { 1e4 };
        (f64::from(value) * steps).round() / steps
    }

    /// The number alone: hosts add the suffix.
    pub fn format(self, value: f32) -> String {
        let decimals = match self {
            Self::Plain => 3,
            Self::Hertz => 2,
            Self::Count | Self::Frequency => 0,
            _ => 1,
        };
        let scale = 10f64.powi(decimals);
        // Adding zero turns -0 into 0.
        let shown = (f64::from(value) * scale).round() / scale + 0.0;
        if self == Self::Decibels && shown <= Decibels::SILENCE.0 {
            return "-inf".to_owned();
        }
        format!("{shown:.*}", decimals as usize)
    }

    pub fn parse(self, text: &str) -> Option<f32> {
        let text: String = text.to_lowercase().replace(',', ".").replace(['−', '–'], "-").split_whitespace().collect();
        let silent = ["-inf", "-∞", "off"].iter().any(|word| text.starts_with(word));
        if self == Self::Decibels && silent {
            return Some(Decibels::SILENCE.0 as f32);
        }
        let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
        let scale = match (self, &text[number.len()..]) {
            (_, "")
            | (Self::Degrees, "°" | "deg" | "degrees")
            | (Self::Decibels, "db")
            | (Self::Hertz | Self::Frequency, "hz")
            | (Self::Lufs, "lufs" | "lkfs" | "db")
            | (Self::Milliseconds, "ms") => 1.0,
            (Self::Plain, "%") => 0.01,
            (Self::Milliseconds, "s") => 1000.0,
            _ => return None,
        };
        Some(number.parse::<f32>().ok()? * scale).filter(|value| value.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_people_type_is_understood() {
        let cases = [
            (Unit::Plain, "0,25", 0.25),
            (Unit::Plain, " 50 % ", 0.5),
            (Unit::Plain, "−1", -1.0),
            (Unit::Degrees, "+30°", 30.0),
            (Unit::Degrees, "-110 deg", -110.0),
            (Unit::Decibels, "-6,5 DB", -6.5),
            (Unit::Decibels, "-inf dB", -120.0),
            (Unit::Milliseconds, "0.25 s", 250.0),
        ];
        for (unit, text, value) in cases {
            assert_eq!(unit.parse(text), Some(value), "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "left", "nan", "inf", "1e99", "3 dB", "1.2.3"] {
            assert_eq!(Unit::Degrees.parse(text), None, "{text}");
        }
    }

    #[test]
    fn zero_has_no_sign_and_silence_has_no_number() {
        assert_eq!(Unit::Plain.format(-1e-5), "0.000");
        assert_eq!(Unit::Decibels.format(-120.0), "-inf");
    }
}
