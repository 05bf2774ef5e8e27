-- What a person made of a pair in a plagiarism report.
CREATE TABLE reviews (
    report_id INTEGER NOT NULL REFERENCES reports ON DELETE CASCADE,
    rank INTEGER NOT NULL,
    verdict TEXT NOT NULL CHECK (verdict IN ('open', 'confirmed', 'dismissed')),
    note TEXT NOT NULL,
    PRIMARY KEY (report_id, rank)
) STRICT, WITHOUT ROWID;
