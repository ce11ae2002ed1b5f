//! The signal that the demo plays.

use std::path::Path;

use anyhow::{Result, ensure};
use periphon_files::wav::{self, Reader};

/// A mono signal.
pub struct Sound {
    pub samples: Vec<f32>,
    pub sample_rate: u32,
}

/// Reads a WAV file as the mean of its channels.
pub fn read(path: &Path) -> Result<Sound> {
    let reader = Reader::open(path)?;
    ensure!(reader.frames() > 0, "{} holds no sound", path.display());
    let wav::Format { channels, rate, .. } = reader.format();
    let mut samples = vec![0.0; reader.frames() as usize];
    let mut one = samples.clone();
    for channel in 0..channels {
        reader.read(channel.into(), 0, &mut one)?;
        samples.iter_mut().zip(&one).for_each(|(mean, sample)| *mean += sample / f32::from(channels));
    }
    Ok(Sound { samples, sample_rate: rate })
}
