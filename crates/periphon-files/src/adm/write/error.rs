//! Why a programme cannot be written.

/// Why a programme was not written as ADM.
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
    #[error("the {profile} profile holds {most} objects, and there are {count}")]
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
    /// The caller's `progress` returned false.
    #[error("the writing was cancelled")]
    Cancelled,
    /// The audio cannot be read, or the master cannot be written.
    #[error(transparent)]
    File(#[from] crate::Error),
}
