//! A scene from outside: what an editor or the command line can ask of it.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::folder::{self, Folder, Processes};
use crate::records::{Control, Resolution};
use crate::takes::{self, OldTakes};
use crate::{Error, ExportOptions, Exported, OutputChoices, Overview, Profile, capture, export, osc, sanitise};

/// How long the processes of a scene may take to follow a command.
const ANSWER_TIME: Duration = Duration::from_secs(15);

/// The share of an export that is done once its take is open and its faders are known.
const OPENING: f64 = 0.5;

/// The instances that have one scene name, in whichever processes they run.
///
/// Each method reads or writes the scene's folder, so none is for an audio thread.
///
/// ```
/// use periphon_scene::{Error, Profile, Scene};
///
/// fn capture(scene: &Scene, master: &std::path::Path, play: impl FnOnce()) -> Result<(), Error> {
///     scene.arm()?;
///     scene.settle()?;
///     play();
///     scene.stop()?;
///     scene.export(master, Profile::Ebu, &mut |_| true)?;
///     Ok(())
/// }
///
/// // No instance has joined this scene, so there is nothing to capture.
/// let folder = tempfile::tempdir()?;
/// let scene = Scene::under(folder.path(), "Reel 1");
/// let outcome = capture(&scene, &folder.path().join("master.wav"), || {});
/// assert!(matches!(outcome, Err(Error::Empty(_))));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scene {
    name: String,
    pub(crate) folder: Folder,
    /// Whether [`Self::arm`] and [`Self::discard`] return before old takes have been deleted.
    deletes_in_background: bool,
}

impl Scene {
    /// The scene that an instance is in until the user names another.
    pub const DEFAULT_NAME: &str = "Default";

    /// How many takes a scene keeps. An older one goes at the next [`Self::arm`] if it has been exported.
    pub const KEPT_TAKES: usize = takes::KEPT;

    /// The scene with this name, in any letter case, in this user's folder. Nothing is made until an instance joins.
    pub fn named(name: &str) -> Result<Self, Error> {
        Ok(Self::under(&folder::root().ok_or(Error::NoFolder)?, name))
    }

    /// As [`Self::named`], in the folder `root`.
    pub fn under(root: &Path, name: &str) -> Self {
        let name = Self::sanitised_name(name);
        Self { folder: Folder::of(root, &name), name, deletes_in_background: false }
    }

    /// An editor's next command must not wait until gigabytes have been deleted.
    pub(crate) fn of_plugin(root: &Path, name: &str) -> Self {
        Self { deletes_in_background: true, ..Self::under(root, name) }
    }

    pub(crate) fn sanitised_name(name: &str) -> String {
        Some(sanitise::name(name)).filter(|name| !name.is_empty()).unwrap_or(Self::DEFAULT_NAME.to_owned())
    }

    /// Its name, trimmed to one short line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Reads who is in the scene, and what they are doing.
    pub fn overview(&self) -> Overview {
        // A read that meets a write fails. Under the lock nobody is writing.
        let control = self.folder.control().or_else(|| self.folder.lock().ok().and_then(|_lock| self.folder.control()));
        Overview::of(
            &control.unwrap_or_default(),
            self.folder.processes("", &Processes::new()).values(),
            &self.folder.takes(),
        )
    }

    /// Begins a new take. If one is under way, it goes on.
    ///
    /// No take that has sound and was never exported is deleted. [`Overview::surplus_takes`] lists those to ask about.
    pub fn arm(&self) -> Result<(), Error> {
        let overview = self.overview();
        if overview.members.is_empty() {
            return Err(Error::Empty(self.name.clone()));
        }
        let mut old = OldTakes::default();
        let armed = self.folder.edit_control(|control| {
            if control.armed {
                return Ok(());
            }
            old = self.folder.lost_takes(None);
            let earlier = self.folder.takes();
            let (empty, played): (Vec<_>, Vec<_>) = earlier.iter().partition(|take| take.is_empty());
            // A take may seem empty only because its processes have yet to finish it.
            let empty = empty.into_iter().filter(|take| overview.settled && Some(take.id) != control.take);
            let surplus = played.into_iter().skip(Self::KEPT_TAKES - 1).filter(|take| take.is_exported);
            empty.chain(surplus).for_each(|take| old.add(self.folder.take(take.id)));

            let newest = earlier.first().map(|take| take.id).max(control.take);
            let id = folder::now().max(newest.map_or(0, |last| last.wrapping_add(1)));
            let number = earlier.iter().map(|take| take.number.saturating_add(1)).max().unwrap_or(1);
            takes::begin(&self.folder.take(id), number)?;
            control.take = Some(id);
            control.armed = true;
            control.with_mix = overview.monitors > 0;
            Ok(())
        });
        // Also after a failure, which a full disk may have caused.
        self.delete(old);
        armed
    }

