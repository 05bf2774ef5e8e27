CREATE TABLE corpora (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ'))
) STRICT;

-- Uploaded bytes, once for each SHA-256. A row lives as long as a file refers to it.
CREATE TABLE contents (
    sha256 TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
) STRICT;

CREATE TABLE files (
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    path TEXT NOT NULL,
    sha256 TEXT NOT NULL REFERENCES contents,
    language TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    tokens INTEGER NOT NULL,
    updated_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    PRIMARY KEY (corpus_id, path)
) STRICT, WITHOUT ROWID;

CREATE INDEX files_by_content ON files (sha256);

-- A cache: any row can be made again from its content.
CREATE TABLE token_streams (
    sha256 TEXT NOT NULL REFERENCES contents ON DELETE CASCADE,
    language TEXT NOT NULL,
    is_notebook INTEGER NOT NULL,
    tokenizer_version INTEGER NOT NULL,
    -- The code page that was given for text that is not Unicode, or empty.
    encoding TEXT NOT NULL,
    stream BLOB NOT NULL,
    PRIMARY KEY (sha256, language, is_notebook)
) STRICT;

CREATE TRIGGER release_deleted_content AFTER DELETE ON files BEGIN
    DELETE FROM contents WHERE sha256 = OLD.sha256 AND NOT EXISTS (SELECT 1 FROM files WHERE sha256 = OLD.sha256);
END;

CREATE TRIGGER release_replaced_content AFTER UPDATE OF sha256 ON files BEGIN
    DELETE FROM contents WHERE sha256 = OLD.sha256 AND NOT EXISTS (SELECT 1 FROM files WHERE sha256 = OLD.sha256);
END;
