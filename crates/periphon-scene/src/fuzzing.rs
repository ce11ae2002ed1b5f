//! The parsers of a scene's files and packets, for a fuzzer. Each tells whether it accepted the bytes.
//!
//! Only the `fuzzing` feature builds this module, and it may change in any release.

use crate::records::{Control, Presence};
use crate::{capture, checksummed, osc};

/// Parses a scene's `control` file.
pub fn control(bytes: &[u8]) -> bool {
    checksummed::parse::<Control>(bytes).is_some()
}

/// Parses and sanitises a process's `.presence` file.
pub fn presence(bytes: &[u8]) -> bool {
    checksummed::parse::<Presence>(bytes).map(Presence::sanitised).is_some()
}

/// Parses the file in which one process passes OSC commands to the others.
pub fn osc_commands(bytes: &[u8]) -> bool {
    checksummed::parse::<Vec<osc::Command>>(bytes).is_some()
}

/// Parses one process's log of a capture.
pub fn capture(bytes: &[u8]) -> bool {
    capture::check(bytes)
}

/// Decodes a packet, and tells whether any of its messages is for object 1.
pub fn osc_packet(bytes: &[u8]) -> bool {
    osc::decode(bytes).iter().filter_map(osc::Request::of).filter(|request| request.is_for(1)).count() > 0
}

#[cfg(test)]
mod tests {
    type Parser = fn(&[u8]) -> bool;

    /// Each file as its first version wrote it. Never regenerate these: add others for a new version.
    const VERSION_1: [(&[u8], Parser); 3] = [
        (include_bytes!("../tests/scene/version-1/control"), super::control),
        (include_bytes!("../tests/scene/version-1/presence"), super::presence),
        (include_bytes!("../tests/scene/version-1/osc-orders"), super::osc_commands),
    ];

    #[test]
    fn files_of_version_1_are_still_read() {
        assert!(VERSION_1.iter().all(|(sample, parse)| parse(sample)));
    }

    #[test]
    fn a_changed_byte_is_noticed() {
        for (sample, parse) in VERSION_1 {
            for at in 0..sample.len() {
                let mut bytes = sample.to_vec();
                bytes[at] ^= 4;
                assert!(!parse(&bytes), "byte {at}");
            }
        }
    }

    #[test]
    fn a_crash_may_cut_a_log_anywhere() {
        let log = include_bytes!("../tests/scene/version-1/capture");
        assert!((0..=log.len()).all(|length| super::capture(&log[..length])));
        let log = include_bytes!("../tests/scene/version-2/tracks-log");
        assert!((0..=log.len()).step_by(37).all(|length| super::capture(&log[..length])));
    }
}
