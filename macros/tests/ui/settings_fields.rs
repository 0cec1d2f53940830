use regsmith::int::u6;
use regsmith::{Device, Settings};

#[derive(Device)]
#[regsmith(spec = "tv.yaml")]
struct Tv;

#[derive(Settings)]
#[regsmith(device = Tv)]
struct WrongName {
    mute: bool,
    saturaton: u6,
}

#[derive(Settings)]
#[regsmith(device = Tv)]
struct WrongType {
    saturation: u8,
}

#[derive(Settings)]
#[regsmith(device = tv::variants::Silent)]
struct Forced {
    mute: bool,
}

fn main() {}
