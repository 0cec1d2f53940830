//! The generated C headers: they compile cleanly, do what the specs say, and agree with Rust.
//!
//! The tests that are not ignored need only the host's `cc`. `.ci/steps/c.sh` runs the others.

mod agreement;
mod behaviour;
mod buffers;
mod chips;
mod compilers;
mod glue_c;
mod glue_rust;
mod halves;
mod integers;
mod manual;
mod names;
mod script;
mod size;
mod ties;
mod tools;
mod torn;
