CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    kind TEXT NOT NULL,
    status TEXT NOT NULL DEFAULT 'queued',
    error TEXT,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    -- JSON, as it was asked for.
    request TEXT NOT NULL,
    -- JSON under gzip, once the status is 'done'.
    result BLOB
) STRICT;

CREATE INDEX reports_by_corpus ON reports (corpus_id);

-- The corpus as it was when the report was asked for, so that its evidence outlives later changes.
CREATE TABLE report_files (
    report_id INTEGER NOT NULL REFERENCES reports ON DELETE CASCADE,
    -- The report's own corpus, or another that it draws on. Deleting that takes its source away here too.
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    path TEXT NOT NULL,
    sha256 TEXT NOT NULL REFERENCES contents,
    PRIMARY KEY (report_id, path)
) STRICT, WITHOUT ROWID;

CREATE INDEX report_files_by_corpus ON report_files (corpus_id);
CREATE INDEX report_files_by_content ON report_files (sha256);

CREATE TRIGGER keep_reported_content BEFORE DELETE ON contents
WHEN EXISTS (SELECT 1 FROM report_files WHERE sha256 = OLD.sha256) BEGIN
    SELECT RAISE(IGNORE);
END;

CREATE TRIGGER release_reported_content AFTER DELETE ON report_files BEGIN
    DELETE FROM contents WHERE sha256 = OLD.sha256 AND NOT EXISTS (SELECT 1 FROM files WHERE sha256 = OLD.sha256);
END;
