//! Checking stored parameters before they are applied.

use std::collections::BTreeMap;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::fields::{self, get, put};
use super::newer::StateVersion;

/// Gives every parameter a valid value before the framework, which checks none, applies them.
///
/// The framework drops the state's version and any unknown parameter. So those move into fields, which it passes on.
/// `sanitised` brings a set of the plugin's controls into their ranges.
pub fn repair<C: Default + Serialize + DeserializeOwned>(state: &mut PluginState, sanitised: fn(C) -> C) {
    let Ok(Value::Object(defaults)) = serde_json::to_value(C::default()) else { return };
    let newer_version = StateVersion::if_newer(state);
    let mut stored = std::mem::take(&mut state.params);
    // An older version has kept these values, and has played others in their place.
    stored.append(&mut get(&state.fields, fields::NEWER_PARAMETERS));

    let mut kept = BTreeMap::new();
    for (id, default) in defaults {
        let value = stored.remove(&id);
        let valid = to_stored(value.as_ref().and_then(|value| checked(&id, value, sanitised)).unwrap_or(default));
        // In a state of this version, a value that is not valid is damage. In a newer one it may be a new option.
        if let Some(value) = value.filter(|value| newer_version.is_some() && to_json(value) != to_json(&valid)) {
            kept.insert(id.clone(), value);
        }
        state.params.insert(id, valid);
    }
    kept.append(&mut stored);
    // JSON cannot hold an infinity.
    kept.retain(|_, value| !matches!(value, ParamValue::F32(number) if !number.is_finite()));

    state.fields.remove(fields::NEWER_PARAMETERS);
    if !kept.is_empty() {
        put(&mut state.fields, fields::NEWER_PARAMETERS, &kept);
    }
    state.fields.remove(fields::NEWER_VERSION);
    if let Some(version) = newer_version {
        put(&mut state.fields, fields::NEWER_VERSION, &version);
    }
}

/// The value as the control `id` takes it, within its range. None if it is of the wrong kind.
fn checked<C: Serialize + DeserializeOwned>(id: &str, value: &ParamValue, sanitised: fn(C) -> C) -> Option<Value> {
    let controls: C = serde_json::from_value(serde_json::json!({ id: to_json(value) })).ok()?;
    serde_json::to_value(sanitised(controls)).ok()?.get_mut(id).map(Value::take)
}

pub fn to_json(value: &ParamValue) -> Value {
    match value {
        ParamValue::F32(number) => Value::from(*number),
        ParamValue::I32(number) => Value::from(*number),
        ParamValue::Bool(on) => Value::from(*on),
        ParamValue::String(choice) => Value::from(choice.as_str()),
    }
}

pub fn to_stored(value: Value) -> ParamValue {
    match value {
        Value::Bool(on) => ParamValue::Bool(on),
        Value::String(choice) => ParamValue::String(choice),
        number => ParamValue::F32(number.as_f64().unwrap_or_default() as f32),
    }
}
