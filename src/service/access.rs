//! Access tokens, and what they allow.

use super::corpora::check_name;
use super::{Error, Result, Service};
use crate::intake::content_hash;
use crate::store::{ReportId, Right, Scope, Store};

/// What the sender of a request may do.
#[derive(Clone, Debug)]
pub struct Grant {
    pub right: Right,
    corpora: Scope,
}

impl Grant {
    pub const ALL: Self = Self {
        right: Right::Admin,
        corpora: Scope(Vec::new()),
    };

    pub fn covers(&self, corpus: &str) -> bool {
        self.corpora.0.is_empty() || self.corpora.0.iter().any(|name| name == corpus)
    }

    pub fn require(&self, right: Right) -> Result<()> {
        let refusal = || {
            Error::Forbidden(format!(
                "this needs a token with the right `{right}`, and this one has `{}`",
                self.right
            ))
        };
        (self.right >= right).then_some(()).ok_or_else(refusal)
    }

    pub fn require_corpus(&self, corpus: &str) -> Result<()> {
        self.covers(corpus)
            .then_some(())
            .ok_or_else(|| Error::Forbidden(format!("this token is not for the corpus {corpus:?}")))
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
    corpora
        .iter()
        .try_for_each(|corpus| check_name("corpus", corpus))?;
    let mut random = [0; 32];
    getrandom::fill(&mut random)
        .map_err(|error| Error::Internal(format!("the system gave no random bytes: {error}")))?;
    let secret = format!("ch_{}", hex::encode(random));
    match store
        .create_token(
            name,
            &content_hash(secret.as_bytes()),
            right,
            &Scope(corpora),
        )
        .await?
    {
        true => Ok(secret),
        false => Err(Error::Conflict(format!(
            "the token {name:?} exists already: revoke it, or choose another name"
        ))),
    }
}

impl Service {
    /// Read from the catalogue each time, so that a token made or revoked from the command line counts at once.
    pub async fn grant(&self, secret: &str) -> Result<Option<Grant>> {
        Ok(self
            .store
            .token(&content_hash(secret.as_bytes()))
            .await?
            .map(|token| Grant {
                right: token.right,
                corpora: token.corpora,
            }))
    }

    pub async fn has_tokens(&self) -> Result<bool> {
        Ok(self.store.has_tokens().await?)
    }

    /// The secret of a new admin token, if there was no token at all.
    pub async fn ensure_token(&self) -> Result<Option<String>> {
        match self.has_tokens().await? {
            true => Ok(None),
            false => create_token(&self.store, "admin", Right::Admin, Vec::new())
                .await
                .map(Some),
        }
    }

    /// A report quotes its prior classes too, so it needs a token for all of them.
    pub async fn require_report(&self, grant: &Grant, id: ReportId) -> Result<()> {
        match grant.corpora.0.is_empty()
            || self
                .store
                .report_corpora(id)
                .await?
                .iter()
                .all(|corpus| grant.covers(corpus))
        {
            true => Ok(()),
            false => Err(Error::Forbidden(format!(
                "this token is not for every corpus that report {id} draws on"
            ))),
        }
    }
}
