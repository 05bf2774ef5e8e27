CREATE TABLE access_tokens (
    name TEXT PRIMARY KEY,
    -- Of the secret, which is random and long, so a fast hash is enough.
    sha256 TEXT NOT NULL UNIQUE,
    access TEXT NOT NULL CHECK (access IN ('check', 'read', 'write', 'admin')),
    -- Names separated by spaces. Empty for all corpora.
    corpora TEXT NOT NULL,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ'))
) STRICT, WITHOUT ROWID;
