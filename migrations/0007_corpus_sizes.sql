-- The size of each corpus, so that neither a list nor an upload has to add up its files.
ALTER TABLE corpora ADD COLUMN file_count INTEGER NOT NULL DEFAULT 0;
ALTER TABLE corpora ADD COLUMN token_count INTEGER NOT NULL DEFAULT 0;

UPDATE corpora SET (file_count, token_count) = (
    SELECT count(*), coalesce(sum(tokens), 0) FROM files WHERE corpus_id = corpora.id
);

CREATE TRIGGER count_added_file AFTER INSERT ON files BEGIN
    UPDATE corpora SET file_count = file_count + 1, token_count = token_count + NEW.tokens WHERE id = NEW.corpus_id;
END;

CREATE TRIGGER count_replaced_file AFTER UPDATE OF tokens ON files BEGIN
    UPDATE corpora SET token_count = token_count + NEW.tokens - OLD.tokens WHERE id = NEW.corpus_id;
END;

CREATE TRIGGER count_deleted_file AFTER DELETE ON files BEGIN
    UPDATE corpora SET file_count = file_count - 1, token_count = token_count - OLD.tokens WHERE id = OLD.corpus_id;
END;
