//! Writes, as a shell, a program or another tool takes them.

use regsmith_codegen::model::Device;
use regsmith_codegen::names;
use regsmith_tools::encode::{Transaction, Wire};
use serde_json::json;

/// The forms of output.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// A message a line; on SPI, without an address
    I2ctransfer,
    /// A shell script, which takes the number of the I2C bus
    Sh,
    /// A C array
    C,
    /// A Rust array
    Rust,
    /// One JSON object
    Json,
}

impl Format {
    /// The text for `writes`. Only a chip with frames has reads and waits in its arrays.
    pub fn render(
        self,
        device: &Device,
        wire: Wire,
        writes: &[Transaction],
    ) -> Result<String, String> {
        let (address, framed) = (wire.address, device.is_framed());
        let rows = |row: &dyn Fn(&Transaction, String) -> String| -> String {
            let each = |write: &Transaction| format!("    {},\n", row(write, bytes(write, ", ")));
            writes.iter().map(each).collect()
        };
        let name = names::module(&device.name.text);
        let target = address.map_or("SPI".into(), |address| {
            format!("the I2C address {address:#04x}")
        });
        let about = match framed {
            true => format!(
                "For {target}: a transaction a row, with the bytes to read and the microseconds to wait."
            ),
            false => format!("For {target}: a transaction a row."),
        };
        Ok(match self {
            Self::I2ctransfer => lines(writes, address, |messages| messages),
            Self::Sh if address.is_none() => {
                return Err("`--format sh` runs i2ctransfer, but these writes are for SPI".into());
            }
            Self::Sh => lines(writes, address, |messages| {
                format!("i2ctransfer -y \"$1\" {messages} || exit")
            }),
            Self::C => {
                let longest = writes
                    .iter()
                    .fold(1, |most, write| write.sent.len().max(most));
                let rows = rows(&|Transaction { sent, read, wait }, bytes| match (
                    framed,
                    sent.len(),
                ) {
                    (true, 0) => format!("{{0, {{0}}, {read}, {wait}}}"),
                    (true, length) => format!("{{{length}, {{{bytes}}}, {read}, {wait}}}"),
                    (false, length) => format!("{{{length}, {{{bytes}}}}}"),
                });
                let more = if framed {
                    " unsigned read; unsigned long wait_us;"
                } else {
                    ""
                };
                format!(
                    "/* {about} */\n\
                     static const struct {{ unsigned length; unsigned char bytes[{longest}];{more} }} \
                     {name}_writes[] = {{\n{rows}}};\n"
                )
            }
            Self::Rust => {
                let rows = rows(&|Transaction { read, wait, .. }, bytes| match framed {
                    true => format!("(&[{bytes}], {read}, {wait})"),
                    false => format!("&[{bytes}]"),
                });
                let row = if framed {
                    "(&[u8], usize, u32)"
                } else {
                    "&[u8]"
                };
                let name = name.trim_end_matches('_').to_ascii_uppercase();
                format!("/// {about}\npub const {name}_WRITES: &[{row}] = &[\n{rows}];\n")
            }
            Self::Json => {
                let mut all = json!({
                    "device": device.name.text,
                    "bus": address.map_or("spi", |_| "i2c"),
                    "address": address,
                    "writes": Vec::from_iter(writes.iter().map(|write| &write.sent)),
                });
                if framed {
                    all["reads"] = writes.iter().map(|write| write.read).collect();
                    all["waits_us"] = writes.iter().map(|write| write.wait).collect();
                }
                format!("{all}\n")
            }
        })
    }
}

fn bytes(write: &Transaction, separator: &str) -> String {
    let bytes = write.sent.iter().map(|byte| format!("{byte:#04x}"));
    Vec::from_iter(bytes).join(separator)
}

/// The `line` for the messages of each transaction, and a `sleep` for each wait.
fn lines(writes: &[Transaction], address: Option<u8>, line: fn(String) -> String) -> String {
    let at = address.map_or(String::new(), |address| format!("@{address:#04x}"));
    let mut lines = Vec::new();
    for write in writes {
        let messages = match (write.sent.len(), write.read) {
            (0, 0) => None,
            (0, read) => Some(format!("r{read}{at}")),
            (length, 0) => Some(format!("w{length}{at} {}", bytes(write, " "))),
            (length, read) => Some(format!("w{length}{at} {} r{read}", bytes(write, " "))),
        };
        lines.extend(messages.map(line));
        lines.extend((write.wait > 0).then(|| format!("sleep {}", f64::from(write.wait) / 1e6)));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
