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
            // A server that shares its catalogue loads only the corpora that it is asked about.
            if !service.store.is_shared() {
                let empty =
                    Snapshot::new(Corpus::default(), 0, Vec::new(), service.budget.nothing());
                slot.install(empty, &slot.take_turn().await?);
                service.slots.write().insert(name, slot.clone());
            }
            service.corpus_in(&slot).await
        })
        .await
    }

    pub async fn has_corpus(&self, name: &str) -> bool {
        self.slot(name).await.is_ok()
    }

    pub async fn corpus(&self, name: &str) -> Result<CorpusInfo> {
        self.corpus_in(&*self.slot(name).await?).await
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
        let slot = self.slot(name).await?;
        self.detached(async move |service| {
            let mut turn = slot.take_turn().await?;
            let existed = service.store.delete_corpus(slot.id).await?;
            turn.deleted = true;
            service.forget_slot(&slot);
            service.forget_results();
            if !existed {
                return Err(Error::no_corpus(&slot.name));
            }
            Ok(())
        })
        .await
    }
}
