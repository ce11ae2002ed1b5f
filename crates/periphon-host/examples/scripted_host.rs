//! A host that a script drives: one JSON command a line on standard input, and one answer a line.
//!
//! Its argument is the bundles' folder. Each panner has 2 inputs and 12 outputs, at 48 kHz.
//!
//! | Command | Does |
//! |---|---|
//! | `{"load": "clap", "track": "Voice", "offline": true}` | Adds a plugin, and answers with its index |
//! | `{"load": "clap", "monitor": true}` | Adds a stereo Monitor |
//! | `{"plugin": 0, "set": {"x": "0.5"}}` | Sets parameters |
//! | `{"plugin": 0, "fields": {"scene": "Reel 2"}}` | Loads a CLAP plugin's state with these settings in it |
//! | `{"plugin": 0, "play": "in.f32", "from": 0, "buffer": 512, "into": "out.f32", "events": []}` | Plays a file |
//!
//! The files hold floats, one channel after another. An event is `[frame, id, text]` for automation, and
//! `[frame, id, number]` for CLAP's modulation.

use std::path::PathBuf;
use std::{env, fs, io};

use anyhow::{Context, Result};
use periphon_host::{Event, Format, Host, Product, Setup};
use serde_json::Value;

fn main() -> Result<()> {
    let bundles = PathBuf::from(env::args_os().nth(1).context("the bundles' folder is not given")?);
    let mut hosts = Vec::new();
    for line in io::stdin().lines() {
        let command: Value = serde_json::from_str(&line?)?;
        if let Some(format) = command["load"].as_str() {
            let mut setup = Setup::new(if format == "clap" { Format::Clap } else { Format::Vst3 }).bus(2, 12);
            if command["monitor"] == true {
                setup = setup.product(Product::Monitor).bus(2, 2);
            }
            setup.offline = command["offline"] == true;
            setup.track = command["track"].as_str().map(|name| (name.to_owned(), [80, 200, 120]));
            hosts.push(Host::load(&bundles, &setup)?);
        }
        let index = command["plugin"].as_u64().map_or(hosts.len().wrapping_sub(1), |index| index as usize);
        let host = hosts.get_mut(index).context("there is no such plugin")?;
        for (id, text) in command["set"].as_object().into_iter().flatten() {
            host.set(id, text.as_str().context("a value is not text")?)?;
        }
        host.flush()?;
        if let Some(fields) = command["fields"].as_object() {
            let mut state: Value = serde_json::from_slice(&host.save_json()?)?;
            fields.iter().for_each(|(key, value)| state["fields"][key] = value.to_string().into());
            host.load_json(&serde_json::to_vec(&state)?)?;
        }
        if let Some(input) = command["play"].as_str() {
            play(host, input, &command)?;
        }
        println!("{index}");
    }
    Ok(())
}

fn play(host: &mut Host, input: &str, command: &Value) -> Result<()> {
    let input: Vec<f32> = fs::read(input)?.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
    let mut events = Vec::new();
    for event in command["events"].as_array().into_iter().flatten() {
        let (at, id) = event[0].as_u64().zip(event[1].as_str()).context("an event lacks its frame or its id")?;
        events.push(match event[2].as_f64() {
            Some(offset) => Event::modulation(at as usize, id, offset),
            None => host.event(at as usize, id, event[2].as_str().context("an event lacks its value")?)?,
        });
    }
    host.transport.position = command["from"].as_i64().unwrap_or(0);
    let (left, right) = input.split_at(input.len() / 2);
    let buffer = command["buffer"].as_u64().unwrap_or(512);
    let output = host.render_sliced(&[left, right], &events, || buffer as usize)?;
    let bytes: Vec<u8> = output.iter().flatten().flat_map(|sample| sample.to_le_bytes()).collect();
    Ok(fs::write(command["into"].as_str().context("there is no file to play into")?, bytes)?)
}
