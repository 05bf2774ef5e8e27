//! Accepts connections, and closes those whose client has stalled.
//!
//! `limits` bounds a request from its headers to its answer. This bounds the rest: a client that
//! sends no headers, or not all, and one that does not take its answer.

use std::time::Duration;

use axum::Router;
use axum::serve::Listener;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutWriter;

use super::Settings;

/// How long a client may keep the server waiting, unless whole requests get even less.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long requests in progress get to finish after `stop`.
const DRAIN: Duration = Duration::from_secs(25);

/// Answers requests until `stop` resolves, and then waits a while for those in progress.
pub async fn serve_until(
    stop: impl Future<Output = ()>,
    mut listener: TcpListener,
    router: Router,
    settings: &Settings,
) {
    let patience = PATIENCE.min(Duration::from_secs(
        settings.max_request_seconds.max(1).into(),
    ));
    let mut http = http1::Builder::new();
    // This also runs while a connection is idle between two requests.
    http.timer(TokioTimer::new()).header_read_timeout(patience);
    let routes = TowerToHyperService::new(router);
    let base_path = settings.base_path.clone();
    let service = service_fn(move |mut request: hyper::Request<Incoming>| {
        base_path.remove_from(request.uri_mut());
        routes.call(request)
    });

    let connections = GracefulShutdown::new();
    let mut stop = std::pin::pin!(stop);
    loop {
        let (stream, _) = tokio::select! {
            // axum's `accept` waits out a lack of file handles.
            accepted = Listener::accept(&mut listener) => accepted,
            () = &mut stop => break,
        };
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutWriter::new(stream);
        stream.set_timeout(Some(patience));
        let connection = http.serve_connection(TokioIo::new(Box::pin(stream)), service.clone());
        tokio::spawn(connections.watch(connection));
    }

    drop(listener);
    tracing::info!("stopping once the requests in progress are answered");
    if tokio::time::timeout(DRAIN, connections.shutdown())
        .await
        .is_err()
    {
        tracing::warn!("stopping without waiting any longer");
    }
}
