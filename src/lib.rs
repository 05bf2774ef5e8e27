//! Clonehound finds copied code even after every name was changed.
//!
//! The library is the [`pdawg`] module: an index for parameterized pattern matching. To get it
//! without the service and the grammars, turn the default features off:
//!
//! ```toml
//! clonehound = { version = "0.1", default-features = false }
//! ```
//!
//! All other modules are the application. Some are public only so that the binary and the
//! benchmarks can reach them. They are **unstable**: any release may change or remove any part.

// A module imports only from those above it, which `tests/layers.rs` checks. `docs/architecture.md`
// says what each is for.

pub mod pdawg;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod system;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod lang;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod normalize;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod parse;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod intake;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod detect;

#[cfg(feature = "app")]
mod store;

#[cfg(feature = "app")]
mod report;

#[cfg(feature = "app")]
mod service;

#[cfg(feature = "app")]
mod server;

#[cfg(feature = "app")]
mod editor;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod cli;
