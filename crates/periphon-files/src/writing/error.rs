//! Why a programme cannot be written.

/// Why a programme was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// ADM's times cannot reach its end.
    #[error("the audio spans 24 hours or more, which is the limit")]
    TooLong,
    /// A WAV file cannot have so many channels.
    #[error("there are too many objects")]
    TooManyChannels,
    /// The profile has no room for its objects.
    #[error("the {profile} profile holds {most} objects, and there are {count}. Spatial coding can make them fewer")]
    TooManyObjects {
        /// The profile's id.
        profile: &'static str,
        /// The profile's limit.
        most: usize,
        /// The programme's objects.
        count: usize,
    },
    /// The profile does not allow its sample rate.
    #[error("the {profile} profile needs {needed}, and the audio is at {rate} Hz")]
    SampleRate {
        /// The profile's id.
        profile: &'static str,
        /// The rates that it allows, in words.
        needed: &'static str,
        /// The programme's rate.
        rate: u32,
    },
    /// Spatial coding was given fewer objects than there are sorts of sound that must stay apart.
    #[error("{needed} objects are the fewest that keep its kinds and presentations apart")]
    TooFewObjects {
        /// The least that would do.
        needed: usize,
    },
    /// The time range does not end after it begins, or holds nothing of the programme.
    #[error("there is nothing to write in the time range")]
    EmptyRange,
    /// A loudness target was given for a programme that has no loudness.
    #[error("it is too quiet or too short to have a loudness, so it cannot be brought to a target")]
    NoLoudness,
    /// An MPEG-H item of Ambisonics was asked for, and the programme has more than that.
    #[error("a .ham file is for Ambisonics alone, up to the ninth order. Name an .oam file")]
    NotAmbisonics,
    /// One of the files to be written is one that is being read.
    #[error("{} is one of the inputs, so the output needs another name", .0.display())]
    OverInput(std::path::PathBuf),
    /// The caller's `progress` returned false.
    #[error("the writing was cancelled")]
    Cancelled,
    /// The audio cannot be read, or the master cannot be written.
    #[error(transparent)]
    File(#[from] crate::Error),
}
