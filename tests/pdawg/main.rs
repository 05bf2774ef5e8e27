//! The `pdawg` module against brute force from the paper's definitions.

mod construction;
mod duality;
mod matching;
mod oracle;
mod sizes;
