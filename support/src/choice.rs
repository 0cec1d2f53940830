//! A choice between two futures that is made in their type.
//!
//! An `if` would leave room in the outer future for both, and link both as states to resume in.

/// A yes or a no, as a type.
#[derive(Clone, Copy)]
pub struct Is<const YES: bool>;

/// Either of the two [`Is`].
pub trait Choice {
    /// The same as a value.
    const YES: bool;
    /// `Y` for a yes, and `N` for a no.
    type Of<Y: Future, N: Future<Output = Y::Output>>: Future<Output = Y::Output>;

    /// Makes the chosen future. `shared` is what both would borrow mutably.
    fn of<S, Y: Future, N: Future<Output = Y::Output>>(
        shared: S,
        yes: impl FnOnce(S) -> Y,
        no: impl FnOnce(S) -> N,
    ) -> Self::Of<Y, N>;
}

impl Choice for Is<true> {
    const YES: bool = true;
    type Of<Y: Future, N: Future<Output = Y::Output>> = Y;

    #[inline(always)]
    fn of<S, Y: Future, N: Future<Output = Y::Output>>(
        shared: S,
        yes: impl FnOnce(S) -> Y,
        _: impl FnOnce(S) -> N,
    ) -> Y {
        yes(shared)
    }
}

impl Choice for Is<false> {
    const YES: bool = false;
    type Of<Y: Future, N: Future<Output = Y::Output>> = N;

    #[inline(always)]
    fn of<S, Y: Future, N: Future<Output = Y::Output>>(
        shared: S,
        _: impl FnOnce(S) -> Y,
        no: impl FnOnce(S) -> N,
    ) -> N {
        no(shared)
    }
}
