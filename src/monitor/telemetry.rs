//! What the Monitor's audio thread and its editor tell each other, with no lock that they share.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};

use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use periphon_core::loudness::{Lufs, Reading};

use crate::setup::Peaks;

/// The history has a point for each of these, in seconds.
pub const HISTORY_STEP: f64 = 0.1;
/// Half an hour.
const HISTORY_POINTS: usize = 18_000;

/// One point of the history.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub momentary: Lufs,
    pub short_term: Lufs,
}

/// The audio thread's end.
pub struct Report {
    editor: triple_buffer::Input<Reading>,
    /// What the editor was last given.
    reported: Reading,
    /// The meter's time at the last point of the history, in seconds.
    plotted: f64,
}

pub struct Telemetry {
    pub repaint: RepaintNotifier,
    /// Of the mix as it arrives.
    pub input_peaks: Peaks,
    /// Of what is heard.
    pub output_peaks: Peaks,
    pub is_watched: AtomicBool,
    /// Whether the user has paused the measurement.
    pub is_paused: AtomicBool,
    /// Whether the user has asked for a reset that the audio thread has yet to make.
    wants_reset: AtomicBool,
    reading: Mutex<triple_buffer::Output<Reading>>,
    /// It counts up while the host calls the plugin.
    blocks: AtomicUsize,
    /// A ring, with the bits of each point's two values.
    history: Vec<[AtomicU32; 2]>,
    /// How many points there have been since the last reset.
    points: AtomicUsize,
}

impl Telemetry {
    pub fn new() -> (Self, Report) {
        let (editor, reading) = triple_buffer::triple_buffer(&Reading::default());
        let telemetry = Self {
            repaint: RepaintNotifier::new(),
            input_peaks: Peaks::default(),
            output_peaks: Peaks::default(),
            is_watched: false.into(),
            is_paused: false.into(),
            wants_reset: false.into(),
            reading: Mutex::new(reading),
            blocks: 0.into(),
            // Not zeros, so that the system has given the memory before the audio thread writes to it.
            history: (0..HISTORY_POINTS).map(|_| [1.into(), 1.into()]).collect(),
            points: 0.into(),
        };
        (telemetry, Report { editor, reported: Reading::default(), plotted: 0.0 })
    }

    pub fn ask_for_reset(&self) {
        self.wants_reset.store(true, Relaxed);
    }

    /// A reset shows at once, even while the host is not calling the plugin.
    pub fn reading(&self) -> Reading {
        if self.wants_reset.load(Relaxed) { Reading::default() } else { *self.reading.lock().read() }
    }

    pub fn blocks(&self) -> usize {
        self.blocks.load(Relaxed)
    }

    /// From the oldest point that is kept to the newest. Silence has none.
    pub fn history(&self) -> impl ExactSizeIterator<Item = Point> {
        let points = if self.wants_reset.load(Relaxed) { 0 } else { self.points.load(Acquire) };
        (points.saturating_sub(HISTORY_POINTS)..points).map(|index| {
            let bits = self.history[index % HISTORY_POINTS].each_ref();
            let [momentary, short_term] = bits.map(|bits| Lufs(f32::from_bits(bits.load(Relaxed)).into()));
            Point { momentary, short_term }
        })
    }

    /// For the audio thread, at the start of a block. Returns true if it should reset the meter.
    pub fn take_reset(&self, report: &mut Report) -> bool {
        self.blocks.fetch_add(1, Relaxed);
        let wants_reset = self.wants_reset.load(Relaxed);
        if wants_reset {
            self.points.store(0, Release);
            report.plotted = 0.0;
            report.reported = Reading::default();
            report.editor.write(report.reported);
            self.wants_reset.store(false, Relaxed);
        }
        wants_reset
    }

    /// For the audio thread, after it has measured.
    pub fn publish(&self, reading: Reading, report: &mut Report) {
        if reading == report.reported {
            return;
        }
        let is_sounding = reading.short_term > Lufs::GATE || report.reported.short_term > Lufs::GATE;
        report.reported = reading;
        report.editor.write(reading);
        while reading.seconds >= report.plotted + HISTORY_STEP {
            report.plotted += HISTORY_STEP;
            if is_sounding {
                let index = self.points.load(Relaxed);
                for (bits, value) in
                    self.history[index % HISTORY_POINTS].iter().zip([reading.momentary, reading.short_term])
                {
                    bits.store((value.0 as f32).to_bits(), Relaxed);
                }
                self.points.store(index + 1, Release);
            }
        }
        self.repaint.request_repaint_with(is_sounding && self.is_watched.load(Relaxed));
    }
}
