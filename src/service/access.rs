//! Access tokens, and what they allow.

use super::corpora::check_name;
use super::{Error, Result, Service};
use crate::intake::content_hash;
use crate::store::{ReportId, Right, Scope, Store};

const SECRET_BYTES: usize = 32;

/// What the sender of a request may do.
#[derive(Clone, Debug)]
pub struct Grant {
    pub right: Right,
    pub(super) corpora: Scope,
}

impl Grant {
    pub const ALL: Self = Self {
        right: Right::Admin,
        corpora: Scope(Vec::new()),
    };

    pub fn covers(&self, corpus: &str) -> bool {
        self.corpora.covers(corpus)
    }

    pub fn require(&self, right: Right) -> Result<()> {
        if self.right >= right {
            return Ok(());
        }
        Err(Error::Forbidden(format!(
            "this needs a token with the right `{right}`, and this one has `{}`",
            self.right
        )))
    }

    pub fn require_corpus(&self, corpus: &str) -> Result<()> {
        if self.covers(corpus) {
            return Ok(());
        }
        Err(Error::Forbidden(format!(
            "this token is not for the corpus {corpus:?}"
        )))
    }
}

/// Returns the secret, of which only a hash is kept.
pub async fn create_token(
    store: &Store,
    name: &str,
    right: Right,
    corpora: Vec<String>,
) -> Result<String> {
    check_name("token", name)?;
    for corpus in &corpora {
        check_name("corpus", corpus)?;
    }
    let mut random = [0; SECRET_BYTES];
    getrandom::fill(&mut random)
        .map_err(|error| Error::Internal(format!("the system gave no random bytes: {error}")))?;
    let secret = format!("ch_{}", hex::encode(random));
    let hash = content_hash(secret.as_bytes());
    let created = store
        .create_token(name, &hash, right, &Scope(corpora))
        .await?;
    if !created {
        return Err(Error::Conflict(format!(
            "the token {name:?} exists already: revoke it, or choose another name"
        )));
    }
    Ok(secret)
}

impl Service {
    /// What a secret allows. It is read from the catalogue each time, so that a token made or
    /// revoked from the command line counts at once.
    pub async fn grant(&self, secret: &str) -> Result<Option<Grant>> {
        let token = self.store.token(&content_hash(secret.as_bytes())).await?;
        Ok(token.map(|token| Grant {
            right: token.right,
            corpora: token.corpora,
        }))
    }

    pub async fn has_tokens(&self) -> Result<bool> {
        Ok(self.store.has_tokens().await?)
    }

    /// The secret of a new admin token, if there was no token at all.
    pub async fn ensure_token(&self) -> Result<Option<String>> {
        if self.has_tokens().await? {
            return Ok(None);
        }
        match create_token(&self.store, "admin", Right::Admin, Vec::new()).await {
            // Another server that starts at the same time has made it.
            Err(Error::Conflict(_)) => Ok(None),
            created => created.map(Some),
        }
    }

    /// A report quotes its prior classes too, so it needs a token for all of them, deleted or not.
    pub async fn require_report(&self, grant: &Grant, id: ReportId) -> Result<()> {
        if grant.corpora.is_all() {
            return Ok(());
        }
        let corpora = self.store.report_sources(id).await?;
        // Another request may be about to make a report of that number.
        if corpora.is_empty() {
            return Err(Error::no_report(id));
        }
        if corpora.iter().all(|corpus| grant.covers(corpus)) {
            return Ok(());
        }
        Err(Error::Forbidden(format!(
            "this token is not for every corpus that report {id} draws on"
        )))
    }
}
