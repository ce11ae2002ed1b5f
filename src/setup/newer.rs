//! State from a newer version of Periphon.
//!
//! It is loaded as far as it is understood, and a default plays in place of the rest. The rest is still saved as it
//! came, so that the project can go back to the newer version unharmed. Only what the user changes here is replaced.

use std::fmt;

use nice_plug::prelude::PluginState;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::fields::{self, get, put};
use crate::wrapper::Fields;

/// The version of the stored form. Raise it, and migrate in `repair`, when an entry changes its meaning.
pub const FORMAT: u32 = 1;

/// Who wrote a state. A release may add parameters and options without raising the format, so both count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StateVersion {
    /// The major, minor and patch numbers.
    release: [u32; 3],
    format: u32,
}

impl StateVersion {
    /// The version that has written `state`, or an earlier state that it carries entries of, if that is a newer one.
    pub fn if_newer(state: &PluginState) -> Option<Self> {
        let carried: Self = get(&state.fields, fields::NEWER_VERSION);
        let release = release_numbers(&state.version).max(carried.release);
        let format = get::<u32>(&state.fields, fields::FORMAT).max(carried.format);
        let is_newer = release > release_numbers(env!("CARGO_PKG_VERSION")) || format > FORMAT;
        is_newer.then_some(Self { release, format })
    }
}

impl fmt::Display for StateVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [major, minor, patch] = self.release;
        write!(formatter, "{major}.{minor}.{patch}")
    }
}

/// A number that is missing or damaged counts as zero.
fn release_numbers(version: &str) -> [u32; 3] {
    let mut parts = version.split(['.', '-', '+']);
    std::array::from_fn(|_| parts.next().and_then(|part| part.parse().ok()).unwrap_or(0))
}

/// The fields that were last loaded.
#[derive(Default)]
pub struct LoadedFields {
    stored: Fields,
    /// Present if they are from a newer version, and were not understood in full.
    understood: Option<Understood>,
    /// The version that the user has been told of. It outlasts a load, since a host loads state for every undo.
    dismissed: Option<StateVersion>,
}

/// What this version made of a newer state when it loaded it. Whatever differs from this later, the user has changed.
struct Understood {
    version: StateVersion,
    fields: Fields,
    /// The parameters, by id.
    controls: Value,
}

impl LoadedFields {
    /// `understood` is what this version would itself save, straight after it has loaded `stored`.
    pub fn load(&mut self, stored: &Fields, understood: Fields, controls: &impl Serialize) {
        self.stored.clone_from(stored);
        self.stored.remove(fields::NEWER_VERSION);
        // The custom layout is always kept as text, and has a warning of its own.
        let is_understood = |(key, text): (&String, &String)| {
            key == fields::LAYOUT || text == "null" || understood.get(key).is_some_and(|own| json(own) == json(text))
        };
        let version = get::<Option<StateVersion>>(stored, fields::NEWER_VERSION)
            .filter(|version| version.format > FORMAT || !self.stored.iter().all(is_understood));
        self.understood = version.map(|version| Understood { version, fields: understood, controls: by_id(controls) });
    }

    pub fn replace(&mut self, key: &str, json: String) {
        self.stored.insert(key.to_owned(), json);
    }

    /// This version's `own` fields, together with all that it has loaded and not understood.
    pub fn to_save(&self, own: Fields, controls: &impl Serialize) -> Fields {
        let mut saved = self.stored.clone();
        let Some(understood) = &self.understood else {
            saved.extend(own);
            return saved;
        };
        for (key, now) in own {
            // The format is always our own, since what the user has changed is written in it.
            let stored = self.stored.get(&key).filter(|stored| key != fields::FORMAT && *stored != "null");
            let text = match stored.zip(understood.fields.get(&key)) {
                Some((stored, loaded)) if *loaded == now => stored.clone(),
                Some((stored, loaded)) => with_unknown_entries(json(&now), &json(stored), &json(loaded)).to_string(),
                None => now,
            };
            saved.insert(key, text);
        }

        let controls = by_id(controls);
        let mut parameters: Map<String, Value> = get(&saved, fields::NEWER_PARAMETERS);
        parameters.retain(|id, _| controls.get(id) == understood.controls.get(id));
        saved.remove(fields::NEWER_PARAMETERS);
        if !parameters.is_empty() {
            put(&mut saved, fields::NEWER_PARAMETERS, &parameters);
        }
        put(&mut saved, fields::NEWER_VERSION, &understood.version);
        saved
    }

    pub fn version_to_report(&self) -> Option<StateVersion> {
        self.understood.as_ref().map(|it| it.version).filter(|version| Some(*version) != self.dismissed)
    }

    pub fn dismiss(&mut self) {
        self.dismissed = self.understood.as_ref().map(|it| it.version);
    }
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_default()
}

fn by_id(controls: &impl Serialize) -> Value {
    serde_json::to_value(controls).unwrap_or_default()
}

/// A setting as it is `now`, with those entries of the `stored` one that were dropped when it was `loaded`.
fn with_unknown_entries(mut now: Value, stored: &Value, loaded: &Value) -> Value {
    let (Value::Object(entries), Value::Object(stored), Value::Object(loaded)) = (&mut now, stored, loaded) else {
        return now;
    };
    for (key, stored) in stored {
        match (entries.get_mut(key), loaded.get(key)) {
            (Some(entry), Some(loaded)) => *entry = with_unknown_entries(entry.take(), stored, loaded),
            (None, None) => _ = entries.insert(key.clone(), stored.clone()),
            _ => {}
        }
    }
    now
}
