//! What an audioObject says to the listener: its kind, and what may be changed (BS.2076 5.6.4).

use std::io::{self, Write};

use super::markup::Number;
use super::plan::PlannedPack;
use crate::programme::interaction::{Limits, Range};
use crate::programme::{Axis, ContentKind};

pub(super) fn write_attributes(out: &mut dyn Write, pack: &PlannedPack) -> io::Result<()> {
    if pack.kind != ContentKind::Unstated {
        write!(out, r#" dialogue="{}""#, u8::from(pack.kind == ContentKind::Dialogue))?;
    }
    if pack.limits != Limits::default() {
        write!(out, r#" interact="1""#)?;
    }
    if !pack.can_be_ducked {
        write!(out, r#" disableDucking="1""#)?;
    }
    Ok(())
}

pub(super) fn write_limits(out: &mut dyn Write, limits: Limits) -> io::Result<()> {
    // An interactive object that states no limits has none.
    if limits == Limits::default() || limits == Limits::FREE {
        return Ok(());
    }
    let can_move = limits.position.iter().any(Option::is_some);
    let [mute, gain, position] = [limits.can_mute, limits.gain.is_some(), can_move].map(u8::from);
    write!(
        out,
        r#"<audioObjectInteraction onOffInteract="{mute}" gainInteract="{gain}" positionInteract="{position}">"#
    )?;
    for (bound, amplitude) in bounds(limits.gain) {
        // Six decimals are too few for a low amplitude.
        write!(out, r#"<gainInteractionRange bound="{bound}">{amplitude:.10}</gainInteractionRange>"#)?;
    }
    for (axis, range) in Axis::ALL.into_iter().zip(limits.position) {
        for (bound, value) in bounds(range) {
            let name = axis.name();
            write!(out, r#"<positionInteractionRange coordinate="{name}" bound="{bound}">"#)?;
            write!(out, "{}</positionInteractionRange>", Number(value))?;
        }
    }
    write!(out, "</audioObjectInteraction>")
}

/// The ends that a range has.
fn bounds(range: Option<Range>) -> impl Iterator<Item = (&'static str, f64)> {
    range.into_iter().flat_map(|(least, most)| [("min", least), ("max", most)]).filter(|(_, value)| value.is_finite())
}
