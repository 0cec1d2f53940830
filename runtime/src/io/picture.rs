//! The controls that all four video processors have.

/// Contrast, brightness and saturation, as levels from 0 (least) through 128 (the middle) to 255.
///
/// The chips' controls have five or six bits, so eight or four neighbouring levels give the same
/// code, and a getter returns the lowest of them. A menu should therefore step by 8, or keep its
/// own level. A level is a share of the control's range, not the same gain on every chip.
pub trait Picture {
    /// The failure of a change.
    type Error;

    /// The contrast that was last set. The bus is not used.
    fn contrast(&self) -> u8;
    /// The brightness that was last set. The bus is not used.
    fn brightness(&self) -> u8;
    /// The saturation that was last set. The bus is not used.
    fn saturation(&self) -> u8;

    io!(
        /// Sets the contrast.
        async fn set_contrast(&mut self, level: u8) -> Result<(), Self::Error>;
    );
    io!(
        /// Sets the brightness.
        async fn set_brightness(&mut self, level: u8) -> Result<(), Self::Error>;
    );
    io!(
        /// Sets the saturation.
        async fn set_saturation(&mut self, level: u8) -> Result<(), Self::Error>;
    );
}
