//! What the engine is doing, worked out for one frame from the values that the audio thread uses.

use std::sync::Arc;

use periphon_core::controls::{BinauralMode, Coordinates, SourceChoice};
use periphon_core::engine::{Applied, Bus, EngineSettings, OutputFormat, RendererCache, RendererSet};
use periphon_core::motion::{Path, Shape};
use periphon_core::{
    Anchor, ChannelSet, Controls, Gains, Layout, MAX_CHANNELS, Object, Placement, Position, Renderer, RendererKind,
};
use periphon_scene::Member;
use periphon_scene::link::Status;

use crate::panner::state::State;

/// One sounding object.
pub struct ShownObject {
    pub object: Object,
    /// Where the renderer puts it, after Snap, the screen or an anchor.
    pub placement: Placement,
    /// The two copies that Divergence makes.
    pub copies: Option<[Position; 2]>,
}

pub struct Snapshot {
    /// The controls with the host's modulation and OSC applied, and at the position that the motion has reached.
    pub controls: Controls,
    /// The centre of the motion, which is where the parameters and their modulation put the object.
    pub centre: Position,
    /// The cycles that the motion has made.
    pub cycles: f64,
    pub format: OutputFormat,
    /// What the outputs carry. For headphones and Ambisonics this is not the layout that the object is panned on.
    pub channels: Arc<Layout>,
    pub settings: EngineSettings,
    pub bus: Bus,
    /// The renderers for the layout that the object is panned on.
    renderers: Arc<RendererSet>,
    pub objects: Vec<ShownObject>,
    /// Each loudspeaker's gain, with the objects' gains summed as powers.
    pub gains: Gains,
    /// The loudspeakers that the zone mask or Elevation Enable shuts out.
    pub excluded: ChannelSet,
    pub scene: Status,
}

/// The controls at the position that their motion has reached, and the cycles that it has made.
///
/// Only the audio thread knows the cycles. The position is worked out here, so that it follows an edit even while
/// the host has paused the plugin.
fn in_motion(controls: Controls, settings: &EngineSettings, applied: Option<Applied>) -> (Controls, f64) {
    let Some(applied) = applied.filter(|_| controls.motion != Shape::Off) else { return (controls, 0.0) };
    let position = match controls.motion {
        Shape::Imported if applied.controls.motion == Shape::Imported => applied.controls.position(),
        Shape::Imported => controls.position(),
        _ => {
            let path = settings.path.as_deref();
            controls.position_after(controls.position(), applied.cycles, path.unwrap_or(&Path::default()))
        }
    };
    (controls.at(position).sanitised(), applied.cycles)
}

impl Snapshot {
    pub fn take(state: &State, cache: &RendererCache) -> Self {
        let modulated = state.modulated_controls().in_effect();
        let settings = state.setup.settings();
        let bus = state.telemetry.bus();
        let scene = state.link.status();
        let overridden = scene.overrides.applied_to(modulated).in_effect();
        let (controls, cycles) = in_motion(overridden, &settings, state.telemetry.applied());
        let output = cache.resolve(&controls, &settings, bus);
        let format = output.format;
        let renderers = output.renderers.clone();
        let channels = output.channels.clone();
        let renderer = renderers.renderer(controls.renderer);
        let show = |(_, object): (_, Object)| {
            let placement = renderer.render(&object, &mut [0.0; MAX_CHANNELS]);
            ShownObject { copies: renderer.copies(&object, placement), object, placement }
        };
        let objects: Vec<ShownObject> = controls.objects(settings.screen).map(show).collect();
        let excluded =
            if controls.anchor == Anchor::None { renderer.excluded(&objects[0].object) } else { ChannelSet::EMPTY };
        let mut snapshot = Self {
            controls,
            centre: modulated.position(),
            cycles,
            format,
            channels,
            settings,
            bus,
            renderers,
            objects,
            gains: [0.0; MAX_CHANNELS],
            excluded,
            scene,
        };
        let on_speakers = format == OutputFormat::Loudspeakers
            || (format == OutputFormat::Binaural && controls.binaural == BinauralMode::Speakers);
        match state.telemetry.tested_speaker() {
            Some(speaker) if format == OutputFormat::Loudspeakers => snapshot.gains[speaker] = 1.0,
            _ if controls.bypass || !on_speakers || !snapshot.is_object() => {}
            _ => snapshot.gains = snapshot.gains_of(controls.renderer),
        }
        snapshot
    }

    pub fn is_object(&self) -> bool {
        self.controls.source == SourceChoice::Object
    }

    pub fn is_bed(&self) -> bool {
        self.controls.source.named().is_some()
    }

    /// Those in which the parameters give the position.
    pub fn coordinates(&self) -> Coordinates {
        if matches!(self.centre, Position::Room(_)) { Coordinates::Room } else { Coordinates::Sphere }
    }

    /// The scene's other instances.
    pub fn others(&self) -> impl Iterator<Item = &Member> {
        let all = self.scene.overview.iter().flat_map(|overview| &overview.members);
        all.filter(|member| Some(member.number) != self.scene.number)
    }

    /// The layout that the object is panned on.
    pub fn layout(&self) -> &Layout {
        self.renderers.layout()
    }

    pub fn renderer(&self) -> &Renderer {
        self.renderers.renderer(self.controls.renderer)
    }

    /// The gains that any renderer would give the objects, summed as powers.
    pub fn gains_of(&self, kind: RendererKind) -> Gains {
        let mut total = [0.0f32; MAX_CHANNELS];
        let mut own = [0.0; MAX_CHANNELS];
        for shown in &self.objects {
            self.renderers.renderer(kind).render(&shown.object, &mut own);
            total.iter_mut().zip(own).for_each(|(total, gain)| *total = total.hypot(gain));
        }
        total
    }
}
