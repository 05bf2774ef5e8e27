//! Clonehound finds copied code even after every name was changed.
//!
//! The library is the [`pdawg`] module: an index for parameterized pattern matching. To get it without
//! the service and the grammars, turn the default features off:
//!
//! ```toml
//! clonehound = { version = "0.1", default-features = false }
//! ```

pub mod pdawg;
