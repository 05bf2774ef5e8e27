//! How the client reaches a server: through which proxy, and trusting which certificates.
//!
//! Both come from the environment, in the variables that curl reads.

use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy, ProxyProtocol};

/// It follows no redirect, which could turn a write into a read or take the token elsewhere.
pub fn agent(server: &Uri, timeout: Duration) -> Result<Agent> {
    let proxy = proxy(server)?;
    let proxy_uses_tls = proxy.as_ref().map(Proxy::protocol) == Some(ProxyProtocol::Https);
    let mut tls = TlsConfig::builder();
    if server.scheme_str() == Some("https") || proxy_uses_tls {
        tls = tls.root_certs(trusted_certificates()?);
    }
    let config = Agent::config_builder()
        .timeout_global(Some(timeout))
        .http_status_as_error(false)
        .max_redirects(0)
        .proxy(proxy)
        .tls_config(tls.build());
    Ok(config.build().into())
}

/// Those that the environment names, or else the system's, or else Mozilla's.
fn trusted_certificates() -> Result<RootCerts> {
    // This reads `SSL_CERT_FILE` and `SSL_CERT_DIR`.
    let mut certificates = load_native_certs().certs;
    for name in ["SSL_CERT_FILE", "CURL_CA_BUNDLE"] {
        let Some(file) = std::env::var_os(name).filter(|file| !file.is_empty()) else {
            continue;
        };
        let found = load_certs_from_paths(Some(Path::new(&file)), None).certs;
        if found.is_empty() {
            bail!("cannot read a certificate from {} ({name})", file.display());
        }
        certificates.extend(found);
    }
    if certificates.is_empty() {
        return Ok(RootCerts::WebPki);
    }
    let certificates = certificates.iter();
    Ok(certificates
        .map(|der| Certificate::from_der(der).to_owned())
        .into())
}

fn proxy(server: &Uri) -> Result<Option<Proxy>> {
    let scheme = server.scheme_str().unwrap_or_default();
    let default_port = if scheme == "https" { 443 } else { 80 };
    let port = server.port_u16().unwrap_or(default_port);
    let host = server.host().unwrap_or_default();
    let exceptions = variable("no_proxy").unwrap_or_default();
    let mut exceptions = exceptions.split([',', ' ']);
    if exceptions.any(|exception| covers(exception, host, port)) {
        return Ok(None);
    }
    for name in [&format!("{scheme}_proxy"), "all_proxy"] {
        if let Some(address) = variable(name) {
            // The address may hold a password, so the error leaves it out.
            let proxy = Proxy::new(&address).with_context(|| format!("cannot use {name}"))?;
            return Ok(Some(proxy));
        }
    }
    Ok(None)
}

/// The variable in lower case, or else in upper case. An empty one counts as unset.
fn variable(name: &str) -> Option<String> {
    [name.to_owned(), name.to_uppercase()]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.is_empty())
}

/// Whether an entry of `no_proxy` covers the server: `*`, a domain with all below it, an address,
/// or a network such as `10.0.0.0/8`. A port narrows it.
fn covers(entry: &str, host: &str, port: u16) -> bool {
    let bare = |name: &str| name.trim_matches(['[', ']', '.']).to_ascii_lowercase();
    let host = bare(host);
    if let Some((network, bits)) = entry.split_once('/') {
        return is_in_network(&host, &bare(network), bits).unwrap_or(false);
    }
    if entry == "*" || bare(entry) == host {
        return true;
    }
    let entry = entry.strip_suffix(&format!(":{port}")).unwrap_or(entry);
    if let Some(start) = entry.strip_suffix('*') {
        return host.starts_with(start);
    }
    let domain = bare(entry.trim_start_matches('*'));
    host == domain || host.ends_with(&format!(".{domain}"))
}

fn is_in_network(host: &str, network: &str, bits: &str) -> Option<bool> {
    let shared_bits = match (host.parse().ok()?, network.parse().ok()?) {
        (IpAddr::V4(a), IpAddr::V4(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        (IpAddr::V6(a), IpAddr::V6(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        _ => return None,
    };
    Some(shared_bits >= bits.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::covers;

    #[test]
    fn no_proxy_takes_domains_addresses_networks_and_ports() {
        for (entry, host, expected) in [
            ("*", "a.example", true),
            ("", "a.example", false),
            ("Example", "a.example", true),
            (".a.example", "a.example", true),
            ("*.example", "a.example", true),
            ("ample", "a.example", false),
            ("a.example:80", "a.example", true),
            ("a.example:81", "a.example", false),
            ("10.0.0.0/8", "10.2.3.4", true),
            ("10.0.0.0/16", "10.2.3.4", false),
            ("::1", "[::1]", true),
        ] {
            assert_eq!(covers(entry, host, 80), expected, "{entry} {host}");
        }
    }
}
