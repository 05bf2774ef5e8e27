//! Creating, listing and deleting corpora.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

use super::slot::Slot;
use super::snapshot::Snapshot;
use super::{Error, Grant, Result, Service};
use crate::detect::Corpus;
use crate::store::{CorpusInfo, Page};

const MAX_NAME_LEN: usize = 100;

#[derive(Serialize, JsonSchema)]
pub struct CorpusList {
    pub total: usize,
    /// By name.
    pub corpora: Vec<CorpusInfo>,
}

pub(super) fn check_name(noun: &str, name: &str) -> Result<()> {
    let allowed = |character: char| character.is_ascii_alphanumeric() || "._-".contains(character);
    if name.len() <= MAX_NAME_LEN
        && name.starts_with(char::is_alphanumeric)
        && name.chars().all(allowed)
    {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "a {noun} name has 1 to {MAX_NAME_LEN} ASCII letters, digits, `.`, `_` or `-`, \
         and starts with a letter or digit"
    )))
}

impl Service {
    pub async fn create_corpus(self: &Arc<Self>, name: &str) -> Result<CorpusInfo> {
        check_name("corpus", name)?;
        let name = name.to_owned();
        self.detached(async move |service| {
            let id = service.store.create_corpus(&name).await?;
            let id = id.ok_or_else(|| {
                Error::Conflict(format!(
                    "the corpus {name:?} exists already: choose another name"
                ))
            })?;
            let slot = Slot::new(id, name.clone());
            let empty = Snapshot::new(Corpus::default(), Vec::new(), service.budget.nothing());
            slot.install(empty, &slot.take_turn().await?);
            let created = service.corpus_in(&slot).await;
            service.slots.write().insert(name, slot);
            created
        })
        .await
    }

    pub fn has_corpus(&self, name: &str) -> bool {
        self.slot(name).is_ok()
    }

    pub async fn corpus(&self, name: &str) -> Result<CorpusInfo> {
        self.corpus_in(&*self.slot(name)?).await
    }

    pub(super) async fn corpus_in(&self, slot: &Slot) -> Result<CorpusInfo> {
        let corpus = self.store.corpus(slot.id).await?;
        corpus.ok_or_else(|| Error::no_corpus(&slot.name))
    }

    /// Those that `grant` is for.
    pub async fn corpora(&self, grant: &Grant, page: Page) -> Result<CorpusList> {
        let mut corpora = self.store.corpora().await?;
        corpora.retain(|corpus| grant.covers(&corpus.name));
        Ok(CorpusList {
            total: corpora.len(),
            corpora: page.of(&corpora).to_vec(),
        })
    }

    pub async fn delete_corpus(self: &Arc<Self>, name: &str) -> Result<()> {
        let slot = self.slot(name)?;
        self.detached(async move |service| {
            let mut turn = slot.take_turn().await?;
            for report in service.store.delete_corpus(slot.id).await? {
                service.forget_report(report);
            }
            turn.deleted = true;
            service.slots.write().retain(|_, other| other.id != slot.id);
            // Freeing a large index takes too long for an async thread.
            Ok(tokio::task::spawn_blocking(move || slot.unload(&turn)).await?)
        })
        .await
    }
}
