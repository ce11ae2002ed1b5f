//! The options by which a listener changes named objects.

use anyhow::Result;
use periphon_core::{Choice, Decibels};
use periphon_files::Programme;
use periphon_files::programme::{Axis, Change, ContentKind};

/// An object's name, and values along some axes.
type Coordinates = (String, Vec<(Axis, f64)>);

#[derive(clap::Args)]
#[command(next_help_heading = "Personalisation (NAME is an object's name or id; each may be repeated)")]
pub struct Personalisation {
    /// Change an object's gain, as in Dialogue=+3
    #[arg(long, value_name = "NAME=DB", value_parser = named_level)]
    object_gain: Vec<(String, Decibels)>,
    /// Put an object somewhere, as in Dialogue:azimuth=20,elevation=10 or Dialogue:x=-1,y=0
    #[arg(long, value_name = "NAME:AXIS=VALUE,...", value_parser = coordinates)]
    object_position: Vec<Coordinates>,
    /// Shift an object's whole path, along the same axes
    #[arg(long, value_name = "NAME:AXIS=VALUE,...", value_parser = coordinates)]
    object_offset: Vec<Coordinates>,
    /// Switch an object off
    #[arg(long, value_name = "NAME")]
    mute: Vec<String>,
    /// Switch on an object that the file mutes
    #[arg(long, value_name = "NAME")]
    unmute: Vec<String>,
    /// Take an object or a group for dialogue, in a file that does not say what is
    #[arg(long, value_name = "NAME")]
    dialogue: Vec<String>,
    /// Change the gain of all the dialogue, music or effects, as in dialogue=+6
    #[arg(long, value_name = "KIND=DB", value_parser = kind_level)]
    kind_gain: Vec<(ContentKind, Decibels)>,
    /// Make these changes even where the file forbids or limits them
    #[arg(long)]
    pub ignore_limits: bool,
}

impl Personalisation {
    /// Makes each change, and stops at the first that the programme refuses.
    pub fn apply(&self, programme: &mut Programme) -> Result<()> {
        let mut apply = |name: &str, change: Change| programme.personalise(name, change, self.ignore_limits);
        for (name, level) in &self.object_gain {
            apply(name, Change::Gain(*level))?;
        }
        for (name, values) in &self.object_position {
            for &(axis, value) in values {
                apply(name, Change::MoveTo(axis, value))?;
            }
        }
        for (name, values) in &self.object_offset {
            for &(axis, value) in values {
                apply(name, Change::MoveBy(axis, value))?;
            }
        }
        for name in &self.mute {
            apply(name, Change::Mute(true))?;
        }
        for name in &self.unmute {
            apply(name, Change::Mute(false))?;
        }
        for name in &self.dialogue {
            programme.set_kind(name, ContentKind::Dialogue)?;
        }
        for &(kind, level) in &self.kind_gain {
            programme.change_kind(kind, level, self.ignore_limits)?;
        }
        Ok(())
    }
}

/// Parses a level as people type it, with or without its unit.
pub fn level(text: &str) -> Result<Decibels, String> {
    let level = text.to_lowercase().trim().trim_end_matches("db").trim().parse().ok().filter(|&level| level <= 120.0);
    level.map(Decibels).ok_or_else(|| format!("{text:?} is not a level in dB, up to +120"))
}

/// Parses `NAME=DB`.
fn named_level(text: &str) -> Result<(String, Decibels), String> {
    let (name, value) = text.rsplit_once('=').ok_or("write it as NAME=DB")?;
    Ok((name.trim().to_owned(), level(value)?))
}

/// Parses `KIND=DB`.
fn kind_level(text: &str) -> Result<(ContentKind, Decibels), String> {
    let (kind, level) = named_level(text)?;
    Ok((ContentKind::parse(&kind)?, level))
}

/// Parses `NAME:AXIS=VALUE,...`.
fn coordinates(text: &str) -> Result<Coordinates, String> {
    const FORM: &str = "write it as NAME:AXIS=VALUE, where AXIS is azimuth, elevation, distance, x, y or z";
    let (name, values) = text.rsplit_once(':').ok_or(FORM)?;
    let value = |pair: &str| {
        let (axis, value) = pair.split_once('=')?;
        Axis::find(axis).zip(value.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e6))
    };
    Ok((name.trim().to_owned(), values.split(',').map(value).collect::<Option<_>>().ok_or(FORM)?))
}
