use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use ureq::http::{Method, StatusCode};

use super::client::{Client, ServerFlags, is_status, route};
use super::config::ConfigFlag;
use super::flags::IntakeFlags;
use super::input::FileFlags;
use super::output::{Output, PlainFormat, progress, warn};
use crate::intake::{self, RawFile, Refusal, Skipped, content_hash};
use crate::report;
use crate::service::UploadResult;

/// Files are sent in archives of about this size.
const BATCH_BYTES: usize = 8 << 20;

/// Make a corpus equal to a folder, sending only what changed
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound push . --server http://127.0.0.1:7878 --corpus my-project")]
pub struct Push {
    /// The folder; paths in the corpus are relative to it
    #[arg(default_value = ".")]
    path: PathBuf,
    /// The corpus, which is created if it is missing
    #[arg(long, value_name = "NAME")]
    corpus: String,
    /// Push a folder without code, and so delete every file of the corpus
    #[arg(long)]
    allow_empty: bool,
    #[command(flatten)]
    config: ConfigFlag,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    server: ServerFlags,
    #[command(flatten)]
    intake: IntakeFlags,
}

#[derive(Default, Serialize)]
struct Summary {
    stored: usize,
    unchanged: usize,
    deleted: usize,
    skipped: Vec<Skipped>,
}

impl Push {
    pub fn run(mut self) -> Result<()> {
        let metadata = self
            .path
            .metadata()
            .with_context(|| format!("cannot read {}", self.path.display()))?;
        ensure!(metadata.is_dir(), "{} is not a folder", self.path.display());
        self.config.apply(&self.path, &mut self.files)?;
        let summary = self.push(&self.server.connect()?)?;
        match self.format {
            PlainFormat::Json => self.output.write(|out| report::write_json(out, &summary)),
            PlainFormat::Text => self.output.write_styled(|out| {
                let Summary {
                    stored,
                    unchanged,
                    deleted,
                    skipped,
                } = &summary;
                writeln!(
                    out,
                    "{}: {stored} stored, {unchanged} unchanged, {deleted} deleted",
                    self.corpus
                )?;
                report::terminal::write_skipped(out, skipped)
            }),
        }
    }

    fn push(&self, client: &Client) -> Result<Summary> {
        let inventory = intake::list(
            std::slice::from_ref(&self.path),
            &self.path,
            &self.files.filter()?,
        )?;
        let stored = self.stored_hashes(client)?;
        let mut summary = Summary {
            skipped: inventory.skipped,
            ..Summary::default()
        };
        let (mut present, mut batch, mut batch_bytes) = (BTreeSet::new(), Vec::new(), 0);
        for entry in
            progress("Pushing", inventory.entries.len()).wrap_iter(inventory.entries.iter())
        {
            let file =
                entry.read(&self.intake.intake()).and_then(|file| {
                    match intake::relative_path(&file.path) {
                        Ok(path) => Ok(RawFile { path, ..file }),
                        Err(error) => Err(Skipped::new(file.path, error)),
                    }
                });
            let Ok(file) = file.map_err(|skip| summary.skipped.push(skip)) else {
                continue;
            };
            present.insert(file.path.clone());
            if stored.get(&file.path) == Some(&content_hash(&file.bytes)) {
                summary.unchanged += 1;
                continue;
            }
            if let Err(refusal) = self.intake.intake().source(&file.path, &file.bytes) {
                summary.skipped.push(Skipped::new(file.path, refusal));
                continue;
            }
            batch_bytes += file.bytes.len();
            batch.push(file);
            if batch_bytes >= BATCH_BYTES {
                self.upload(client, &std::mem::take(&mut batch), &mut summary)?;
                batch_bytes = 0;
            }
        }
        self.upload(client, &batch, &mut summary)?;

        // The old version of a file that the server now skips is out of date too.
        present.retain(|path| {
            !stored.contains_key(path) || summary.skipped.iter().all(|skip| skip.path != *path)
        });
        ensure!(
            summary.stored + summary.unchanged > 0 || stored.is_empty() || self.allow_empty,
            "no source file was found, so all files of {} would be deleted: check the path, --include and --exclude, or \
             give --allow-empty",
            self.corpus
        );
        for path in stored.keys().filter(|path| !present.contains(*path)) {
            match client.send(
                Method::DELETE,
                &route(&self.corpus, &format!("/files/{path}")),
                &[],
            ) {
                Err(error) if !is_status(&error, StatusCode::NOT_FOUND) => return Err(error),
                _ => summary.deleted += 1,
            }
        }
        summary.skipped.sort();
        Ok(summary)
    }

    fn stored_hashes(&self, client: &Client) -> Result<BTreeMap<String, String>> {
        match client.files(&self.corpus) {
            Err(error) if is_status(&error, StatusCode::NOT_FOUND) => {
                match client.post::<serde_json::Value>(
                    "/corpora",
                    &serde_json::json!({ "name": self.corpus }),
                ) {
                    Err(error) if !is_status(&error, StatusCode::CONFLICT) => Err(error),
                    _ => Ok(BTreeMap::new()),
                }
            }
            files => Ok(files?
                .into_iter()
                .map(|file| (file.path, file.sha256))
                .collect()),
        }
    }

    /// Halves a batch for as long as the server, or a proxy before it, finds it too large.
    fn upload(&self, client: &Client, files: &[RawFile], summary: &mut Summary) -> Result<()> {
        if files.is_empty() {
            return Ok(());
        }
        match client.json::<UploadResult>(
            Method::POST,
            &route(&self.corpus, "/uploads"),
            &tar(files)?,
        ) {
            Ok(result) => {
                summary.stored += result.stored;
                if result
                    .skipped
                    .iter()
                    .any(|skip| skip.reason == Refusal::UnknownLanguage.to_string())
                {
                    warn(format_args!(
                        "warning: the server stores other text only if it too runs with --generic"
                    ));
                }
                summary.skipped.extend(result.skipped);
                Ok(())
            }
            Err(error) if is_status(&error, StatusCode::PAYLOAD_TOO_LARGE) && files.len() > 1 => {
                files
                    .chunks(files.len().div_ceil(2))
                    .try_for_each(|half| self.upload(client, half, summary))
            }
            Err(error) => {
                Err(error.context(format!("cannot upload the files from {} on", files[0].path)))
            }
        }
    }
}

fn tar(files: &[RawFile]) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for file in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(file.bytes.len() as u64);
        archive.append_data(&mut header, &file.path, &file.bytes[..])?;
    }
    Ok(archive.into_inner()?)
}
