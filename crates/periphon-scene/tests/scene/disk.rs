//! Nothing on disk holds up a host. Each test keeps its obstacle in place until the host's calls have returned.

use std::fs::{self, File};
use std::sync::Arc;
use std::sync::mpsc;
use std::time::Duration;

use periphon_scene::link::{ExportState, SceneService};
use periphon_scene::{Error, Profile, Scene};

use crate::stall::Stall;
use crate::{Panner, RATE, Studio, eventually, noise};

/// Runs a host's calls on a thread of their own. Only a hang misses the limit.
#[track_caller]
fn returns<T: Send + 'static>(calls: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, result) = mpsc::channel();
    std::thread::spawn(move || _ = sender.send(calls()));
    result.recv_timeout(Duration::from_secs(30)).expect("the host was held up")
}

/// Activates, loads, shows, saves and closes a large project.
fn open_and_close_a_project(process: &Arc<SceneService>) {
    let load = |number| {
        let panner = Panner::activated(process);
        let mut settings = panner.link.settings();
        settings.number = Some(number);
        panner.link.restore(settings);
        panner.link.watch(true);
        assert_eq!(panner.link.status().settings.number, Some(number));
        panner
    };
    drop((100..164).map(load).collect::<Vec<Panner>>());
}

/// The system treats a second handle as it does another process's.
fn hold_the_lock(studio: &Studio) -> File {
    let lock = File::options().write(true).open(studio.file("lock")).unwrap();
    lock.lock().unwrap();
    lock
}

#[test]
fn a_project_opens_and_closes_while_the_lock_is_stuck() {
    let studio = Studio::new();
    let _other = Panner::new(&studio.process());
    let lock = hold_the_lock(&studio);
    let process = studio.process();
    let late = returns(move || {
        open_and_close_a_project(&process);
        Panner::activated(&process)
    });
    eventually(|| {
        late.link.status().overview.is_err_and(|fault| matches!(*fault, Error::NoAnswer | Error::DiskTimedOut))
    });
    drop(lock);
    eventually(|| late.link.status().overview.is_ok() && late.number() == 2);
    assert_eq!(studio.scene.overview().members.len(), 2);
}

#[test]
fn a_capture_goes_on_while_others_wait_for_a_stuck_lock() {
    let studio = Studio::new();
    let process = studio.process();
    let mut panner = Panner::new(&process);
    let input = noise(1, 20 * RATE);
    studio.arm();
    let lock = hold_the_lock(&studio);
    let _waiting: Vec<Panner> = (0..32).map(|_| Panner::activated(&process)).collect();
    panner.link.edit(|settings| settings.name = "Renamed".to_owned());
    panner.play(0, &input);
    drop(lock);
    studio.export(Profile::Ebu).unwrap();
    assert!(studio.channel(0) == input);
}

#[test]
fn a_project_opens_and_closes_while_the_writer_is_blocked_and_its_capture_is_kept() {
    let studio = Studio::new();
    let process = studio.process();
    let mut panner = Panner::new(&process);
    let input = noise(1, RATE);
    studio.arm();
    let stall = Stall::begin(&studio, &process);
    panner.play(0, &input);
    returns(move || {
        open_and_close_a_project(&process);
        drop(panner);
    });
    drop(stall);
    studio.export(Profile::Ebu).unwrap();
    assert!(studio.channel(0) == input);
}

/// Opening a FIFO blocks in the kernel, as a disk that has hung does.
#[cfg(unix)]
#[test]
fn the_last_instance_closes_while_the_disk_hangs_and_the_thread_cleans_up_later() {
    let studio = Studio::new();
    let process = studio.process();
    let panner = Panner::new(&process);
    let fifo = studio.file("fifo");
    let watched = studio.file("watched");
    assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    // The thread reads this file in every poll. It waits for as long as a writer has it open.
    fs::rename(&fifo, &watched).unwrap();
    let writer = File::options().write(true).open(&watched).unwrap();
    returns(move || {
        open_and_close_a_project(&process);
        drop(panner);
    });
    assert_eq!(studio.files("alive").len(), 1);
    fs::remove_file(watched).unwrap();
    drop(writer);
    eventually(|| studio.files("alive").is_empty());
}

#[test]
fn an_offline_bounce_that_begins_at_activation_is_captured_from_its_first_sample() {
    let studio = Studio::new();
    let _other = Panner::new(&studio.process());
    studio.arm();
    let input = noise(1, RATE);
    let mut panner = Panner::activated(&studio.process());
    panner.play(0, &input);
    studio.export(Profile::Ebu).unwrap();
    assert!(studio.channel(0) == input);
}

#[test]
fn an_editors_commands_return_at_once_and_run_in_order_and_a_failure_is_shown() {
    let studio = Studio::new();
    let panner = Panner::new(&studio.process());
    let (release, released) = mpsc::channel();
    let link = panner.link.clone();
    returns(move || {
        link.command(move |_| released.recv().map_err(|_| Error::Cancelled));
        link.command(Scene::arm);
        link.command(Scene::stop);
        link.command(|_| Err(Error::NoCapture));
    });
    assert!(!studio.scene.overview().has_capture);
    release.send(()).unwrap();
    eventually(|| panner.link.status().command_fault.is_some_and(|fault| matches!(*fault, Error::NoCapture)));
    assert!(studio.scene.overview().has_capture && !studio.scene.overview().armed);
}

#[test]
fn a_half_deleted_take_is_deleted_by_arm_by_discard_and_after_a_host_that_exited_too_soon() {
    let studio = Studio::new();
    let panner = Panner::new(&studio.process());
    let take = studio.file("take-1");
    let leave_a_take = || {
        fs::create_dir(&take).unwrap();
        fs::write(take.join("old.log"), "").unwrap();
    };
    for command in [Scene::arm, Scene::discard] {
        leave_a_take();
        panner.link.command(command);
        eventually(|| !take.exists());
    }
    leave_a_take();
    let _next_host = Panner::new(&studio.process());
    eventually(|| !take.exists());
}

#[test]
fn an_export_that_waits_for_a_blocked_writer_is_cancelled_at_once() {
    let studio = Studio::new();
    let process = studio.process();
    let mut panner = Panner::new(&process);
    studio.arm();
    panner.play(0, &noise(1, RATE));
    let _stall = Stall::begin(&studio, &process);
    studio.scene.stop().unwrap();
    panner.link.export(studio.master(), Default::default()).unwrap();
    assert!(matches!(panner.link.status().export, ExportState::Running(_)));
    panner.link.cancel_export();
    assert!(matches!(panner.link.status().export, ExportState::Failed(fault) if matches!(*fault, Error::Cancelled)));
}
