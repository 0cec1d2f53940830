use regsmith::Settings;

#[derive(Settings)]
struct NoDevice {
    mute: bool,
}

#[derive(Settings)]
#[regsmith(device = 7)]
struct NoType;

#[derive(Settings)]
#[regsmith(device = Tv)]
struct Twice {
    mute: bool,
    #[regsmith(field = mute)]
    quiet: bool,
}

#[derive(Settings)]
#[regsmith(device = Tv)]
struct Keys(
    bool,
    #[regsmith(skip, field = mute)] bool,
    #[regsmith(skip = true)] bool,
    #[regsmith(field = "")] bool,
    #[regsmith(field = mute, register = Picture, index = 0)] bool,
);

#[derive(Settings)]
enum NoStruct {}

fn main() {}
