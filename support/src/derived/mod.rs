//! What the code of the derives calls.

mod settings;
mod value;

pub use settings::{Decoded, Settings};
pub use value::{Constant, FieldValue, Form};
