use regsmith::int::u2;
use regsmith::{FieldValue, Register};

#[derive(FieldValue)]
enum Rate {
    Slow = 1,
    Fast = 4,
}

#[derive(Register)]
#[regsmith(address = 0, width = 16, byte_order = big)]
struct Misfits {
    #[regsmith(bits = 2:0)]
    truncated: u8,
    #[regsmith(bits = 5:3, access = ro)]
    narrow: u2,
    #[regsmith(bits = 7:6)]
    rate: Rate,
    #[regsmith(bits = 9:8)]
    flag: bool,
    #[regsmith(bits = 12:10, trigger = self_clearing)]
    start: Rate,
}

#[derive(Register)]
#[regsmith(address = 0, reset = 2)]
struct UnlistedReset {
    #[regsmith(bits = 2:0)]
    rate: Rate,
}

#[derive(Register)]
#[regsmith(address = 0)]
struct NoValue {
    #[regsmith(bits = 7:0)]
    level: f32,
}

fn main() {}
