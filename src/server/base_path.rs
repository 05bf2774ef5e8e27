//! The prefix under which a proxy shows this server, such as `/clonehound`.
//!
//! Every link gets it. A request may come with it or without, since some proxies take it off.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use axum::http::Uri;

/// Empty, or else with a slash at its start and none at its end.
#[derive(Clone, Debug, Default)]
pub struct BasePath(Arc<str>);

impl FromStr for BasePath {
    type Err = &'static str;

    /// It goes into pages, headers and a cookie as it is, so only plain characters pass.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut path = String::new();
        for segment in text.split('/').filter(|segment| !segment.is_empty()) {
            let is_plain = |sign: char| sign.is_ascii_alphanumeric() || "-._~".contains(sign);
            if !segment.chars().all(is_plain) || matches!(segment, "." | "..") {
                return Err("give a path such as /clonehound, of letters, digits and `-._~`");
            }
            path = format!("{path}/{segment}");
        }
        Ok(Self(path.into()))
    }
}

impl fmt::Display for BasePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl BasePath {
    /// The path by which a cookie or a client knows the whole server.
    pub fn root(&self) -> &str {
        if self.0.is_empty() { "/" } else { &self.0 }
    }

    /// Leaves an address that does not start with the prefix as it is.
    pub fn remove_from(&self, uri: &mut Uri) {
        let target = uri.path_and_query().map_or("", |target| target.as_str());
        let Some(rest) = target.strip_prefix(&*self.0).filter(|_| !self.0.is_empty()) else {
            return;
        };
        let inner = match rest.chars().next() {
            Some('/') => rest.parse(),
            Some('?') | None => format!("/{rest}").parse(),
            Some(_) => return,
        };
        if let Ok(inner) = inner {
            *uri = inner;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_segments_are_taken_off() {
        let base: BasePath = "tools/hound/".parse().unwrap();
        for (given, expected) in [
            ("/tools/hound/search?code=x", "/search?code=x"),
            ("/tools/hound", "/"),
            ("/tools/hound?page=2", "/?page=2"),
            ("/tools/hounds", "/tools/hounds"),
            ("/healthz", "/healthz"),
        ] {
            let mut uri: Uri = given.parse().unwrap();
            base.remove_from(&mut uri);
            assert_eq!(uri, expected);
        }
    }

    #[test]
    fn what_could_break_out_of_a_link_is_refused() {
        for text in ["/a b", "/a\"", "/a;b", "/../a", "https://host/a"] {
            assert!(text.parse::<BasePath>().is_err(), "{text}");
        }
    }
}
