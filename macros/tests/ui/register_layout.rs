use regsmith::Register;
use regsmith::int::u6;

#[derive(Register)]
#[regsmith(address = 0)]
struct Overlap {
    #[regsmith(bits = 5)]
    mute: bool,
    #[regsmith(bits = 5:0)]
    gain: u6,
}

#[derive(Register)]
#[regsmith(address = 0, reset = 0x100)]
struct Several {
    #[regsmith(bits = 8)]
    outside: bool,
    #[regsmith(bits = 0:5)]
    backwards: u6,
    #[regsmith(bits = [7, 4])]
    ambiguous: u8,
    #[regsmith(bits = 1 0)]
    two_words: bool,
    no_bits: bool,
}

#[derive(Register)]
#[regsmith(width = 16)]
struct Incomplete;

#[derive(Register)]
#[regsmith(address = ADDRESS, width = 12, access = "\"\n")]
struct BadValues;

#[derive(Register)]
#[regsmith(address = 0, access = ro)]
struct Direction {
    #[regsmith(bits = 0, access = wo)]
    go: bool,
}

#[derive(Register)]
#[regsmith(address = 0)]
struct Edge {
    #[regsmith(bits = 0, trigger = rising_edge)]
    latch: bool,
}

#[derive(Register)]
#[regsmith(address = 0)]
struct Keys {
    #[regsmith(bit = 0)]
    misspelt: bool,
    #[regsmith(bits = 1, signed = true)]
    only_in_a_spec: bool,
}

#[derive(Register)]
#[regsmith(address)]
struct NoValue;

#[derive(Register)]
#[regsmith(address = 0)]
struct Generic<T>(T);

#[derive(Register)]
union NoStruct {
    byte: u8,
}

fn main() {}
