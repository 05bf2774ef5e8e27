use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::slot::Slot;
use super::{Error, Result, Service};
use crate::store::{CorpusInfo, Page};

const MAX_NAME_LEN: usize = 100;

#[derive(Serialize, ToSchema)]
pub struct CorpusList {
    pub total: usize,
    /// By name.
    pub corpora: Vec<CorpusInfo>,
}

fn check_name(name: &str) -> Result<()> {
    let allowed = |character: char| character.is_ascii_alphanumeric() || "._-".contains(character);
    if name.len() <= MAX_NAME_LEN && name.starts_with(char::is_alphanumeric) && name.chars().all(allowed) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "a corpus name has 1 to {MAX_NAME_LEN} ASCII letters, digits, `.`, `_` or `-`, and starts with a letter or digit"
    )))
}

impl Service {
    pub async fn create_corpus(self: &Arc<Self>, name: &str) -> Result<CorpusInfo> {
        check_name(name)?;
        let name = name.to_owned();
        self.detached(async move |service| {
            let id = service.store.create_corpus(&name).await?;
            let id =
                id.ok_or_else(|| Error::Conflict(format!("the corpus {name:?} exists already: choose another name")))?;
            service.slots.write().insert(name.clone(), Slot::new(id, name.clone()));
            service.corpus(&name).await
        })
        .await
    }

    pub async fn corpus(&self, name: &str) -> Result<CorpusInfo> {
        self.store.corpus(self.slot(name)?.id).await?.ok_or_else(|| Error::no_corpus(name))
    }

    pub async fn corpora(&self, page: Page) -> Result<CorpusList> {
        let corpora = self.store.corpora(page).await?;
        Ok(CorpusList { total: self.slots.read().len(), corpora })
    }

    pub async fn delete_corpus(self: &Arc<Self>, name: &str) -> Result<()> {
        let slot = self.slot(name)?;
        self.detached(async move |service| {
            let mut turn = slot.take_turn().await?;
            let (_, reports) = service.store.reports(slot.id, Page::ALL).await?;
            service.store.delete_corpus(slot.id).await?;
            reports.iter().for_each(|report| service.forget_report(report.id));
            turn.deleted = true;
            service.slots.write().retain(|_, other| other.id != slot.id);
            Ok(())
        })
        .await
    }
}
