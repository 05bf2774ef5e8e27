//! The files of a corpus as they were delivered: with what was skipped, and with the manifests.

use std::collections::BTreeSet;

use super::sql::{Statement, sql};
use super::{CorpusId, LeftOut, ReportId, Result, Store};
use crate::intake::{RawFile, Skipped, Unpacked};

impl Store {
    /// As the corpus is now.
    pub async fn delivery(&self, corpus: CorpusId) -> Result<Unpacked> {
        let files = sql(
            "SELECT path, contents.bytes FROM files JOIN contents USING (sha256)
             WHERE corpus_id = $1 ORDER BY path",
        );
        let left_out =
            sql("SELECT path, reason, manifest FROM left_out WHERE corpus_id = $1 ORDER BY path");
        self.unpacked(files.bind(corpus), left_out.bind(corpus))
            .await
    }

    /// One part of a report, without its prefix.
    pub async fn report_delivery(
        &self,
        id: ReportId,
        corpus: CorpusId,
        prefix: &str,
    ) -> Result<Unpacked> {
        let files = sql("SELECT substr(path, length($3) + 1), bytes
             FROM report_files JOIN contents USING (sha256)
             WHERE report_id = $1 AND corpus_id = $2 AND substr(path, 1, length($3)) = $3
             ORDER BY path");
        let files = files.bind(id).bind(corpus).bind(prefix);
        self.unpacked(files, select_left_out(id, corpus)).await
    }

    /// What was left out of one of a report's corpora, which has the `stored` paths.
    pub async fn report_left_out(
        &self,
        id: ReportId,
        corpus: CorpusId,
        stored: BTreeSet<&str>,
    ) -> Result<LeftOut> {
        self.still_left_out(select_left_out(id, corpus), stored)
            .await
    }

    async fn unpacked(&self, files: Statement, left_out: Statement) -> Result<Unpacked> {
        let rows = files.rows(&self.pools.loaders).await?.into_iter();
        let files: Vec<_> = rows.map(|(path, bytes)| RawFile { path, bytes }).collect();
        let stored = files.iter().map(|file| &*file.path).collect();
        let (skipped, manifests) = self.still_left_out(left_out, stored).await?;
        Ok(Unpacked {
            files,
            skipped,
            manifests,
        })
    }

    /// Without what the `stored` paths have made good. A damaged `ann.zip` is not listed beside a
    /// file `ann.zip` or `ann.zip/main.py`.
    async fn still_left_out(&self, select: Statement, stored: BTreeSet<&str>) -> Result<LeftOut> {
        let rows: Vec<(String, String, Option<Vec<u8>>)> = select.rows(&self.pools.readers).await?;
        let (mut skipped, mut manifests) = LeftOut::default();
        for (path, reason, manifest) in rows {
            let folder = format!("{path}/");
            let next = stored.range(&*folder..).next();
            if stored.contains(&*path) || next.is_some_and(|next| next.starts_with(&folder)) {
                continue;
            }
            match manifest {
                Some(bytes) => manifests.push(RawFile { path, bytes }),
                None => skipped.push(Skipped::restored(path, reason)),
            }
        }
        Ok((skipped, manifests))
    }
}

fn select_left_out(id: ReportId, corpus: CorpusId) -> Statement {
    let select = sql("SELECT path, reason, manifest FROM report_left_out
         WHERE report_id = $1 AND corpus_id = $2 ORDER BY path");
    select.bind(id).bind(corpus)
}
