//! Choosing a file, by dialog or by typing its path, and loading it away from the editor's thread.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::{Button, Key, ProgressBar, Role, TextEdit, Ui, WidgetInfo};
use parking_lot::Mutex;
use rfd::FileDialog;

use crate::ui::dialog_owner::{Ask, DialogOwner};
use crate::ui::theme;

/// The kind of file that a field asks for.
pub struct FileKind {
    /// The word that follows the verb on the button, as in "Load layout".
    pub noun: &'static str,
    /// The first is the one that a new file is given.
    pub extensions: &'static [&'static str],
    /// Whether the file is to be written.
    pub is_new: bool,
}

impl FileKind {
    fn ask(&self, owner: Option<DialogOwner>) -> Option<PathBuf> {
        let mut dialog = FileDialog::new().add_filter(self.noun, self.extensions);
        if self.is_new {
            dialog = dialog.set_file_name(format!("{}.{}", self.noun, self.extensions[0]));
        }
        let ask: Ask = if self.is_new { FileDialog::save_file } else { FileDialog::pick_file };
        match owner {
            Some(owner) => owner.ask(dialog, ask),
            None => ask(dialog),
        }
    }
}

type LoadError = Box<dyn Error + Send + Sync>;

/// What the loading thread sends back.
struct Loaded<T> {
    path: PathBuf,
    result: Result<T, LoadError>,
}

/// Where the path to load comes from.
enum PathSource {
    Dialog,
    Typed(PathBuf),
}

/// A button that opens a file dialog, beside a field for typing a path.
pub struct FileField<T> {
    path: String,
    /// The channel from the loading thread, while there is one. It gives `None` if the user cancels the dialog.
    loading: Option<Receiver<Option<Loaded<T>>>>,
    /// The share of the file that is loaded, once the loading thread has reported any.
    progress: Arc<Mutex<Option<f64>>>,
    error: Option<LoadError>,
    was_typed: bool,
}

impl<T> Default for FileField<T> {
    fn default() -> Self {
        Self { path: String::new(), loading: None, progress: Arc::default(), error: None, was_typed: false }
    }
}

impl<T: Send + 'static> FileField<T> {
    /// Once the user has chosen a file, `load` runs on a thread of its own. [`Self::take`] gives its result.
    pub fn show<E: Into<LoadError>>(
        &mut self,
        ui: &mut Ui,
        kind: &'static FileKind,
        load: impl FnOnce(&Path) -> Result<T, E> + Send + 'static,
    ) {
        self.show_with_progress(ui, kind, |path, _| load(path));
    }

    /// As [`Self::show`], for a `load` that reports the share that it has done. A bar shows that.
    pub fn show_with_progress<E: Into<LoadError>>(
        &mut self,
        ui: &mut Ui,
        kind: &'static FileKind,
        load: impl FnOnce(&Path, &mut dyn FnMut(f64)) -> Result<T, E> + Send + 'static,
    ) {
        if let Some(source) = ui.horizontal(|ui| self.controls(ui, kind)).inner {
            self.was_typed = matches!(source, PathSource::Typed(_));
            self.progress = Arc::default();
            let progress = self.progress.clone();
            let (sender, receiver) = channel();
            self.loading = Some(receiver);
            let context = ui.ctx().clone();
            #[cfg(windows)]
            crate::ui::platform::win32::keep_loaded();
            // A dialog on the editor's own thread would freeze the host's windows.
            std::thread::spawn(move || {
                let path = match source {
                    PathSource::Dialog => kind.ask(DialogOwner::of(&context)),
                    PathSource::Typed(path) => Some(path),
                };
                let mut report = |share: f64| {
                    *progress.lock() = Some(share);
                    context.request_repaint();
                };
                _ = sender.send(path.map(|path| Loaded { result: load(&path, &mut report).map_err(Into::into), path }));
                context.request_repaint();
            });
        }
        if let Some(error) = &self.error {
            ui.colored_label(theme::ERROR, error.to_string());
        }
    }

    /// Returns something in the frame in which the user asks for a file.
    fn controls(&mut self, ui: &mut Ui, kind: &FileKind) -> Option<PathSource> {
        let verb = if kind.is_new { "Export" } else { "Load" };
        let button = ui.add_enabled(self.loading.is_none(), Button::new(format!("{verb} {}…", kind.noun)));
        if let Some(share) = self.progress.lock().filter(|_| self.loading.is_some()) {
            ui.add(ProgressBar::new(share as f32).show_percentage());
            return None;
        }
        let edit = TextEdit::singleline(&mut self.path).hint_text("or type its path").desired_width(f32::INFINITY);
        let field = ui.add(edit.margin(theme::FIELD_MARGIN));
        field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, format!("Path of the {}", kind.noun)));
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            // Windows puts quotes round a path when it copies one.
            return Some(PathSource::Typed(self.path.trim().trim_matches('"').into()));
        }
        button.clicked().then_some(PathSource::Dialog)
    }

    /// Returns what has been loaded since the last call. If loading failed, the field shows the error instead.
    pub fn take(&mut self) -> Option<T> {
        let received = self.loading.as_ref()?.try_recv();
        self.loading.take_if(|_| !matches!(received, Err(TryRecvError::Empty)));
        let Loaded { path, result } = received.ok()??;
        self.path = path.display().to_string();
        self.error = None;
        result.map_err(|error| self.set_error(error)).ok()
    }

    /// Whether the last path was typed, and not chosen in a dialog.
    pub fn was_typed(&self) -> bool {
        self.was_typed
    }

    /// Shows an error under the field, until the next file is loaded.
    pub fn set_error(&mut self, error: impl Into<LoadError>) {
        self.error = Some(error.into());
    }
}
