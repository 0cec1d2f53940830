//! Writes, as a shell, a program or another tool takes them.

use regsmith_codegen::model::Device;
use regsmith_codegen::names;
use regsmith_tools::encode::{Check, Demand, Match, Plan, Transaction, Wire};
use serde_json::{Value, json};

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
    /// The text for `plan`. The arrays have reads and waits only if they are `timed`.
    pub fn render(
        self,
        device: &Device,
        wire: Wire,
        plan: &Plan,
        timed: bool,
    ) -> Result<String, String> {
        let (address, writes) = (wire.address, &plan.writes);
        let rows = |row: &dyn Fn(&Transaction, String) -> String| -> String {
            let remark = |text: String| match self {
                Self::C => format!("    /* {text} */\n"),
                _ => format!("    // {text}\n"),
            };
            annotated(plan, remark, |write| {
                format!("    {},\n", row(write, bytes(write, ", ")))
            })
        };
        let name = names::module(&device.name.text);
        let target = address.map_or("SPI".into(), |address| {
            format!("the I2C address {address:#04x}")
        });
        let about = match timed {
            true => format!(
                "For {target}: a transaction a row, with the bytes to read and the microseconds to wait."
            ),
            false => format!("For {target}: a transaction a row."),
        };
        Ok(match self {
            Self::I2ctransfer => annotated(
                plan,
                |text| format!("# {text}\n"),
                |write| lines(write, address, "", |messages| messages),
            ),
            Self::Sh if address.is_none() => {
                return Err("`--format sh` runs i2ctransfer, but these writes are for SPI".into());
            }
            Self::Sh => script(plan, address),
            Self::C => {
                let longest = writes
                    .iter()
                    .fold(1, |most, write| write.sent.len().max(most));
                let rows = rows(
                    &|Transaction { sent, read, wait }, bytes| match (timed, sent.len()) {
                        (true, 0) => format!("{{0, {{0}}, {read}, {wait}}}"),
                        (true, length) => format!("{{{length}, {{{bytes}}}, {read}, {wait}}}"),
                        (false, length) => format!("{{{length}, {{{bytes}}}}}"),
                    },
                );
                let more = if timed {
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
                let rows = rows(&|Transaction { read, wait, .. }, bytes| match timed {
                    true => format!("(&[{bytes}], {read}, {wait})"),
                    false => format!("&[{bytes}]"),
                });
                let row = if timed {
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
                if !plan.checks.is_empty() {
                    all["checks"] = plan.checks.iter().map(check_as_json).collect();
                }
                if timed {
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

fn sleep(micros: u32) -> String {
    format!("sleep {}", f64::from(micros) / 1e6)
}

/// The `line` for the messages of a transaction, and a `sleep` for its wait, each behind `indent`.
fn lines(
    write: &Transaction,
    address: Option<u8>,
    indent: &str,
    line: impl Fn(String) -> String,
) -> String {
    let at = address.map_or(String::new(), |address| format!("@{address:#04x}"));
    let messages = match (write.sent.len(), write.read) {
        (0, 0) => None,
        (0, read) => Some(format!("r{read}{at}")),
        (length, 0) => Some(format!("w{length}{at} {}", bytes(write, " "))),
        (length, read) => Some(format!("w{length}{at} {} r{read}", bytes(write, " "))),
    };
    let lines = messages
        .map(line)
        .into_iter()
        .chain((write.wait > 0).then(|| sleep(write.wait)));
    lines.map(|line| format!("{indent}{line}\n")).collect()
}

/// Text from a spec, made safe for a comment and for a shell's single quotes.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() || "'*\\".contains(c), " ")
}

/// The demands of a check as an expression that C and a shell both take, with `byte` for each received byte.
fn condition(check: &Check, byte: impl Fn(&Match) -> String) -> String {
    let one = |it: &Match| format!("({} & {:#04x}) == {:#04x}", byte(it), it.mask, it.value);
    let all = |matches: &Vec<Match>| match matches.is_empty() {
        true => "1".to_owned(),
        false => Vec::from_iter(matches.iter().map(one)).join(" && "),
    };
    let any = |demand: &Demand| match &demand.any_of[..] {
        [only] => all(only),
        several => format!("({})", Vec::from_iter(several.iter().map(all)).join(" || ")),
    };
    Vec::from_iter(check.demands.iter().map(any)).join(" && ")
}

/// The `row` of each transaction. Before those of a check, each `remark` on it.
fn annotated(
    plan: &Plan,
    remark: impl Fn(String) -> String,
    row: impl Fn(&Transaction) -> String,
) -> String {
    let (mut text, mut checks) = (String::new(), plan.checks.iter().peekable());
    for (index, write) in plan.writes.iter().enumerate() {
        if let Some(check) = checks.next_if(|check| check.transactions.start == index) {
            let count = check.transactions.len();
            let byte = |it: &Match| match count {
                1 => format!("answer[{}]", it.byte),
                _ => format!("answer[{}][{}]", it.transaction - index, it.byte),
            };
            let subject = match count {
                1 => "transaction".to_owned(),
                _ => format!("{count} transactions"),
            };
            text += &remark(harmless(&format!("{}: {}", check.step, check.text)));
            text += &remark(format!(
                "The next {subject} must give {}",
                condition(check, byte)
            ));
        }
        text += &row(write);
    }
    text
}

fn check_as_json(check: &Check) -> Value {
    let one = |it: &Match| json!({"transaction": it.transaction, "byte": it.byte, "mask": it.mask, "value": it.value});
    let demand = |it: &Demand| {
        let any_of = it
            .any_of
            .iter()
            .map(|all| all.iter().map(one).collect::<Value>());
        json!({"name": it.name, "values": it.values, "any_of": any_of.collect::<Value>()})
    };
    json!({
        "step": check.step,
        "first": check.transactions.start,
        "count": check.transactions.len(),
        "retries": check.retries,
        "every_us": check.every,
        "require": check.demands.iter().map(demand).collect::<Value>(),
    })
}

/// A script that stops at the first failure of the bus or of a check.
fn script(plan: &Plan, address: Option<u8>) -> String {
    let call = |messages: String| format!("i2ctransfer -y \"$1\" {messages}");
    let plain = |writes: &[Transaction]| -> String {
        let each = |write| lines(write, address, "", |messages| call(messages) + " || exit");
        writes.iter().map(each).collect()
    };
    let (mut text, mut done) = (String::new(), 0);
    for check in &plan.checks {
        let (step, first) = (harmless(&check.step), check.transactions.start);
        let (own, what) = (
            &plan.writes[check.transactions.clone()],
            harmless(&check.text),
        );
        let gather = |messages| {
            let failure = format!("{{ echo '{step}: the bus failed' >&2; exit 1; }}");
            format!("answer=\"$answer $({})\" || {failure}", call(messages))
        };
        let reads = String::from_iter(own.iter().map(|it| lines(it, address, "    ", gather)));
        let byte = |it: &Match| {
            let earlier = plan.writes[first..it.transaction].iter().map(|it| it.read);
            format!("${{{}}}", earlier.sum::<usize>() + it.byte + 1)
        };
        let (condition, retries) = (condition(check, byte), check.retries);
        let (how, pause) = match retries {
            0 => ("failed", String::new()),
            _ => (
                "timed out",
                format!("    retries=$((retries - 1))\n    {}\n", sleep(check.every)),
            ),
        };
        text += &plain(&plan.writes[done..first]);
        text += &format!(
            "# {step}: {what}\n\
             retries={retries}\n\
             while answer=; do\n{reads}    \
             (set -- $answer; [ $(({condition})) = 1 ]) && break\n    \
             [ $retries -gt 0 ] || {{ echo '{step} {how}: {what} The chip gave'\"$answer\" >&2; exit 1; }}\n\
             {pause}done\n"
        );
        done = check.transactions.end;
    }
    text + &plain(&plan.writes[done..])
}
