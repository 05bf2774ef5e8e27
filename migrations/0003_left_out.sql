-- What an upload held beside code. A report on a class names it against its student.
CREATE TABLE left_out (
    corpus_id INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    path TEXT NOT NULL,
    reason TEXT NOT NULL,
    -- The bytes of a file that says whose the submissions are.
    manifest BLOB,
    PRIMARY KEY (corpus_id, path)
) STRICT, WITHOUT ROWID;
