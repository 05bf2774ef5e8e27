//! The connections to a PostgreSQL database, which any number of servers may share.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, PgConnection};

use super::sql::Pool;
use super::{Error, Pools, Result, migrations};

/// Waits until no other such transaction is open. The number is arbitrary. A server that freezes
/// or is cut off with the lock loses its connection after a while, and the lock with it.
pub const BEGIN_IN_TURN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL idle_in_transaction_session_timeout = '30s';
    SELECT pg_advisory_xact_lock(7878)";

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// How long a request waits for a connection. sqlx tries again for so long if none can be made.
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(3);
/// Loads queue for theirs behind other loads.
const LOADER_TIMEOUT: Duration = Duration::from_secs(120);
/// A connection that lay idle for longer may have been closed by a restart, and is tried first.
const TRUSTED_IDLE: Duration = Duration::from_millis(200);

/// It is displayed without its user and password, and has no `Debug`.
#[derive(Clone)]
pub struct DatabaseUrl(Box<PgConnectOptions>);

impl FromStr for DatabaseUrl {
    type Err = Error;

    /// The error does not quote the text, which may hold a password.
    fn from_str(text: &str) -> Result<Self> {
        let rest = text.strip_prefix("postgres://");
        let rest = rest
            .or(text.strip_prefix("postgresql://"))
            .ok_or(Error::BadUrl)?;
        // A `/`, `?` or `#` in a password would make the rest of it a host or database, and be shown.
        let authority_len = rest.find(['/', '?', '#']).unwrap_or(rest.len());
        let (authority, path) = rest.split_at(authority_len);
        if path.contains('@') && !authority.contains('@') && authority.contains(':') {
            return Err(Error::BadUrl);
        }
        let options: PgConnectOptions = text.parse().map_err(|_| Error::BadUrl)?;
        Ok(Self(Box::new(options.disable_statement_logging())))
    }
}

impl fmt::Display for DatabaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0.get_database().unwrap_or(self.0.get_username());
        write!(
            f,
            "the database {name} at {}:{}",
            self.0.get_host(),
            self.0.get_port()
        )
    }
}

/// Without a pool, which would hide the reason of a failure behind its timeout.
async fn connect_once(url: &DatabaseUrl) -> Result<PgConnection> {
    let connecting = tokio::time::timeout(CONNECT_TIMEOUT, url.0.connect()).await;
    let connected = connecting.unwrap_or(Err(sqlx::Error::PoolTimedOut));
    connected.map_err(Error::Refused)
}

pub async fn has_catalogue(url: &DatabaseUrl) -> Result<bool> {
    let select = sqlx::query_scalar("SELECT to_regclass('corpora') IS NOT NULL");
    Ok(select.fetch_one(&mut connect_once(url).await?).await?)
}

/// Whether its schema has tables, but no catalogue.
pub async fn is_foreign(url: &DatabaseUrl) -> Result<bool> {
    let select = sqlx::query_scalar(
        "SELECT to_regclass('corpora') IS NULL AND EXISTS (
             SELECT FROM pg_tables WHERE schemaname = current_schema AND tablename <> '_sqlx_migrations'
         )",
    );
    Ok(select.fetch_one(&mut connect_once(url).await?).await?)
}

/// sqlx migrates under a lock, so of several servers that start together, one does.
pub async fn connect(url: &DatabaseUrl) -> Result<Pools> {
    let mut connection = connect_once(url).await?;
    let select = sqlx::query_scalar("SHOW server_encoding");
    let encoding: String = select.fetch_one(&mut connection).await?;
    if encoding != "UTF8" {
        return Err(Error::Encoding(encoding));
    }
    migrations::of_postgres().run(&mut connection).await?;
    connection.close().await?;

    let pool = |connections, timeout| {
        let pool = PgPoolOptions::new()
            .max_connections(connections)
            .acquire_timeout(timeout)
            .test_before_acquire(false)
            .before_acquire(|connection, state| {
                Box::pin(async move {
                    Ok(state.idle_for < TRUSTED_IDLE || connection.ping().await.is_ok())
                })
            });
        Pool::Postgres(pool.connect_lazy_with((*url.0).clone()))
    };
    Ok(Pools {
        writers: pool(4, ACQUIRE_TIMEOUT),
        readers: pool(6, ACQUIRE_TIMEOUT),
        loaders: pool(2, LOADER_TIMEOUT),
        gatekeepers: pool(4, ACQUIRE_TIMEOUT),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_password_is_shown_however_the_url_is_spelt() {
        for text in [
            "postgres://ada:secret@db/hound",
            "postgres://ada@db/hound?password=secret",
            "postgres://ada:12/secret@db/hound",
            "postgres://ada:secret#@db/hound",
            "postgres://ada:secret@db:port/hound",
            "mysql://ada:secret@db/hound",
        ] {
            let shown = match text.parse::<DatabaseUrl>() {
                Ok(url) => url.to_string(),
                Err(error) => error.to_string(),
            };
            assert!(!shown.contains("secret"), "{text}: {shown}");
        }
    }
}
