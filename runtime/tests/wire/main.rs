//! What the drivers put on the wire. Every byte here is worked out from a datasheet, so a misread
//! spec fails these tests. Those in `chips/` run against the blocking and the async driver.

#![allow(clippy::duplicate_mod)]

mod asynch;
mod blocking;
mod bus;
mod conversions;
