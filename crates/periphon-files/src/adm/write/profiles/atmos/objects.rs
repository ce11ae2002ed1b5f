//! The profile's objects, which are Cartesian and move in short steps.

use periphon_core::model::{Keyframe, ObjectMetadata};
use periphon_core::{Extent, NamedLayout, Point, Position, Renderer, RendererKind, Zone};

use crate::programme::Monitoring;
use crate::programme::loss::LossKind;
use crate::programme::motion::{Motion, ObjectBlock, Style};
use crate::time::{Span, Time, Timed};

const STEPS_PER_SECOND: u32 = 100;
/// The seconds that every step but the first takes.
const INTERPOLATION_LENGTH: f64 = 0.005208;
/// A step that changes no number by more than this is not written.
const SMALLEST_STEP: f32 = 0.001;

/// The renderer whose loudspeakers tie the sphere to the room, so that an object on one of them stays on it.
///
/// It is the one that the object was heard through, unless that had no surrounds or is not known.
pub(super) fn room(monitoring: Option<Monitoring>) -> Renderer {
    let (kind, layout) = match monitoring {
        // A custom layout's loudspeakers are placed by BS.2127's own conversion, which is that of 5.1.
        Some(Monitoring { layout: None, .. }) => (RendererKind::Adm, NamedLayout::Surround51),
        None | Some(Monitoring { layout: Some(NamedLayout::Stereo), .. }) => {
            (RendererKind::Adm, NamedLayout::Surround714)
        }
        // The edition of 2018 has a room of another shape, which no master's player has.
        Some(Monitoring { renderer: RendererKind::Adm2018, layout: Some(layout) }) => (RendererKind::Adm, layout),
        Some(Monitoring { renderer, layout: Some(layout) }) => (renderer, layout),
    };
    Renderer::new(kind, layout.layout())
}

/// What the profile cannot say of an object.
pub(super) fn lost(
    motion: &Motion,
    keyframes: &[Keyframe],
    is_stepped: bool,
) -> impl Iterator<Item = LossKind> + use<> {
    let ever = |holds: fn(&ObjectMetadata) -> bool| keyframes.iter().any(|keyframe| holds(&keyframe.metadata));
    let any_style = |holds: fn(&Style) -> bool| motion.styles.iter().any(holds);
    let is_uneven = |metadata: &ObjectMetadata| {
        let Extent { width, depth, height } = room_extent(metadata);
        width != depth || width != height
    };
    let moves = keyframes.windows(2).any(|pair| pair[0].metadata.distance_to(&pair[1].metadata) > 0.0);
    let kinds = [
        (LossKind::Screen, any_style(|style| style.screen_ref || style.edge_lock.is_some())),
        (LossKind::PolarCoordinates, ever(|metadata| metadata.is_polar)),
        (LossKind::Extent, ever(is_uneven)),
        (LossKind::Divergence, ever(|metadata| metadata.divergence > 0.0)),
        (LossKind::Diffuse, ever(|metadata| metadata.diffuse.fract() != 0.0)),
        (LossKind::SnapDistance, ever(|metadata| metadata.snap.is_some_and(f32::is_finite))),
        (LossKind::Zones, any_style(|style| Zone::from_regions(&style.regions).is_none())),
        (LossKind::Steps, moves && !is_stepped),
    ];
    kinds.into_iter().filter_map(|(kind, is_lost)| is_lost.then_some(kind))
}

fn room_extent(metadata: &ObjectMetadata) -> Extent {
    match metadata.position() {
        Position::Sphere { direction, .. } => metadata.extent().to_room(direction),
        Position::Room(_) => metadata.extent(),
    }
}

/// What the profile can say of an object.
fn reduced(metadata: &ObjectMetadata, room: &Renderer) -> ObjectMetadata {
    let Point { x, y, z } = room.room(metadata.position());
    let Extent { width, depth, height } = room_extent(metadata);
    let mut reduced = ObjectMetadata::default().with_gain(1.0);
    reduced.coordinates = [x, y, z].map(|coordinate| coordinate as f32);
    reduced.size = [width.max(depth).max(height).min(1.0) as f32; 3];
    reduced.diffuse = metadata.diffuse.round();
    reduced.snap = metadata.snap.map(|_| f32::INFINITY);
    reduced.zone = metadata.zone;
    reduced.elevation_on = metadata.elevation_on;
    reduced
}

/// Whether blocks that are played in `window` are timed as the profile's are, in audio that has this `length`.
pub(super) fn is_stepped(motion: &Motion, window: Span, length: Time) -> bool {
    /// Times have five decimals.
    const ROUNDING: Time = Time::microseconds(15);
    let is_step = |pair: &[Timed<ObjectBlock>]| {
        let is_as_long = (f64::from(pair[1].value.interpolation_length) - INTERPOLATION_LENGTH).abs() < 1e-6;
        is_as_long && pair[0].span.end == pair[1].span.start
    };
    let Some((first, last)) = motion.blocks.first().zip(motion.blocks.last()) else { return false };
    let is_whole = first.span.within(window).start == Time::ZERO && last.span.within(window).end + ROUNDING >= length;
    is_whole && motion.blocks.windows(2).all(is_step)
}

/// The blocks of a motion that [is stepped](is_stepped) already, at their own times.
pub(super) fn own_steps(stepped: &Motion, room: &Renderer, length: Time) -> Motion {
    let mut motion = Motion::default();
    for block in stepped.blocks.iter().filter(|block| block.span.start == Time::ZERO || block.span.start < length) {
        push_step(&mut motion, block.span, &reduced(&stepped.metadata(&block.value), room));
    }
    motion.blocks.last_mut().into_iter().for_each(|last| last.span.end = length);
    motion
}

fn push_step(motion: &mut Motion, span: Span, metadata: &ObjectMetadata) {
    let interpolation_length = if motion.blocks.is_empty() { 0.0 } else { INTERPOLATION_LENGTH as f32 };
    let value = ObjectBlock { interpolation_length, ..motion.block_of(metadata) };
    motion.blocks.push(Timed { span, value });
}

/// Samples an object's path at every step, and makes a block wherever it has moved.
pub(super) fn steps(keyframes: &[Keyframe], room: &Renderer, frames: u64, rate: u32) -> Motion {
    let step = u64::from(rate / STEPS_PER_SECOND);
    // A step's values are heard from half way through its interpolation to half way through the next one's.
    let middle = (step as f64 + INTERPOLATION_LENGTH * f64::from(rate)) / 2.0;
    let metadata_from = |start: u64| reduced(&Keyframe::metadata_at(keyframes, start as f64 + middle), room);

    let mut motion = Motion::default();
    let mut start = Time::ZERO;
    let mut metadata = metadata_from(0);
    // The last block is at least one step long.
    for sample in (step..=frames.saturating_sub(step)).step_by(step as usize).chain([frames]) {
        let next = metadata_from(sample);
        if sample == frames || metadata.distance_to(&next) > SMALLEST_STEP {
            let end = Time::of_sample(sample, rate).unwrap_or(Time::NEVER);
            push_step(&mut motion, Span { start, end }, &metadata);
            start = end;
            metadata = next;
        }
    }
    motion
}
