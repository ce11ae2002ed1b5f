//! What a check has found.

use serde::Serialize;

use super::{Measurements, Specification};

/// As JSON, it is the output of `periphon check --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Of this structure as JSON. Keys and rules may be added within a version.
    pub version: u32,
    /// What the master was held to.
    pub specification: Specification,
    /// The id of the profile whose rules were applied. None for a file that is not ADM.
    pub profile: Option<&'static str>,
    /// True if no finding is a failure.
    pub passes: bool,
    /// What was measured.
    pub measurements: Measurements,
    /// One for each rule, or for each way in which it is broken.
    pub findings: Vec<Finding>,
}

/// How a master did by one rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's permanent id, such as `loudness`.
    pub rule: &'static str,
    /// Whether it holds.
    pub verdict: Verdict,
    /// What was found, as a sentence. Names in it are the file's own text.
    pub message: String,
    /// What to do about it, as a sentence. None if it passes.
    pub advice: Option<String>,
}

/// Whether a rule holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It does.
    Pass,
    /// The master passes, but someone may ask about this.
    Warning,
    /// The master would be sent back.
    Fail,
}

impl Finding {
    pub(super) fn new(rule: &'static str, verdict: Verdict, message: impl ToString, advice: impl ToString) -> Self {
        let advice = (verdict != Verdict::Pass).then(|| advice.to_string());
        Self { rule, verdict, message: message.to_string(), advice }
    }
}

impl Verdict {
    /// This one if `is_broken`, and else a pass.
    pub(super) fn when(self, is_broken: bool) -> Self {
        if is_broken { self } else { Self::Pass }
    }
}
