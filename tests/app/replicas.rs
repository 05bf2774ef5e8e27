//! Real processes on one PostgreSQL database. `benches/replicas.py` adds a proxy, kills and restarts.

use serde_json::json;

use crate::database::{administer, create};
use crate::support::{Folder, Server, TOTAL, eventually};

fn replica(url: &str, flags: &str) -> Server {
    Server::in_folder(Folder::sharing(url), flags)
}

#[test]
#[ignore = "needs PostgreSQL: run tests/postgres.sh"]
fn replicas_that_start_together_migrate_once_and_make_one_admin_token_which_all_drop_at_once() {
    let url = create().unwrap();
    let replicas = std::thread::scope(|scope| {
        let starts = [(); 4].map(|()| scope.spawn(|| replica(&url, "--listen 0.0.0.0:0")));
        starts.map(|start| start.join().unwrap())
    });
    let words = replicas
        .iter()
        .flat_map(|it| it.greeting.split_whitespace());
    let secrets: Vec<_> = words.filter(|word| word.starts_with("ch_")).collect();
    assert_eq!(secrets.len(), 1);
    let bearer = format!("Bearer {}", secrets[0]);
    let statuses = || {
        let ask =
            |it: &Server| it.raw("GET", "/api/v1/corpora", &[("authorization", &bearer)], b"");
        replicas.each_ref().map(|replica| ask(replica).status)
    };
    assert_eq!(statuses(), [200; 4]);
    replicas[0]
        .folder
        .run("token revoke admin --data data")
        .exits(0);
    assert_eq!(statuses(), [401; 4]);
}

#[test]
#[ignore = "needs PostgreSQL: run tests/postgres.sh"]
fn while_the_database_is_down_requests_get_503_and_afterwards_all_recovers() {
    let url = create().unwrap();
    let name = url.split(['/', '?']).nth(3).unwrap();
    let server = replica(&url, "--log-level debug").with_corpus();
    server.put("a.py", TOTAL);
    assert_eq!(server.found(TOTAL), ["a.py"]);

    administer(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS false"));
    administer(&format!(
        "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}'"
    ));
    for reply in [
        server.raw("GET", "/readyz", &[], b""),
        server.post("/corpora/c/search", json!({"code": TOTAL})),
        server.send("PUT", "/corpora/c/files/b.py", TOTAL),
    ] {
        reply.is_problem(503, "database is not available");
        assert!(reply.headers.contains_key("retry-after"));
    }
    server.raw("GET", "/healthz", &[], b"").is(200);

    administer(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS true"));
    eventually(|| (server.send("PUT", "/corpora/c/files/b.py", TOTAL).status == 201).then_some(()));
    assert_eq!(server.found(TOTAL), ["a.py", "b.py"]);
    assert_eq!(server.report(json!({"kind": "clones"}))["status"], "done");
}

#[tokio::test]
#[ignore = "needs PostgreSQL: run tests/postgres.sh"]
async fn another_programs_database_is_not_restored_into() {
    let url = create().unwrap();
    let other = sqlx::PgPool::connect(&url).await.unwrap();
    sqlx::query("CREATE TABLE invoices (id bigint)")
        .execute(&other)
        .await
        .unwrap();
    let folder = Folder::sharing(&url);
    folder.write(
        "backup",
        include_bytes!("../fixtures/catalogue-0.1.sqlite3"),
    );
    folder
        .run("restore backup --data data")
        .fails_with("another program");
}

#[test]
#[ignore = "needs PostgreSQL: run tests/postgres.sh"]
fn the_database_is_verified_over_tls_and_its_password_is_never_shown() {
    let url = create().unwrap();
    let password = url.split([':', '@']).nth(2).unwrap();
    let authority = std::env::var("TEST_POSTGRES_CA").unwrap();
    let verified = url.replace("sslmode=disable", "sslmode=verify-full");
    let server = replica(
        &format!("{verified}&sslrootcert={authority}"),
        "--log-level debug",
    );
    let server = server.with_corpus();
    server.put("a.py", TOTAL);
    assert!(!server.log().contains(password));
    assert!(
        !server
            .folder
            .run("serve --data data --help")
            .stdout
            .contains(password)
    );

    for (url, reason) in [
        (verified, "certificate"),
        (
            url.replace(password, &format!("{password}x")),
            "password authentication failed",
        ),
        (
            url.replace("postgres://", "http://"),
            "must read postgres://",
        ),
    ] {
        let run = Folder::sharing(&url).run("serve --data data --listen 127.0.0.1:0");
        assert!(!run.stderr.contains(password));
        run.fails_with(reason);
    }
}
