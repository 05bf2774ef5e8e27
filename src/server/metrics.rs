//! Prometheus metrics. Labels are route patterns, never names of corpora or files.

use std::time::{Duration, Instant};

use axum::extract::{MatchedPath, Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use super::App;

type Labels = Vec<(&'static str, String)>;

pub(super) struct Metrics {
    requests: Family<Labels, Counter>,
    seconds: Family<Labels, Histogram, fn() -> Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        Self {
            requests: Family::default(),
            seconds: Family::new_with_constructor(duration_histogram),
        }
    }

    fn observe(&self, route: &str, status: StatusCode, duration: Duration) {
        let mut labels = vec![("route", route.to_owned())];
        let seconds = duration.as_secs_f64();
        self.seconds.get_or_create(&labels).observe(seconds);
        labels.push(("status", status.as_str().to_owned()));
        self.requests.get_or_create(&labels).inc();
    }

    /// The counts so far and the service's gauges as they are now, in the OpenMetrics format.
    pub fn render(&self, gauges: &[(&str, &str, u64)]) -> String {
        let mut registry = Registry::with_prefix("clonehound");
        registry.register(
            "http_requests",
            "Requests by route and status",
            self.requests.clone(),
        );
        registry.register(
            "http_request_duration_seconds",
            "Time until the answer, by route",
            self.seconds.clone(),
        );
        for &(name, help, value) in gauges {
            registry.register(name, help, ConstGauge::new(value as i64));
        }
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &registry)
            .expect("writing to a string cannot fail");
        text
    }
}

/// Nine buckets, each four times as wide as the last: 1 ms, 4 ms, and so on to about a minute.
fn duration_histogram() -> Histogram {
    Histogram::new(exponential_buckets(0.001, 4.0, 9))
}

/// The middleware: counts and times every request to a known route.
pub(super) async fn record(
    State(app): State<App>,
    route: MatchedPath,
    request: Request,
    next: Next,
) -> Response {
    let start = Instant::now();
    let response = next.run(request).await;
    app.metrics
        .observe(route.as_str(), response.status(), start.elapsed());
    response
}
