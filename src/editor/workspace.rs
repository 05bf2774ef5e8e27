//! The source files on the disk at one moment.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Result, Settings};
use crate::detect::clones::Shaped;
use crate::intake::{self, Entry, LoadError, Skipped, Stamp};

pub struct Workspace {
    pub settings: Settings,
    /// By their names in results.
    files: BTreeMap<String, File>,
    names: HashMap<PathBuf, String>,
    /// Such as the folders that could not be entered.
    unlisted: Vec<Skipped>,
}

#[derive(Clone)]
struct File {
    entry: Entry,
    /// From before it was read.
    stamp: Option<Stamp>,
    content: std::result::Result<Arc<Shaped>, Skipped>,
}

/// So many of the files that need reading have been read.
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

impl Workspace {
    /// Takes over what has not changed since `earlier`. The files `unsaved` are not on the disk
    /// yet, and only get their names.
    pub fn read(
        settings: Settings,
        earlier: Option<&Self>,
        unsaved: &[PathBuf],
        progress: impl Fn(Progress) + Sync,
    ) -> Result<Self> {
        let Settings { filter, intake, .. } = &settings;
        let inventory = intake::list_with(&settings.folders, Path::new("."), filter, unsaved)?;
        let earlier = earlier.filter(|earlier| earlier.settings.intake.read_as == intake.read_as);
        let known = |entry: &Entry| earlier?.files.get(&entry.path);

        let listed = inventory.entries.into_par_iter();
        let stamped: Vec<_> = listed
            .filter(|entry| intake.may_be_code(&entry.path))
            .map(|entry| (entry.stamp(), entry))
            .collect();
        let mut files = Vec::new();
        let mut stale = Vec::new();
        for (stamp, entry) in stamped {
            match known(&entry) {
                Some(file) if stamp.is_some() && file.stamp == stamp => files.push(file.clone()),
                _ => stale.push((stamp, entry)),
            }
        }
        files.extend(load(&settings, stale, earlier.is_none(), progress)?);

        let name = |file: &File| (file.entry.on_disk.clone(), file.entry.path.clone());
        let by_name = |file: File| (file.entry.path.clone(), file);
        Ok(Self {
            settings,
            names: files.iter().map(name).collect(),
            files: files.into_iter().map(by_name).collect(),
            unlisted: inventory.skipped,
        })
    }

    /// `None` for a file that is outside, excluded or no code.
    pub fn name_of(&self, on_disk: &Path) -> Option<&str> {
        self.names.get(on_disk).map(String::as_str)
    }

    pub fn entry(&self, name: &str) -> Option<&Entry> {
        Some(&self.files.get(name)?.entry)
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.files.values().map(|file| &file.entry)
    }

    pub fn content(&self, name: &str) -> Option<&Arc<Shaped>> {
        self.files.get(name)?.content.as_ref().ok()
    }

    /// In the order of their names.
    pub fn contents(&self) -> impl Iterator<Item = &Arc<Shaped>> {
        self.files.values().flat_map(|file| &file.content)
    }

    /// The files and folders that may hold code, but could not be read.
    pub fn unread(&self) -> impl Iterator<Item = &Skipped> {
        let skips = self.files.values();
        let skips = skips.filter_map(|file| file.content.as_ref().err());
        skips.chain(&self.unlisted).filter(|skip| skip.is_loss())
    }
}

/// Two are equal if they give the same findings.
impl PartialEq for Workspace {
    fn eq(&self, other: &Self) -> bool {
        let has_same = |name: &String| self.content(name) == other.content(name);
        self.settings.written == other.settings.written
            && self.files.keys().eq(other.files.keys())
            && self.files.keys().all(has_same)
    }
}

fn load(
    settings: &Settings,
    stale: Vec<(Option<Stamp>, Entry)>,
    uses_cache: bool,
    progress: impl Fn(Progress) + Sync,
) -> Result<Vec<File>> {
    let (stamps, entries): (Vec<_>, Vec<_>) = stale.into_iter().unzip();
    let mut loader = settings.loader()?;
    if uses_cache {
        loader.cache_in(settings.cache.clone());
    }
    let count = AtomicUsize::new(0);
    let tick = || {
        progress(Progress {
            done: count.fetch_add(1, Ordering::Relaxed) + 1,
            total: entries.len(),
        });
    };
    let loaded = loader.load_entries(&entries, tick);
    let files = (entries, stamps, loaded.map_err(LoadError::from)?).into_par_iter();
    let files = files.map(|(entry, stamp, loaded)| File {
        entry,
        stamp,
        content: loaded.map(|document| Arc::new(Shaped::new(Arc::new(document)))),
    });
    Ok(files.collect())
}
