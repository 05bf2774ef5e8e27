//! The names in a Gradescope export, which stand in a file of their own.
//!
//! ```yaml
//! submission_101:
//!   :submitters:
//!   - :name: Ada Lee
//! ```

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};

use crate::intake::{RawFile, decode};

/// From the name of a folder to its submitters, joined by commas.
pub type Names = BTreeMap<String, String>;

/// A collection that has begun and not yet ended.
enum Open {
    Sequence,
    /// A mapping whose next item is a key.
    AtKey,
    /// A mapping whose next item is the value of this key.
    AtValue(String),
}

/// Reads events and builds no tree, so that aliases cannot multiply the input.
#[derive(Default)]
struct Reader {
    /// The outermost first.
    open: Vec<Open>,
    submitters: BTreeMap<String, Vec<String>>,
}

impl Reader {
    /// Reads up to the end, or to the first error.
    fn read(&mut self, yaml: &str) {
        self.open.clear();
        let mut parser = Parser::new_from_str(yaml);
        while let Ok((event, _)) = parser.next_token() {
            match event {
                Event::StreamEnd => break,
                Event::MappingStart(..) => self.open.push(Open::AtKey),
                Event::SequenceStart(..) => self.open.push(Open::Sequence),
                Event::MappingEnd | Event::SequenceEnd => {
                    self.open.pop();
                    self.end_value();
                }
                Event::Scalar(text, ..) => self.read_scalar(text),
                _ => self.end_value(),
            }
        }
    }

    fn read_scalar(&mut self, text: String) {
        use Open::{AtKey, AtValue, Sequence};
        if let Some(mapping @ AtKey) = self.open.last_mut() {
            *mapping = AtValue(text);
            return;
        }
        if let [AtValue(folder), AtValue(list), Sequence, AtValue(key)] = &self.open[..]
            && list == ":submitters"
            && key == ":name"
        {
            self.submitters
                .entry(folder.clone())
                .or_default()
                .push(text);
        }
        self.end_value();
    }

    fn end_value(&mut self) {
        if let Some(mapping @ Open::AtValue(_)) = self.open.last_mut() {
            *mapping = Open::AtKey;
        }
    }
}

/// Where a manifest is damaged, the folders keep their own names.
pub fn names(manifests: &[RawFile]) -> Names {
    let mut reader = Reader::default();
    for manifest in manifests {
        if let Ok(yaml) = decode(&manifest.bytes) {
            reader.read(&yaml);
        }
    }
    let folders = reader.submitters.into_iter();
    folders
        .map(|(folder, submitters)| (folder, submitters.join(", ")))
        .collect()
}
