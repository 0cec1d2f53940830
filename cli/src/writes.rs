//! Writes, as a shell, a program or another tool takes them.

use regsmith_codegen::model::Device;
use regsmith_codegen::names;
use regsmith_tools::encode::Wire;
use serde_json::json;

/// The forms of output.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// A message a line; on SPI, without an address
    I2ctransfer,
    /// A C array
    C,
    /// A Rust array
    Rust,
    /// One JSON object
    Json,
}

impl Format {
    /// The text for `writes`, each of which is one transaction.
    pub fn render(self, device: &Device, wire: Wire, writes: &[Vec<u8>]) -> String {
        let (bus, address) = (wire.address.map_or("spi", |_| "i2c"), wire.address);
        let lines = |separator: &str, line: &dyn Fn(usize, String) -> String| -> String {
            let each = |write: &Vec<u8>| {
                let bytes: Vec<String> = write.iter().map(|byte| format!("{byte:#04x}")).collect();
                line(write.len(), bytes.join(separator)) + "\n"
            };
            writes.iter().map(each).collect()
        };
        let name = names::module(&device.name.text);
        let target = address.map_or("SPI".into(), |address| {
            format!("the I2C address {address:#04x}")
        });
        match self {
            Self::I2ctransfer => {
                let at = address.map_or(String::new(), |address| format!("@{address:#04x}"));
                lines(" ", &|length, bytes| format!("w{length}{at} {bytes}"))
            }
            Self::C => {
                let longest = writes.iter().map(Vec::len).max().unwrap_or(1);
                let rows = lines(", ", &|length, bytes| {
                    format!("    {{{length}, {{{bytes}}}}},")
                });
                format!(
                    "/* For {target}: a transaction a row. */\n\
                     static const struct {{ unsigned length; unsigned char bytes[{longest}]; }} \
                     {name}_writes[] = {{\n{rows}}};\n"
                )
            }
            Self::Rust => {
                let rows = lines(", ", &|_, bytes| format!("    &[{bytes}],"));
                let name = name.trim_end_matches('_').to_ascii_uppercase();
                format!(
                    "/// For {target}: a transaction a row.\npub const {name}_WRITES: &[&[u8]] = &[\n{rows}];\n"
                )
            }
            Self::Json => {
                let device = &device.name.text;
                format!(
                    "{}\n",
                    json!({"device": device, "bus": bus, "address": address, "writes": writes})
                )
            }
        }
    }
}
