//! Dolos and Dodona: an `info.csv` names each file and its author, by id or else by name.
//!
//! ```csv
//! filename,full_name,id,submission_id
//! week1/a.py,Ada Lee,101,5005
//! ```

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use crate::intake::class::owner::{Clue, Owner};
use crate::intake::manifest::InfoTable;
use crate::intake::path::file_name;
use crate::intake::sheet::folded;
use crate::intake::{RawFile, relative_path};

/// The owners, by the path of what they handed in.
#[derive(Default)]
pub struct Info(BTreeMap<String, Owner>);

impl Info {
    pub fn read(manifests: &[RawFile]) -> Self {
        let mut info = Self::default();
        // Where two name one file, the outer one comes last and holds.
        let mut manifests: Vec<&RawFile> = manifests.iter().collect();
        manifests.sort_by_key(|manifest| std::cmp::Reverse(manifest.path.len()));
        for manifest in manifests {
            if let Some(table) = InfoTable::read(manifest) {
                let folder = manifest.path.strip_suffix(file_name(&manifest.path));
                info.add(folder.unwrap_or_default(), &table);
            }
        }
        info
    }

    fn add(&mut self, folder: &str, table: &InfoTable) {
        let (name, account) = (table.name, table.account);
        for row in &table.rows {
            let cell = |column: Option<usize>| column.map_or("", |column| row.cell(column));
            let Ok(path) = relative_path(row.cell(table.file)) else {
                continue;
            };
            let clues = match (cell(account), cell(name)) {
                ("", "") => Vec::new(),
                ("", name) => vec![Clue::Guess(folded(name))],
                (id, name) => vec![
                    Clue::Local(folded(id)),
                    Clue::Account(folded(&format!("dolos {id} {name}"))),
                ],
            };
            let shown = [cell(name), cell(account)];
            let shown = shown.into_iter().find(|text| !text.is_empty());
            let owner = Owner {
                key: format!("{folder}{path}"),
                name: shown.unwrap_or(&path).into(),
                detail: path,
                clues,
            };
            self.0.insert(owner.key.nfc().collect(), owner);
        }
    }

    /// The listed file, archive or folder that is `path` or holds it.
    pub fn place<'a>(&self, path: &'a str) -> Option<&'a str> {
        let folders = path.rmatch_indices('/').map(|(at, _)| &path[..at]);
        std::iter::once(path)
            .chain(folders)
            .find(|place| self.0.contains_key(&String::from_iter(place.nfc())))
    }

    pub fn owner(&self, place: &str) -> Option<Owner> {
        self.0.get(&String::from_iter(place.nfc())).cloned()
    }
}
