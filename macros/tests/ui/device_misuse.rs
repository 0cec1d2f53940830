use regsmith::Device;

#[derive(Device)]
struct Nothing;

#[derive(Device)]
#[regsmith(spec = "missing.yaml")]
struct Missing;

#[derive(Device)]
#[regsmith(spec = tv.yaml)]
struct Unquoted;

#[derive(Device)]
#[regsmith(spek = "tv.yaml")]
struct Misspelt;

#[derive(Device)]
#[regsmith(spec = "tv.yaml", spec = "tv.yaml")]
struct Twice;

#[derive(Device)]
#[regsmith("tv.yaml")]
struct NoKey;

#[derive(Device)]
#[regsmith = "tv.yaml"]
struct NoList;

#[derive(Device)]
#[regsmith(spec = "tv.yaml", i2c(address = 0x48))]
struct Both;

#[derive(Device)]
#[regsmith(spec = "tv.yaml", crate = super::regsmith)]
struct Relative;

#[derive(Device)]
#[regsmith(spec = "tv.yaml")]
#[allow(non_camel_case_types)]
struct tv;

#[derive(Device)]
#[regsmith(spec = "tv.yaml")]
struct WithField(u8);

#[derive(Device)]
#[regsmith(spec = "tv.yaml")]
struct Generic<const N: usize>;

#[derive(Device)]
#[regsmith(spec = "tv.yaml")]
enum NoStruct {}

#[derive(Device)]
#[regsmith(i2c(address = 0x90, read = later), address_bits = 12)]
struct BadBus;

#[derive(Device)]
#[regsmith(i2c = 0x48)]
struct ShortBus;

#[derive(Device)]
#[regsmith(i2c())]
struct NoAddress;

fn main() {}
