//! The part of the Motion tab that takes an object's path from a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{ComboBox, RichText, Role, Ui, WidgetInfo};
use periphon_core::motion::{Shape, Trajectory};

use crate::panner::editor::context::FrameContext;
use crate::params::Chosen;
use crate::ui::theme;
use crate::ui::widgets::{FileField, FileKind, heading};

static OBJECTS: FileKind = FileKind { noun: "ADM or OAM", extensions: &["wav", "xml", "oam"], is_new: false };

#[derive(Debug, thiserror::Error)]
enum ImportError {
    #[error(transparent)]
    Unreadable(#[from] periphon_files::Error),
    #[error("{}: it has no objects", .0.display())]
    NoObjects(PathBuf),
}

#[derive(Default)]
pub(super) struct ImportSection {
    file: FileField<Vec<Arc<Trajectory>>>,
    /// The objects of the file last loaded. Only the chosen one is saved.
    objects: Vec<Arc<Trajectory>>,
}

impl ImportSection {
    /// Uses a file that has finished loading, whichever tab is open by then.
    pub fn poll(&mut self, cx: &mut FrameContext) {
        if let Some(objects) = self.file.take() {
            if let [only] = &objects[..] {
                choose(cx, only);
            }
            self.objects = objects;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        heading(ui, "Imported path");
        self.file.show(ui, &OBJECTS, load);
        let snapshot = cx.snapshot;
        let current = snapshot.settings.trajectory.as_ref();
        if self.objects.len() > 1 {
            let is_current = |object: &Arc<Trajectory>| current.is_some_and(|current| Arc::ptr_eq(current, object));
            let shown = self.objects.iter().find(|it| is_current(it)).map_or("Choose an object", |it| &it.name);
            let menu = ComboBox::from_id_salt("Imported object").width(ui.available_width()).truncate();
            let menu = menu.selected_text(shown).show_ui(ui, |ui| {
                for (number, object) in (1..).zip(&self.objects) {
                    if ui.selectable_label(is_current(object), format!("{number}  {}", object.name)).clicked() {
                        choose(cx, object);
                    }
                }
            });
            menu.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Imported object"));
        }
        if let Some(Trajectory { name, points }) = current.map(|it| &**it) {
            let end = points.last().map_or(0.0, |(seconds, _)| *seconds);
            ui.label(RichText::new(format!("{name}: moves until {end:.1} s in the song")).small().color(theme::TEXT));
        } else if snapshot.controls.motion == Shape::Imported {
            ui.label(RichText::new("No path is imported, so the object stays still.").small().color(theme::WARNING));
        }
    }
}

fn load(path: &Path) -> Result<Vec<Arc<Trajectory>>, ImportError> {
    let tracks = periphon_files::objects(path)?;
    let to_trajectory = |track: periphon_files::ObjectTrack| {
        let points = track.positions.iter().map(|point| (point.seconds, point.position));
        periphon_scene::import::trajectory(&track.name, points).map(Arc::new)
    };
    let objects: Vec<_> = tracks.into_iter().filter_map(to_trajectory).collect();
    if objects.is_empty() { Err(ImportError::NoObjects(path.to_owned())) } else { Ok(objects) }
}

fn choose(cx: &mut FrameContext, object: &Arc<Trajectory>) {
    cx.state_to_edit().setup.edit_settings(|settings| settings.trajectory = Some(object.clone()));
    cx.edits.set(&cx.state.params.motion, Chosen(Shape::Imported));
}
