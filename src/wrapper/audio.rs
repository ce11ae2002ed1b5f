//! The audio thread's side of an instance: one block, split where automation needs it.

use periphon_core::motion::TransportPosition;

use super::automation::{Automation, Target, Values};
use super::buffers::{Buffers, Channels, HostBuffers};
use super::plugin::{Activation, BlockInfo, Plugin, Processor, Timing};

const ACTIVITY: &str = "processing audio";

/// One call of `process`.
pub struct Block<'a> {
    pub buffers: &'a dyn HostBuffers,
    pub frames: usize,
    pub transport: Option<TransportPosition>,
    pub is_offline: bool,
}

/// What the adapter must pass on after a call.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub timing: Timing,
    /// Whether the main thread has work: the timing has changed, or there is something to build or a fault to log.
    pub needs_main_thread: bool,
}

pub struct Audio {
    processor: Box<dyn Processor>,
    values: Values,
    /// Present while active.
    buffers: Option<Buffers>,
    /// As of the last call.
    timing: Timing,
}

impl Audio {
    pub fn new(plugin: &dyn Plugin, processor: Box<dyn Processor>) -> Self {
        let values = Values::new(&plugin.bridge().parameters);
        Self { processor, values, buffers: None, timing: Timing::default() }
    }

    pub fn activate(&mut self, plugin: &dyn Plugin, activation: &Activation, max_frames: usize) {
        self.values.set_rate(activation.rate);
        self.values.forget_automation();
        self.target(plugin).take_all();
        self.processor.activate(activation);
        if !self.processor.is_prepared() {
            plugin.prepare();
        }
        self.timing = self.processor.timing();
        self.buffers = Some(Buffers::new(activation.buses, max_frames));
    }

    pub fn deactivate(&mut self) {
        self.buffers = None;
    }

    pub fn reset(&mut self, plugin: &dyn Plugin) {
        self.values.forget_automation();
        plugin.bridge().faults.catch(ACTIVITY, || real_time(|| self.processor.reset()));
    }

    /// Takes events that come without audio.
    pub fn flush(&mut self, plugin: &dyn Plugin, automation: &mut dyn Automation) -> Outcome {
        let mut target = self.target(plugin);
        let work = || {
            target.take_changes(automation);
            automation.start_from(target.values);
            target.finish(automation);
        };
        let succeeded = plugin.bridge().faults.catch(ACTIVITY, || real_time(work)).is_some();
        self.finish(plugin, 0, succeeded)
    }

    /// None if the plugin is not active, or the buffers cannot be used.
    pub fn process(&mut self, plugin: &dyn Plugin, block: &Block, automation: &mut dyn Automation) -> Option<Outcome> {
        let Self { processor, values, buffers, .. } = self;
        let mut channels = buffers.as_mut()?.channels(block.buffers, block.frames)?;
        let bridge = plugin.bridge();
        let mut target = Target { parameters: &bridge.parameters, values, processor: processor.as_mut() };
        let work = || render(plugin, &mut target, &mut channels, block, automation);
        let succeeded = bridge.faults.catch(ACTIVITY, || real_time(work)).is_some();
        if !succeeded {
            // A fault of ours must cost a block of silence, and neither the user's project nor their automation.
            channels.all.iter_mut().for_each(|channel| channel.fill(0.0));
            bridge.faults.catch(ACTIVITY, || {
                target.finish(automation);
                target.processor.reset();
            });
        }
        drop(channels);
        Some(self.finish(plugin, block.frames, succeeded))
    }

    fn target<'a>(&'a mut self, plugin: &'a dyn Plugin) -> Target<'a> {
        Target { parameters: &plugin.bridge().parameters, values: &mut self.values, processor: self.processor.as_mut() }
    }

    fn finish(&mut self, plugin: &dyn Plugin, frames: usize, succeeded: bool) -> Outcome {
        let was_automated = self.values.end_block(&plugin.bridge().parameters, frames);
        if was_automated || !succeeded {
            plugin.repaint();
        }
        let timing = self.processor.timing();
        let has_changed = std::mem::replace(&mut self.timing, timing) != timing;
        Outcome { timing, needs_main_thread: has_changed || !succeeded || !self.processor.is_prepared() }
    }
}

/// The block is split only where the processor would take a change, so dense automation costs little more than sparse.
fn render(
    plugin: &dyn Plugin,
    target: &mut Target,
    channels: &mut Channels,
    block: &Block,
    automation: &mut dyn Automation,
) {
    target.take_changes(automation);
    automation.start_from(target.values);
    target.processor.begin_block(BlockInfo { connected_outputs: channels.connected, is_offline: block.is_offline });
    if let Some(transport) = block.transport {
        target.processor.set_transport(transport);
    }
    let mut start = 0;
    while start < block.frames {
        // Each pass stages the values for the end of a part, plays the part with the old ones, and then commits.
        let end = match automation.next_change() {
            Some(change) if change < block.frames => {
                let due = start + target.processor.due(change.saturating_sub(start));
                automation.stage_until(due.min(block.frames), target).clamp(start, block.frames)
            }
            _ => block.frames,
        };
        // A bounce cannot wait for the main thread, and need not.
        if block.is_offline && start < end && !target.processor.is_prepared() {
            may_allocate(|| plugin.prepare());
        }
        target.processor.process(&mut channels.all, start..end);
        target.commit();
        start = end;
    }
    target.finish(automation);
    target.processor.end_block(&channels.all[..channels.outputs]);
}

/// Runs `work` without denormal numbers, which are slow. The tests' bundles also abort if it allocates.
#[allow(unsafe_code, reason = "it changes the processor's floating-point mode")]
fn real_time(work: impl FnOnce()) {
    #[cfg(feature = "allocation-guard")]
    let work = || assert_no_alloc::assert_no_alloc(work);
    // SAFETY: only numbers below 1e-38 are affected, and none of them is used as an index or a length.
    unsafe { no_denormals::no_denormals(work) }
}

/// Runs `work` within [`real_time`], in a bounce.
fn may_allocate(work: impl FnOnce()) {
    #[cfg(feature = "allocation-guard")]
    let work = || assert_no_alloc::permit_alloc(work);
    work();
}
