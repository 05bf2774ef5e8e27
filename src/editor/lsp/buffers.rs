//! The texts that the editor has open, and which of them wait to be judged.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::Uri;

use super::survey::{Open, Survey};
use crate::detect::clones::Shaped;
use crate::editor::draft::Draft;
use crate::editor::workspace::Workspace;
use crate::intake::{Loader, RawFile};

/// Parsing a longer text takes a good part of the time between two keystrokes.
const MAX_QUICKLY_PARSED_BYTES: usize = 30_000;

pub struct Buffer {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    content: Content,
    /// The higher, the later it was edited.
    edited_at: u64,
    /// Whether anything has changed, here or elsewhere, since it was judged.
    is_waiting: bool,
    /// Whether it was edited since it was opened or saved.
    is_typed: bool,
}

enum Content {
    Unread,
    NoCode,
    Code(Arc<Shaped>),
}

/// By where their files lie.
#[derive(Default)]
pub struct Buffers {
    open: BTreeMap<PathBuf, Buffer>,
    edits: u64,
}

impl Buffers {
    pub fn get(&self, on_disk: &Path) -> Option<&Buffer> {
        self.open.get(on_disk)
    }

    pub fn files(&self) -> Open {
        self.open.keys().cloned().collect()
    }

    /// Opens a buffer, or replaces its text.
    pub fn set(&mut self, on_disk: PathBuf, uri: Uri, version: i32, text: String) {
        self.edits += 1;
        let buffer = Buffer {
            uri,
            version,
            text,
            content: Content::Unread,
            edited_at: self.edits,
            is_waiting: true,
            is_typed: self.open.contains_key(&on_disk),
        };
        self.open.insert(on_disk, buffer);
        self.judge_all_again();
    }

    /// A saved text is read exactly as `check` reads it.
    pub fn mark_saved(&mut self, on_disk: &Path) {
        if let Some(buffer) = self.open.get_mut(on_disk) {
            buffer.is_typed = false;
            buffer.content = Content::Unread;
        }
        self.judge_all_again();
    }

    pub fn close(&mut self, on_disk: &Path) {
        self.open.remove(on_disk);
        self.judge_all_again();
    }

    pub fn judge_all_again(&mut self) {
        for buffer in self.open.values_mut() {
            buffer.is_waiting = true;
        }
    }

    /// For when the settings have changed.
    pub fn read_all_again(&mut self) {
        for buffer in self.open.values_mut() {
            buffer.content = Content::Unread;
        }
    }

    /// The waiting file that was edited last, among those that the survey knows.
    pub fn next_waiting(&self, survey: &Survey) -> Option<PathBuf> {
        let all = self.open.iter();
        let waiting = all.filter(|(file, buffer)| buffer.is_waiting && survey.open.contains(*file));
        let (file, _) = waiting.max_by_key(|(_, buffer)| buffer.edited_at)?;
        Some(file.clone())
    }

    /// Returns whether it was waiting.
    pub fn stop_waiting(&mut self, on_disk: &Path) -> bool {
        let buffer = self.open.get_mut(on_disk);
        buffer.is_some_and(|buffer| std::mem::take(&mut buffer.is_waiting))
    }

    /// Tokenizes the texts that have changed.
    pub fn read(&mut self, workspace: &Workspace, loader: &Loader) {
        for (on_disk, buffer) in &mut self.open {
            if let (Content::Unread, Some(name)) = (&buffer.content, workspace.name_of(on_disk)) {
                let file = RawFile {
                    path: name.into(),
                    bytes: buffer.text.clone().into(),
                };
                let is_urgent = buffer.is_typed && buffer.text.len() > MAX_QUICKLY_PARSED_BYTES;
                let quick = is_urgent.then(|| loader.load_finished_lines(&file));
                buffer.content = match quick.flatten().map_or_else(|| loader.load(&file), Ok) {
                    Ok(document) => Content::Code(Arc::new(Shaped::new(Arc::new(document)))),
                    Err(_) => Content::NoCode,
                };
            }
        }
    }

    /// The project with these texts, as they were last [read](Self::read).
    pub fn draft<'a>(&'a self, survey: &'a Survey) -> Draft<'a> {
        let mut unsaved = BTreeMap::new();
        for (on_disk, buffer) in &self.open {
            let content = match &buffer.content {
                Content::Code(content) => Some(content),
                Content::Unread | Content::NoCode => None,
            };
            let name = survey.workspace.name_of(on_disk);
            unsaved.extend(name.map(|name| (name, content)));
        }
        Draft {
            workspace: &survey.workspace,
            base: &survey.base,
            unsaved,
        }
    }
}
