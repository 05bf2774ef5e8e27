//! The queue of reports. Any server may take the next, and each report gets exactly one result.
//!
//! A server *claims* a report, which gives it a *lease* of some seconds, and renews that while it
//! works. If it dies, the lease *lapses*, and another claims the report. Claims are numbered, and
//! only the latest may renew or end it. So a server that merely seemed dead changes nothing.
//!
//! ```text
//! queued ── claim ──▶ running ── finish ──▶ done or failed
//!    ▲                 │  ▲ │
//!    └──── release ────┘  └─┘ claim, after a lapse
//! ```
//!
//! Cancelling ends a report in either state. Time is the database's, so the servers' clocks need
//! not agree.

use super::sql::{Dialects, FromRow, Row, Statement, Value, sql};
use super::{ReportId, Result, Status, Store};

const LEASE_SECONDS: u32 = 15;

pub struct Claim {
    pub id: ReportId,
    number: u64,
    /// How many earlier claims have lapsed.
    pub lapses: u64,
    pub corpus: String,
    pub request: String,
}

impl FromRow for Claim {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            number: row.get(1)?,
            lapses: row.get(2)?,
            corpus: row.get(3)?,
            request: row.get(4)?,
        })
    }
}

/// The first report that waits, or whose lease has lapsed.
macro_rules! select_next {
    () => {
        "SELECT id FROM reports WHERE status IN ('queued', 'running')
             AND (status = 'queued' OR lease_until < unixepoch()) ORDER BY id LIMIT 1"
    };
}

macro_rules! claim_next {
    ($locking:literal) => {
        concat!(
            "UPDATE reports SET status = 'running', claims = claims + 1, files_done = 0,
                 lapses = lapses + CASE status WHEN 'running' THEN 1 ELSE 0 END,
                 lease_until = unixepoch() + $1
             WHERE id = (",
            select_next!(),
            $locking,
            ") RETURNING id, claims, lapses,
                 (SELECT name FROM corpora WHERE corpora.id = corpus_id), request",
        )
    };
}

/// Sets columns of the report `$1`, if `$2` is its latest claim and it has not ended.
macro_rules! update_if_held {
    ($claim:expr, $columns:literal) => {
        $claim.bind_to(sql(concat!(
            "UPDATE reports SET ",
            $columns,
            " WHERE id = $1 AND claims = $2 AND status = 'running' RETURNING 1",
        )))
    };
}

impl Claim {
    fn bind_to(&self, update: Statement) -> Statement {
        update.bind(self.id).bind(self.number)
    }
}

impl Store {
    pub async fn claim_report(&self) -> Result<Option<Claim>> {
        // Servers ask often, and mostly in vain. Reading takes no lock.
        if !sql(select_next!()).run(&self.pools.readers).await? {
            return Ok(None);
        }
        let update = self.pools.writers.choose(Dialects {
            sqlite: claim_next!(""),
            postgres: claim_next!(" FOR UPDATE SKIP LOCKED"),
        });
        sql(update)
            .bind(LEASE_SECONDS)
            .row(&self.pools.writers)
            .await
    }

    /// Says whether the claim still holds.
    pub async fn renew_claim(&self, claim: &Claim, files_done: u64) -> Result<bool> {
        let update = update_if_held!(claim, "lease_until = unixepoch() + $3, files_done = $4");
        update
            .bind(LEASE_SECONDS)
            .bind(files_done)
            .run(&self.pools.writers)
            .await
    }

    /// Puts the report back into the queue, which counts as no lapse.
    pub async fn release_claim(&self, claim: &Claim) -> Result<()> {
        let update = update_if_held!(claim, "status = 'queued', files_done = 0");
        update.run(&self.pools.writers).await.map(drop)
    }

    /// Ends the report with its compressed result, or with a reason for people to read. Says
    /// whether the claim still held.
    pub async fn finish_report(
        &self,
        claim: &Claim,
        outcome: std::result::Result<Vec<u8>, String>,
    ) -> Result<bool> {
        let (status, result, error) = match outcome {
            Ok(result) => (Status::Done, Some(result), None),
            Err(error) => (Status::Failed, None, Some(error)),
        };
        let update = update_if_held!(claim, "status = $3, result = $4, error = $5");
        let update = update.bind(Value::word(status)).bind(result).bind(error);
        update.run(&self.pools.writers).await
    }

    /// One that has ended stays as it is.
    pub async fn cancel_report(&self, id: ReportId) -> Result<()> {
        let update = sql(
            "UPDATE reports SET status = 'cancelled' WHERE id = $1 AND status IN ('queued', 'running')",
        );
        update.bind(id).run(&self.pools.writers).await.map(drop)
    }

    /// Only for a catalogue that no other server shares.
    pub async fn fail_unfinished_reports(&self) -> Result<()> {
        let update = sql(
            "UPDATE reports SET status = 'failed', error = $1 WHERE status IN ('queued', 'running')",
        );
        let error = "the service stopped before the report was done: start it again";
        update.bind(error).run(&self.pools.writers).await.map(drop)
    }
}
