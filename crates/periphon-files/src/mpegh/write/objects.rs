//! An item's objects, and its OAM file. That has a record for every object at every 1,024th sample.

use std::io::{self, Write};

use periphon_core::Zone;

use crate::Programme;
use crate::programme::loss::{Loss, LossKind};
use crate::programme::motion::{Motion, ObjectBlock, Style};
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::time::Time;
use crate::writing::audio::Feed;

/// The samples from one record to the next.
const PERIOD: u64 = 1024;
const DESCRIPTION_BYTES: usize = 32;
const NAME_BYTES: usize = 64;

pub(super) struct Object<'a> {
    pub name: &'a str,
    /// Timed from the start of the audio.
    motion: Motion,
    /// Whether the records have its gain. That goes into the audio if it changes between them.
    keeps_gain: bool,
}

impl<'a> Object<'a> {
    /// The object, and what its WAV file is made of. None if the channel is not an object.
    pub fn plan(
        programme: &'a Programme,
        pack: &'a Pack,
        channel: &'a Channel,
        losses: &mut Vec<Loss>,
    ) -> Option<(Self, Feed<'a>)> {
        let TypeDefinition::Objects { motion, is_lfe } = &channel.definition else { return None };
        let flat = programme.flattened(pack, motion, programme.gain(pack));
        let keyframes = flat.to_keyframes(pack.window, programme.rate());
        // The records say a change exactly if it takes one whole period. What follows the audio is not heard.
        let unfit = || {
            keyframes.windows(2).filter(|pair| {
                let is_period = pair[0].time % PERIOD as f64 == 0.0 && pair[1].time - pair[0].time == PERIOD as f64;
                !is_period && pair[0].time < programme.frames() as f64 && pair[1].time > 0.0
            })
        };
        let keeps_gain = unfit().all(|pair| pair[0].metadata.gain == pair[1].metadata.gain);
        let kinds = [
            (LossKind::Steps, unfit().any(|pair| pair[0].metadata.distance_to(&pair[1].metadata) > 0.0)),
            (LossKind::LfeObject, *is_lfe),
            (LossKind::RoomCoordinates, flat.styles.iter().any(|style| style.has_xyz)),
            (LossKind::MpegHObject, flat.blocks.iter().any(|block| !fits(&block.value, flat.style(&block.value)))),
        ];
        losses.extend(kinds.into_iter().filter(|(_, is_lost)| *is_lost).map(|(kind, _)| Loss::of(kind, channel)));
        let feed = Feed { gains: (!keeps_gain).then_some(keyframes), ..Feed::new(&channel.tracks, 1.0) };
        let name = programme.name_of_channel(pack, channel);
        Some((Self { name, motion: flat.placed_in(pack.window), keeps_gain }, feed))
    }

    /// Azimuth, elevation, radius, gain, and the spread in width and in height.
    fn record(&self, time: Time) -> [f32; 6] {
        // A record is the end of a block. The first is also the start of one.
        let Some(block) = self.motion.block_until(time) else { return [0.0, 0.0, 1.0, 0.0, 0.0, 0.0] };
        let (direction, _) = self.motion.position(&block).to_sphere();
        let [width, height] = if self.motion.style(&block).has_xyz {
            let extent = block.extent_converted_to_sphere(direction);
            [extent.width, extent.height].map(|share| 360.0 * share as f32)
        } else {
            [block.width, block.height]
        };
        let [azimuth, elevation] = [direction.azimuth.wrapped().0 as f32, direction.elevation.0 as f32];
        // A spread reaches that far to each side.
        let [width, height] = [width, height].map(|extent| (extent / 2.0).clamp(0.0, 180.0));
        [azimuth, elevation, 1.0, if self.keeps_gain { block.gain } else { 1.0 }, width, height]
    }
}

/// Whether a record can say all that the block does, apart from its coordinates.
fn fits(block: &ObjectBlock, style: &Style) -> bool {
    let is_on_the_sphere = style.has_xyz || (block.coordinates[2] == 1.0 && block.depth == 0.0);
    let is_plain = style.snap.is_none() && style.divergence.is_none_or(|it| it.value == 0.0) && block.diffuse == 0.0;
    let is_anywhere = style.zone == Zone::All && style.elevation_on && style.regions.is_empty();
    is_on_the_sphere && is_plain && is_anywhere && !style.screen_ref && !style.edge_lock.is_some()
}

/// Version 3, or version 4 if a spread is not round.
pub(super) fn write_oam(
    out: &mut impl Write,
    programme: &Programme,
    channel_files: &[&str],
    objects: &[Object],
) -> io::Result<()> {
    let mut blocks = objects.iter().flat_map(|object| &object.motion.blocks);
    let has_height = blocks.any(|block| block.value.width != block.value.height);
    // After the version come "has dynamic priority" and, in version 4, "has a uniform spread".
    let flags: &[usize] = if has_height { &[4, 0, 0] } else { &[3, 0] };
    out.write_all(b"OAM ")?;
    for word in flags.iter().chain(&[channel_files.len(), objects.len()]) {
        out.write_all(&(*word as u16).to_le_bytes())?;
    }
    out.write_all(&field::<DESCRIPTION_BYTES>(&programme.title))?;
    if let Some(file) = channel_files.iter().find(|file| file.len() > NAME_BYTES) {
        return Err(io::Error::other(format!("{file:?} is over {NAME_BYTES} bytes, so the item needs a shorter name")));
    }
    for name in channel_files.iter().copied().chain(objects.iter().map(|object| object.name)) {
        out.write_all(&field::<NAME_BYTES>(name))?;
    }
    for sample in (0..=programme.frames().next_multiple_of(PERIOD)).step_by(PERIOD as usize) {
        let time = Time::of_sample(sample, programme.rate()).unwrap_or(Time::NEVER);
        for (index, object) in (0u16..).zip(objects) {
            out.write_all(&sample.to_le_bytes())?;
            out.write_all(&index.to_le_bytes())?;
            // The last is the spread in depth.
            let values = object.record(time).into_iter().chain([0.0]).take(if has_height { 7 } else { 5 });
            values.into_iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
        }
    }
    Ok(())
}

/// As much of `text` as fits in whole characters, and then zeros.
fn field<const BYTES: usize>(text: &str) -> [u8; BYTES] {
    let kept = &text.as_bytes()[..text.floor_char_boundary(BYTES)];
    std::array::from_fn(|at| kept.get(at).copied().unwrap_or(0))
}
