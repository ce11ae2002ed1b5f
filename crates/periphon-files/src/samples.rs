//! Samples to and from bytes. Full scale is 1.

/// How a sample is stored. All of these are little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// A 16-bit integer.
    Int16,
    /// A 24-bit integer.
    Int24,
    /// A 32-bit integer.
    Int32,
    /// A single-precision float.
    Float32,
    /// A double-precision float.
    Float64,
}

impl SampleFormat {
    /// The size of one sample.
    pub fn bytes(self) -> usize {
        match self {
            Self::Int16 => 2,
            Self::Int24 => 3,
            Self::Int32 | Self::Float32 => 4,
            Self::Float64 => 8,
        }
    }

    /// Whether it can hold samples over full scale.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float32 | Self::Float64)
    }

    /// Fills `samples` with one `channel` of frames that have so many `channels`. A float that is not finite becomes silence.
    pub(crate) fn decode(self, bytes: &[u8], channels: usize, channel: usize, samples: &mut [f32]) {
        let integer = |bytes| i32::from_le_bytes(bytes) as f32 / (1u32 << 31) as f32;
        let float = |sample: f32| if sample.is_finite() { sample } else { 0.0 };
        match self {
            Self::Int16 => unpack(bytes, channels, channel, samples, |[low, high]| integer([0, 0, low, high])),
            Self::Int24 => {
                unpack(bytes, channels, channel, samples, |[low, middle, high]| integer([0, low, middle, high]))
            }
            Self::Int32 => unpack(bytes, channels, channel, samples, integer),
            Self::Float32 => unpack(bytes, channels, channel, samples, |bytes| float(f32::from_le_bytes(bytes))),
            Self::Float64 => unpack(bytes, channels, channel, samples, |bytes| float(f64::from_le_bytes(bytes) as f32)),
        }
    }

    /// Replaces `bytes` with `samples`. Integers are rounded to the nearest and clipped.
    pub(crate) fn encode(self, samples: &[f32], bytes: &mut Vec<u8>) {
        bytes.resize(samples.len() * self.bytes(), 0);
        match self {
            Self::Int16 => pack(samples, bytes, |sample| (quantise::<16>(sample) as i16).to_le_bytes()),
            Self::Int24 => pack(samples, bytes, |sample| {
                let [low, middle, high, _] = quantise::<24>(sample).to_le_bytes();
                [low, middle, high]
            }),
            Self::Int32 => pack(samples, bytes, |sample| quantise::<32>(sample).to_le_bytes()),
            Self::Float32 => pack(samples, bytes, f32::to_le_bytes),
            Self::Float64 => pack(samples, bytes, |sample| f64::from(sample).to_le_bytes()),
        }
    }
}

fn unpack<const N: usize>(
    bytes: &[u8],
    channels: usize,
    channel: usize,
    samples: &mut [f32],
    decode: impl Fn([u8; N]) -> f32,
) {
    let stored = bytes.as_chunks().0;
    // With a stride that is known to be one, the compiler takes several samples at a time.
    if channels == 1 {
        samples.iter_mut().zip(stored).for_each(|(sample, &bytes)| *sample = decode(bytes));
    } else {
        samples
            .iter_mut()
            .zip(stored.chunks_exact(channels))
            .for_each(|(sample, frame)| *sample = decode(frame[channel]));
    }
}

fn pack<const N: usize>(samples: &[f32], bytes: &mut [u8], encode: impl Fn(f32) -> [u8; N]) {
    bytes.as_chunks_mut().0.iter_mut().zip(samples).for_each(|(bytes, &sample)| *bytes = encode(sample));
}

#[inline]
fn quantise<const BITS: u32>(sample: f32) -> i32 {
    // Adding this leaves the nearest integer in the low bits, which is far faster than `round`.
    const ROUND: f64 = (3u64 << 51) as f64;
    let scale = (1u64 << (BITS - 1)) as f64;
    ((f64::from(sample) * scale).clamp(-scale, scale - 1.0) + ROUND).to_bits() as i32
}
