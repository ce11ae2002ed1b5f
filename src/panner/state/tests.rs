//! The versions of saved state. The bundles' tests cover the rest, through a host.

use nice_plug::prelude::PluginState;
use periphon_core::engine::Bus;
use periphon_core::{Controls, RendererKind};
use serde_json::{Map, Value, json};

use super::State;
use crate::setup::repair::{repair, to_json, to_stored};
use crate::wrapper::Plugin;

/// As the first release saved it.
const VERSION_1: &str = include_str!("../../../crates/periphon-host/tests/bundles/state-version-1.json");

/// It has a new option, a wider range, a new parameter, a new setting, and a setting with a new entry.
pub fn newer_state() -> Value {
    json!({
        "version": "99.1.0",
        "params": {
            "x": {"f32": 0.5},
            "renderer": {"string": "future-renderer"},
            "gain": {"f32": 24.0},
            "future": {"f32": 0.5},
        },
        "fields": {
            "format": "2",
            "future": "[1,2,3]",
            "editor": r#"{"size":[1200.0,800.0],"camera":{"zoom":2.0,"roll":7}}"#,
            "path": r#"{"spline":[]}"#,
        },
    })
}

/// Loads state in the steps that the framework takes.
pub fn load(state: &State, stored: Value) {
    let mut stored: PluginState = serde_json::from_value(stored).unwrap();
    repair(&mut stored, Controls::sanitised);
    let values: Map<String, Value> = stored.params.iter().map(|(id, value)| (id.clone(), to_json(value))).collect();
    set(state, &serde_json::from_value(values.into()).unwrap());
    state.load_fields(&stored.fields);
}

/// Saves state as the framework does.
fn save(state: &State) -> Value {
    let Value::Object(values) = json!(state.params.controls()) else { unreachable!() };
    let params = values.into_iter().map(|(id, value)| (id, to_stored(value))).collect();
    json!(PluginState { version: env!("CARGO_PKG_VERSION").to_owned(), params, fields: state.save_fields() })
}

fn set(state: &State, controls: &Controls) {
    for (parameter, normalised) in state.params.changes_to(controls) {
        state.bridge.parameters.set(parameter, normalised);
    }
}

fn loaded(stored: Value) -> State {
    let (state, ..) = State::new(Bus { inputs: 2, outputs: 2, follows_track: true });
    load(&state, stored);
    state
}

fn field(saved: &Value, key: &str) -> Value {
    saved["fields"][key].as_str().map_or(Value::Null, |text| serde_json::from_str(text).unwrap())
}

#[test]
fn state_of_version_1_saves_again_as_it_came() {
    let sample: Value = serde_json::from_str(VERSION_1).unwrap();
    let state = loaded(sample.clone());
    assert_eq!(state.setup.newer_version(), None);
    let saved = save(&state);
    for (key, text) in sample["fields"].as_object().unwrap() {
        assert_eq!(saved["fields"][key], *text);
    }
    assert_eq!(field(&saved, "newer_version"), Value::Null);
}

#[test]
fn newer_state_loads_as_far_as_it_is_understood() {
    let state = loaded(newer_state());
    let controls = state.params.controls();
    assert_eq!(controls.x, 0.5);
    assert_eq!(controls.gain, 15.0);
    assert_eq!(controls.renderer, Controls::default().renderer);
    assert_eq!(state.preferences.lock().camera.zoom, 2.0);
    assert_eq!(state.setup.newer_version().unwrap().to_string(), "99.1.0");
}

#[test]
fn newer_state_loses_nothing_however_often_it_is_saved() {
    let original = newer_state();
    let mut saved = original.clone();
    for _ in 0..3 {
        let state = loaded(saved);
        assert!(state.setup.newer_version().is_some());
        saved = save(&state);
        for id in ["renderer", "gain", "future"] {
            assert_eq!(field(&saved, "newer_parameters")[id], original["params"][id]);
        }
        for key in ["future", "editor", "path"] {
            assert_eq!(saved["fields"][key], original["fields"][key]);
        }
        assert_eq!(field(&saved, "format"), 1);
        assert_eq!(field(&saved, "newer_version"), json!({"release": [99, 1, 0], "format": 2}));
    }
}

#[test]
fn what_the_user_changes_in_newer_state_replaces_that_and_no_more() {
    let state = loaded(newer_state());
    let mut controls = state.params.controls();
    controls.renderer = RendererKind::Adm;
    set(&state, &controls);
    state.preferences.lock().camera.zoom = 1.0;

    let saved = save(&state);
    assert_eq!(field(&saved, "newer_parameters"), json!({"gain": {"f32": 24.0}, "future": {"f32": 0.5}}));
    assert_eq!(field(&saved, "editor")["camera"]["zoom"], 1.0);
    assert_eq!(field(&saved, "editor")["camera"]["roll"], 7);
    assert_eq!(loaded(saved).params.controls().renderer, RendererKind::Adm);
}

#[test]
fn a_version_takes_back_what_an_older_one_has_kept_for_it() {
    let state = loaded(json!({
        "version": "0.0.1",
        "params": {"renderer": {"string": "ac4"}},
        "fields": {
            "newer_parameters": r#"{"renderer":{"string":"adm"}}"#,
            "newer_version": r#"{"release":[0,1,0],"format":1}"#,
        },
    }));
    assert_eq!(state.params.controls().renderer, RendererKind::Adm);
    assert_eq!(state.setup.newer_version(), None);
    assert!(state.save_fields().keys().all(|key| !key.starts_with("newer")));
}

#[test]
fn a_newer_release_is_reported_only_if_something_is_not_understood() {
    let mut stored = save(&loaded(serde_json::from_str(VERSION_1).unwrap()));
    stored["version"] = json!("99.0.0-beta");
    assert_eq!(loaded(stored.clone()).setup.newer_version(), None);
    stored["params"]["motion"] = json!({"string": "future-shape"});
    assert!(loaded(stored).setup.newer_version().is_some());
}

#[test]
fn damage_in_state_of_this_version_is_not_kept() {
    let state = loaded(json!({"params": {"renderer": {"string": "damaged"}}, "fields": {"screen": "damaged"}}));
    assert_eq!(state.setup.newer_version(), None);
    assert!(!save(&state).to_string().contains("damaged"));
}
