//! What the `regsmith` command does with a checked spec, apart from generating code.
//!
//! Nothing here prints or ends the process. This crate has no stable interface: use the command.

#![allow(missing_docs)]

pub mod capture;
pub mod data;
pub mod decode;
pub mod meaning;
pub mod schema;
