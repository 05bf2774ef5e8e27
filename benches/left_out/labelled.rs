//! Reads labelled classes: `SET/TASK/submissions/NAME/…` beside `SET/TASK/labels.csv`, whose columns
//! `a`, `b` and `label` say of two submissions whether one is a copy. `peers.csv` has a row for a
//! set, with its name and then the average precision of each peer. A set without a row has a say in
//! choosing constants, but no part in the lead.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use clonehound::detect::compare::{Class, Constants, Measures, Overlap};
use clonehound::intake::{self, Document, Filter, Loader, Outlined, Submission};
use clonehound::lang::Mode;
use serde::Deserialize;

pub struct Set {
    pub name: String,
    pub best_peer: Option<f64>,
    tasks: Vec<Task>,
}

struct Task {
    submissions: Vec<(String, Vec<Arc<Document>>)>,
    pairs: Vec<(usize, usize)>,
    is_copy: Vec<bool>,
}

#[derive(Deserialize)]
struct Label {
    a: String,
    b: String,
    label: u8,
}

pub fn read_sets(folder: &Path, loader: &Loader) -> Result<Vec<Set>> {
    let peers = folder.join("peers.csv");
    let mut peers = csv::Reader::from_path(&peers).with_context(|| format!("in {peers:?}"))?;
    let peers: HashMap<String, Vec<f64>> = peers.deserialize().collect::<Result<_, _>>()?;
    let mut sets = Vec::new();
    for set in subfolders(folder)? {
        let name = name_of(&set);
        let mut tasks = Vec::new();
        for task in subfolders(&set)? {
            tasks.push(Task::read(&task, loader)?);
        }
        let results = peers.get(&name).into_iter().flatten().copied();
        sets.push(Set {
            best_peer: results.reduce(f64::max),
            name,
            tasks,
        });
    }
    Ok(sets)
}

fn name_of(folder: &Path) -> String {
    folder
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// In order.
fn subfolders(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder
        .read_dir()
        .with_context(|| format!("in {folder:?}"))?;
    let mut paths = (entries.map(|entry| Ok(entry?.path()))).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.is_dir());
    paths.sort();
    Ok(paths)
}

impl Set {
    /// For each labelled pair of all its tasks.
    pub fn is_copy(&self) -> Vec<bool> {
        let labels = self.tasks.iter().flat_map(|task| &task.is_copy);
        labels.copied().collect()
    }

    /// In the same order. `None` stands for two identical submissions.
    pub fn measure(&self, constants: Constants) -> Result<Vec<Option<Measures<Overlap>>>> {
        let mut measured = Vec::new();
        for task in &self.tasks {
            let mut class = Class::with_constants(Outlined::default(), constants);
            let prepare = class.preparer();
            for (name, documents) in &task.submissions {
                class.add(prepare(Submission {
                    name: name.clone(),
                    author: name.clone(),
                    is_prior: false,
                    documents: documents.clone(),
                    skipped: Vec::new(),
                }))?;
            }
            measured.extend(class.measure(&task.pairs));
        }
        Ok(measured)
    }
}

impl Task {
    fn read(folder: &Path, loader: &Loader) -> Result<Self> {
        let mut submissions = Vec::new();
        for path in subfolders(&folder.join("submissions"))? {
            let mut documents = Vec::new();
            for entry in
                intake::list(std::slice::from_ref(&path), &path, &Filter::default())?.entries
            {
                let file =
                    (entry.read(&loader.intake)).map_err(|skip| anyhow::anyhow!("{skip:?}"))?;
                documents.push(Arc::new(loader.load_as(Mode::Outline, &file)?));
            }
            submissions.push((name_of(&path), documents));
        }
        let position = |name: &str| {
            let found = submissions.iter().position(|(own, _)| own == name);
            found.with_context(|| format!("{folder:?} has a label for {name}, but no submission"))
        };
        let (mut pairs, mut is_copy) = (Vec::new(), Vec::new());
        for row in csv::Reader::from_path(folder.join("labels.csv"))?.deserialize() {
            let Label { a, b, label } = row?;
            pairs.push((position(&a)?, position(&b)?));
            is_copy.push(label == 1);
        }
        Ok(Self {
            submissions,
            pairs,
            is_copy,
        })
    }
}
