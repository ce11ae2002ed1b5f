//! The layouts that have a name.

use super::tables::{POSITIONS, table};
use super::{ChannelOrder, Layout, NamedLayout, Speaker};
use crate::{Choice, Direction, Milliseconds, Point};

impl NamedLayout {
    /// Finds a layout by its name or an alias, in any letter case.
    pub fn find(name: &str) -> Option<Self> {
        let is = |word: &&str| word.eq_ignore_ascii_case(name.trim());
        Self::ALL.iter().copied().find(|layout| is(&layout.id()) || layout.aliases().iter().any(is))
    }

    /// Its other names, such as `0+5+0` for 5.1.
    pub fn aliases(self) -> &'static [&'static str] {
        table(self).aliases
    }

    /// The WAVE channel mask for a file in this layout and `order`. None if no mask describes those channels.
    pub fn wave_mask(self, order: ChannelOrder) -> Option<u32> {
        let layout = self.layout();
        table(self).mask.filter(|_| layout.outputs(order) == layout.outputs(ChannelOrder::Wave))
    }

    /// How many channels it has. It does not allocate.
    pub(crate) fn channels(self) -> usize {
        table(self).speakers.iter().map(|group| group.matches('=').count()).sum()
    }

    /// Builds the layout, with each loudspeaker at its nominal position.
    pub fn layout(self) -> Layout {
        let table = table(self);
        let entries = table.speakers.iter().flat_map(|group| group.split_whitespace());
        let speakers: Vec<Speaker> = entries
            .filter_map(|entry| {
                let (name, label) = entry.split_once('=')?;
                Some(Speaker { name: name.to_owned(), ..Speaker::from_label(label)? })
            })
            .collect();
        // One entry for each `ChannelOrder`, in its order.
        let outputs = ["", table.wave, table.film, ""].map(|leading| outputs(&speakers, leading));
        Layout { name: self.name().to_owned(), named: Some(self), speakers, outputs }
    }
}

impl Layout {
    /// The layout as the 2018 reference renderer has it, with the screen pair at ±20° instead of ±15°.
    pub(crate) fn as_in_2018(&self) -> Self {
        let mut layout = self.clone();
        for (label, azimuth) in [("M+SC", 20.0), ("M-SC", -20.0)] {
            let Some(speaker) = self.find(label).map(|index| &mut layout.speakers[index]) else { continue };
            if speaker.direction == speaker.nominal {
                speaker.direction = Direction::new(azimuth, 0.0);
            }
            speaker.nominal = Direction::new(azimuth, 0.0);
        }
        layout
    }
}

/// Each loudspeaker's output, when those named in `leading` come first and the rest keep their order.
fn outputs(speakers: &[Speaker], leading: &str) -> Vec<usize> {
    let mut sequence: Vec<usize> = (0..speakers.len()).collect();
    let rank = |&index: &usize| leading.split_whitespace().position(|name| name == speakers[index].name);
    sequence.sort_by_key(|index| rank(index).unwrap_or(usize::MAX));
    let mut outputs = vec![0; speakers.len()];
    for (output, index) in sequence.into_iter().enumerate() {
        outputs[index] = output;
    }
    outputs
}

impl Speaker {
    /// The loudspeaker with a BS.2051 label such as `M-030`, at its nominal position. None for an unknown label.
    pub fn from_label(label: &str) -> Option<Self> {
        let left_label = label.replace('-', "+").replace("LFE2", "LFE1");
        let &(_, azimuth, elevation, [x, y, z]) = POSITIONS.iter().find(|row| row.0 == left_label)?;
        let side = if left_label == label { 1.0 } else { -1.0 };
        let direction = Direction::new(side * azimuth, elevation);
        Some(Self {
            name: label.to_owned(),
            label: label.to_owned(),
            direction,
            nominal: direction,
            room: Point::new(side * x, y, z),
            is_lfe: label.starts_with("LFE"),
            gain: 1.0,
            delay: Milliseconds(0.0),
        })
    }
}
