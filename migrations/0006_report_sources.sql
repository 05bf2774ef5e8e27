-- The corpora that a report was made of. Reading it needs a token for each of them, also after one is deleted, so
-- they are kept by name.
CREATE TABLE report_sources (
    report_id INTEGER NOT NULL REFERENCES reports ON DELETE CASCADE,
    corpus TEXT NOT NULL,
    PRIMARY KEY (report_id, corpus)
) STRICT, WITHOUT ROWID;

CREATE INDEX report_sources_by_corpus ON report_sources (corpus);

-- An earlier report names its other corpora in its request, which is all that is left of a deleted one.
INSERT INTO report_sources
SELECT reports.id, name FROM reports JOIN corpora ON corpora.id = corpus_id
UNION
SELECT reports.id, named.value FROM reports, json_tree(reports.request) AS named
WHERE kind = 'plagiarism' AND named.path IN ('$.base', '$.prior', '$.corpora');
