//! What the audio thread and the editor tell each other, with no lock that they share.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use periphon_core::Controls;
use periphon_core::engine::{Applied, Bus, Engine, TestSignal};

use crate::setup::Peaks;

const NONE: usize = usize::MAX;
const STEPPING: usize = usize::MAX - 1;

/// The audio thread's end.
pub struct Report {
    editor: triple_buffer::Input<Option<Applied>>,
    last: Option<Controls>,
}

pub struct Telemetry {
    pub repaint: RepaintNotifier,
    watching: AtomicBool,
    inputs: AtomicUsize,
    outputs: AtomicUsize,
    follows_track: AtomicBool,
    pub peaks: Peaks,
    /// The test signal that is asked for, and the loudspeaker that it is on. Neither is ever saved.
    test: AtomicUsize,
    tested: AtomicUsize,
    /// The editor's end of the audio thread's reports.
    applied: Mutex<triple_buffer::Output<Option<Applied>>>,
}

impl Telemetry {
    pub fn new(bus: Bus) -> (Self, Report) {
        let (report, applied) = triple_buffer::triple_buffer(&None);
        let telemetry = Self {
            applied: Mutex::new(applied),
            repaint: RepaintNotifier::new(),
            watching: AtomicBool::new(false),
            inputs: AtomicUsize::new(bus.inputs),
            outputs: AtomicUsize::new(bus.outputs),
            follows_track: AtomicBool::new(bus.follows_track),
            peaks: Peaks::default(),
            test: AtomicUsize::new(NONE),
            tested: AtomicUsize::new(NONE),
        };
        (telemetry, Report { editor: report, last: None })
    }

    /// What the engine last rendered with.
    pub fn applied(&self) -> Option<Applied> {
        *self.applied.lock().read()
    }

    /// Closing the editor also stops the test signal.
    pub fn set_watching(&self, watching: bool) {
        self.watching.store(watching, Relaxed);
        self.set_test(TestSignal::Off);
    }

    pub fn is_watched(&self) -> bool {
        self.watching.load(Relaxed)
    }

    pub fn bus(&self) -> Bus {
        Bus {
            inputs: self.inputs.load(Relaxed),
            outputs: self.outputs.load(Relaxed),
            follows_track: self.follows_track.load(Relaxed),
        }
    }

    pub fn set_bus(&self, bus: Bus) {
        let mut resized = self.inputs.swap(bus.inputs, Relaxed) != bus.inputs;
        resized |= self.outputs.swap(bus.outputs, Relaxed) != bus.outputs;
        let retracked = self.follows_track.swap(bus.follows_track, Relaxed) != bus.follows_track;
        self.repaint.request_repaint_with(resized || retracked);
    }

    pub fn test(&self) -> TestSignal {
        match self.test.load(Relaxed) {
            NONE => TestSignal::Off,
            STEPPING => TestSignal::Stepping,
            speaker => TestSignal::On(speaker),
        }
    }

    pub fn set_test(&self, signal: TestSignal) {
        let code = match signal {
            TestSignal::Stepping => STEPPING,
            TestSignal::On(speaker) => speaker,
            _ => NONE,
        };
        self.test.store(code, Relaxed);
    }

    pub fn tested_speaker(&self) -> Option<usize> {
        Some(self.tested.load(Relaxed)).filter(|&speaker| speaker != NONE && self.test() != TestSignal::Off)
    }

    /// Called by the audio thread after each buffer. It does nothing while the editor is closed.
    pub fn observe(&self, engine: &Engine, channels: &[&mut [f32]], report: &mut Report) {
        if !self.is_watched() {
            return;
        }
        self.set_bus(engine.bus());
        if engine.applied().map(|applied| applied.controls) != report.last {
            report.last = engine.applied().map(|applied| applied.controls);
            report.editor.write(engine.applied().copied());
            self.repaint.request_repaint();
        }
        self.tested.store(engine.tested_speaker().unwrap_or(NONE), Relaxed);
        self.repaint.request_repaint_with(self.peaks.measure(channels.iter().map(|channel| &**channel)));
    }
}