    /// Ends the capture, and keeps it for [`Self::export`].
    pub fn stop(&self) -> Result<(), Error> {
        if !self.overview().has_capture {
            return Ok(());
        }
        self.folder.edit_control(|control| {
            control.armed = false;
            Ok(())
        })
    }

    /// Frees the disk of the last capture. Earlier takes stay.
    pub fn discard(&self) -> Result<(), Error> {
        self.discard_chosen(|control| Ok(control.take))
    }

    /// Frees the disk of the take with this number, whether or not it has been exported.
    pub fn discard_take(&self, number: u32) -> Result<(), Error> {
        self.discard_chosen(|_| self.take_id(number).map(Some))
    }

    fn take_id(&self, number: u32) -> Result<u64, Error> {
        self.folder
            .takes()
            .iter()
            .find(|take| take.number == number)
            .map(|take| take.id)
            .ok_or(Error::NoSuchTake(number))
    }

    fn discard_chosen(&self, choose: impl FnOnce(&Control) -> Result<Option<u64>, Error>) -> Result<(), Error> {
        let mut old = OldTakes::default();
        let discarded = self.folder.edit_control(|control| {
            let chosen = choose(control)?;
            if chosen == control.take {
                control.take = None;
                control.armed = false;
            }
            old = self.folder.lost_takes(control.take);
            chosen.into_iter().for_each(|id| old.add(self.folder.take(id)));
            Ok(())
        });
        self.delete(old);
        discarded
    }

    fn delete(&self, takes: OldTakes) {
        if self.deletes_in_background { takes.delete_in_background() } else { takes.delete() }
    }

    /// Waits until every instance has followed the last [`Self::arm`] or [`Self::stop`].
    pub fn settle(&self) -> Result<Overview, Error> {
        self.settle_while(&mut || true)
    }

    fn settle_while(&self, go_on: &mut dyn FnMut() -> bool) -> Result<Overview, Error> {
        let began = Instant::now();
        loop {
            match self.overview() {
                overview if overview.settled => return Ok(overview),
                _ if !go_on() => return Err(Error::Cancelled),
                _ if began.elapsed() > ANSWER_TIME => return Err(Error::NoAnswer),
                _ => std::thread::sleep(Duration::from_millis(10)),
            }
        }
    }

    /// Gives `output` to every instance that is in the scene now.
    pub fn apply_to_all(&self, output: OutputChoices) -> Result<(), Error> {
        self.folder.edit_control(|control| {
            control.output = Some((fastrand::u64(..), output));
            Ok(())
        })
    }

    /// Sets ADM-OSC up for the whole scene.
    pub fn set_osc(&self, settings: osc::OscSettings) -> Result<(), Error> {
        self.folder.edit_control(|control| {
            control.osc = Some(settings);
            Ok(())
        })
    }

    /// Has a group of instances move to `scene`, or with none keep their lent numbers.
    pub(crate) fn resolve(&self, group: u64, scene: Option<String>) -> Result<(), Error> {
        self.folder.edit_control(|control| {
            control.resolution = Some(Resolution { group, scene, serial: fastrand::u64(..) });
            Ok(())
        })
    }

    /// A name that no scene in this folder has had: this scene's, with a number after it.
    pub(crate) fn unused_name(&self) -> String {
        // The number must survive the limit on a name's length.
        let stem: String = self.name.chars().take(100).collect();
        let mut names = (2..).map(|count: u32| format!("{stem} {count}"));
        names.find(|name| !self.folder.sibling(name).exists()).unwrap_or(stem)
    }

    /// Writes the last capture as one ADM file. `progress` is told the share that is done, and cancels with false.
    pub fn export(
        &self,
        path: &Path,
        profile: Profile,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Result<Exported, Error> {
        let mut options = ExportOptions::default();
        options.conversion.format = profile.into();
        self.export_with(path, &options, progress)
    }

    /// As [`Self::export`], with a choice of the take and of how it is written.
    ///
    /// A track that is still in the scene has the group and the kind that it has now, and so have the presentations.
    pub fn export_with(
        &self,
        path: &Path,
        options: &ExportOptions,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Result<Exported, Error> {
        let overview = self.settle_while(&mut || progress(0.0))?;
        let last = self.folder.control().and_then(|control| control.take);
        let chosen = options.take.map(|number| self.take_id(number)).transpose()?.or(last);
        if overview.armed && chosen == last {
            return Err(Error::Armed);
        }
        let folder = self.folder.take(chosen.ok_or(Error::NoCapture)?);
        let now = |number, name: &str| overview.description(number, name);
        let take =
            capture::Take::open(&folder, &self.name, options.faders, &now, &mut |share| progress(OPENING * share))?;
        let exported = export::write(take, path, options, &mut |share| progress(OPENING + (1.0 - OPENING) * share))?;
        takes::mark_exported(&folder);
        Ok(exported)
    }
}
