-- Counts the changes to a corpus's files.
ALTER TABLE corpora ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;

-- The paths that each of the latest revisions touched, from which an index catches up.
CREATE TABLE changes (
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    path TEXT NOT NULL,
    PRIMARY KEY (corpus_id, revision, path)
) STRICT, WITHOUT ROWID;

-- How often the report was claimed. Only the latest claim may end it.
ALTER TABLE reports ADD COLUMN claims INTEGER NOT NULL DEFAULT 0;
-- How many of those claims ran out.
ALTER TABLE reports ADD COLUMN lapses INTEGER NOT NULL DEFAULT 0;
-- When the latest claim runs out, in seconds since 1970.
ALTER TABLE reports ADD COLUMN lease_until INTEGER NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN files_done INTEGER NOT NULL DEFAULT 0;

CREATE INDEX unfinished_reports ON reports (id) WHERE status IN ('queued', 'running');

-- A report is made from the catalogue alone, so that holds all its inputs. Earlier ones have ended, and need none.
ALTER TABLE report_files ADD COLUMN language TEXT NOT NULL DEFAULT '';

CREATE TABLE report_left_out (
    report_id INTEGER NOT NULL REFERENCES reports ON DELETE CASCADE,
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    path TEXT NOT NULL,
    reason TEXT NOT NULL,
    manifest BLOB,
    PRIMARY KEY (report_id, corpus_id, path)
) STRICT, WITHOUT ROWID;

CREATE INDEX report_left_out_by_corpus ON report_left_out (corpus_id);
