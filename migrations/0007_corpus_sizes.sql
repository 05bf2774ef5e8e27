-- The size of each corpus, so that neither a list nor an upload has to add up its files.
ALTER TABLE corpora ADD COLUMN file_count INTEGER NOT NULL DEFAULT 0;
ALTER TABLE corpora ADD COLUMN token_count INTEGER NOT NULL DEFAULT 0;

UPDATE corpora SET (file_count, token_count) = (
    SELECT count(*), coalesce(sum(tokens), 0) FROM files WHERE corpus_id = corpora.id
);
