//! What may be done with a register, as types, so that the wrong direction does not compile.

use core::marker::PhantomData;

/// Can be read.
pub enum ReadOnly {}
/// Can be written.
pub enum WriteOnly {}
/// Can be read, written and modified.
pub enum ReadWrite {}
/// Can be read and written but not modified, because a field reads back in other bits than it is
/// written to.
pub enum Rearranged {}
/// As `A`, but the register is read only when it is asked for by name: a read clears bits, or its address
/// may mean another register.
pub struct Clearing<A>(PhantomData<A>);
/// As `A`, but its bytes come after others in the chip's reply, so it cannot be read alone.
pub struct InReply<A>(PhantomData<A>);
/// The type alone does not say which register is meant: pass an [`At`](crate::At).
pub enum NoPlace {}

/// The chip gives the register's value in some way.
#[diagnostic::on_unimplemented(message = "this register cannot be read: its access is `{Self}`")]
pub trait Answers {}

/// The register can be read by itself.
#[diagnostic::on_unimplemented(
    message = "this register cannot be read by itself: its access is `{Self}`",
    note = "a shadow remembers write-only registers, `read_all` reads a reply, and `read_at` reads an array"
)]
pub trait Readable: Answers {}

/// The register is part of the chip's `Readings`.
#[diagnostic::on_unimplemented(
    message = "this register is not among the readings: its access is `{Self}`"
)]
pub trait Sampled: Answers {}

/// The register can be written.
#[diagnostic::on_unimplemented(message = "this register cannot be written: its access is `{Self}`")]
pub trait Writable {}

/// The register can be read, changed and written back.
#[diagnostic::on_unimplemented(
    message = "this register cannot be read and written back: its access is `{Self}`",
    note = "a shadow can change single fields of any writable register"
)]
pub trait Modifiable: Readable + Writable {}

impl Answers for ReadOnly {}
impl Answers for ReadWrite {}
impl Answers for Rearranged {}
impl<A: Answers> Answers for Clearing<A> {}
impl<A: Answers> Answers for InReply<A> {}

impl Readable for ReadOnly {}
impl Readable for ReadWrite {}
impl Readable for Rearranged {}
impl<A: Readable> Readable for Clearing<A> {}

impl Sampled for ReadOnly {}
impl Sampled for ReadWrite {}
impl Sampled for Rearranged {}
impl<A: Sampled> Sampled for InReply<A> {}

impl Writable for WriteOnly {}
impl Writable for ReadWrite {}
impl Writable for Rearranged {}
impl<A: Writable> Writable for Clearing<A> {}
impl<A: Writable> Writable for InReply<A> {}

impl Modifiable for ReadWrite {}
impl<A: Modifiable> Modifiable for Clearing<A> {}
