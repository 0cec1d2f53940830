//! `encode` and `decode` for registers that depend on others, and for procedures. The expected bytes are
//! worked out from the specs' bit positions.

mod common;

use std::process::Command;

use common::{Folder, Run, repository};
use serde_json::{Value, json};

const QUIRKY: &str = "tests/specs/quirky.yaml";

const LIMITS: &str = "
regsmith: 1
device: Limits
flat: true
bus: {i2c: {address: 0x10}}
page_select: bank.page
registers:
  setup: {address: 0, fields: {span: {bits: 1:0, values: {g2: 0, g4: 1, g8: 2}}}}
  limit:
    address: 1
    fields: {level: {bits: 7:0, scale: {unit: g, by: span, step: {g2: 0.01, g4: 0.02}}}}
  bank: {address: 2, fields: {page: 7, light: 1:0}}
  gain: {address: 3, page: 1}
";

fn run(command: &str, spec: &str, arguments: &str, input: &str) -> Run {
    let folder = Folder::new();
    let path = match spec.contains('\n') {
        true => folder
            .write("chip.yaml", spec)
            .path("chip.yaml")
            .display()
            .to_string(),
        false => repository(spec),
    };
    let mut all = vec![command, &path];
    all.extend(arguments.split_whitespace());
    folder.run_with_input(&all, input)
}

/// The lines of a run, without the chip's address.
#[track_caller]
fn brief(run: Run) -> String {
    let text = run
        .ok()
        .replace("@0x30", "")
        .replace("@0x10", "")
        .replace("0x", "");
    text.trim().replace('\n', "; ")
}

#[test]
fn encode_keeps_to_what_ties_registers() {
    for (arguments, lines) in [
        ("output=2.824V", "w2 0a 5a; w2 0b 24"),
        ("alarm_0=false", "w2 06 0a"),
        ("hour_24=23 level=5 drift=-5ppm", "w2 07 23; w2 08 f2"),
        ("twelve_hour=true pm=true hour_12=11", "w2 07 71"),
        ("fifo_address=3 modem=lora", "w2 00 20; w2 0d 03"),
        ("standard=europe pin_b=output", "w2 00 00; w2 09 04"),
        ("standard=3", "w2 00 c0"),
        ("standard=ntsc restart=true", "w2 00 41; sleep 0.002"),
        ("low_gain=1", "w2 21 01"),
        (
            "--bus spi low_gain=1 brightness=3",
            "w2 20 03; w2 20 13; w2 21 01",
        ),
        ("--procedure retune", "w3 04 6c 00"),
    ] {
        assert_eq!(
            brief(run("encode", QUIRKY, arguments, "")),
            lines,
            "{arguments}"
        );
    }
    for (arguments, fault) in [
        ("output=2.4V", "from 1.5 V to 2.1 V and from 2.7 V to 3.3 V"),
        ("output=28", "0..24 and 32..56"),
        ("hour_24=24", "0..23"),
        ("pm=true", "exists only with `twelve_hour` = true"),
        ("fifo_address=3", "`modem` = lora, but it is 0 (fsk)"),
        ("standard=other", "write the code itself"),
        ("--procedure strt", "did you mean `start`"),
    ] {
        assert_eq!(
            run("encode", QUIRKY, arguments, "")
                .fails_with(fault)
                .stdout,
            ""
        );
    }
}

#[test]
fn a_reset_leaves_what_the_chip_loads_unless_it_is_named() {
    let all =
        |settings: &str, from| brief(run("encode", QUIRKY, &format!("--all {settings}"), from));
    let reset = "standard=ntsc restart=true";
    assert!(all(reset, "").starts_with("w2 00 41; sleep 0.002; w3 01 08 7c; w5 04"));
    assert!(all(&format!("{reset} increment=1 phase=2"), "").contains("; w8 01 00 01 02 6c"));
    let pal = "w1@0x30 0x00 r4 0x00 0x0a 0x82 0x55\n";
    assert!(all(&format!("{reset} --from -"), pal).contains("; w3 01 08 7c; w5 04"));
    assert!(all("--from -", "w2@0x30 0x00 0x41\n").starts_with("w4 00 40 08 7c; w5 04"));
}

#[test]
fn a_scale_and_a_page_need_what_the_other_bits_hold() {
    let encode = |arguments, from| run("encode", LIMITS, arguments, from);
    assert_eq!(brief(encode("level=1g span=g4", "")), "w2 00 01; w2 01 32");
    assert_eq!(
        brief(encode("level=1g --from -", "w2@0x10 0 0\n")),
        "w2 01 64"
    );
    assert_eq!(brief(encode("level=7", "")), "w2 01 07");
    encode("level=1g", "").fails_with("depends on `span`");
    encode("level=1g span=g8", "").fails_with("no scale while `span` is 2 (g8)");
    encode("gain=1", "").fails_with("give `light` too");
    assert_eq!(
        brief(encode("gain=1 --from -", "w1@0x10 2 r1 2\n")),
        "w2 02 82; w2 03 01"
    );
}

/// Runs `script` with an `i2ctransfer` that gives `id`, and is ready at its read number `ready`.
fn shell(script: &str, id: &str, ready: u32) -> (Run, String) {
    let chip = format!(
        "i2ctransfer() {{ echo \"$3 $4\" >> log; case \"$4 $5\" in '0x10 r1') echo {id};; \
         '0x11 r1') [ $(grep -c 0x11 log) -ge {ready} ] && echo 0x81 || echo 0x80;; esac; }}\n"
    );
    let folder = Folder::new();
    folder.write("script", chip + script);
    let run = Run::of(
        Command::new("sh")
            .args(["script", "1"])
            .current_dir(folder.path("")),
    );
    (run, folder.read("log"))
}

#[test]
fn a_script_checks_and_polls() {
    let script = run("encode", QUIRKY, "--procedure start --format sh", "").ok();
    let (done, log) = shell(&script, "0x60", 4);
    done.ok();
    assert!(
        log.matches("0x11").count() == 4 && log.ends_with("0x70\n"),
        "{log}"
    );
    let (late, log) = shell(&script, "0x60", 5);
    late.fails_with("start, step 3 timed out");
    assert!(log.ends_with("0x11\n"), "{log}");
    let (wrong, log) = shell(&script, "0x61", 1);
    wrong.fails_with("start, step 1 failed");
    assert_eq!(log.lines().count(), 1);

    let lines = run("encode", QUIRKY, "--procedure start", "").ok();
    assert!(lines.contains("(answer[0] & 0xff) == 0x60\nw1@0x30 0x10 r1\n"));
    let calls = format!("\n{lines}").replace("\nw", "\ni2ctransfer -y 1 w");
    shell(&calls, "0x60", 1).0.ok();
}

#[test]
fn a_check_finds_its_bits_in_a_frame() {
    let spec = "
regsmith: 1
device: Framed
bus:
  spi:
    write_frame: 0b0 address.6:0 data
    read_frame: {send: 0b1 address.6:0, receive: pad(12) data pad(4)}
registers:
  status: {address: 5, access: ro, fields: {state: 5:2}}
procedures:
  probe: {steps: [{expect: {state: 0b1001}}]}
";
    let output = run("encode", spec, "--procedure probe --format json", "")
        .exits(0)
        .json();
    assert_eq!(output["writes"], json!([[0x85, 0, 0]]));
    let byte =
        |byte, mask, value| json!({"transaction": 0, "byte": byte, "mask": mask, "value": value});
    let wanted = json!([[byte(1, 0x03, 0x02), byte(2, 0xC0, 0x40)]]);
    assert_eq!(output["checks"][0]["require"][0]["any_of"], wanted);
}

/// Each register, buffer and finding that `decode` shows for `messages`.
fn outline(messages: &str) -> String {
    let capture = messages.replace("; ", "\n").replace('@', "@0x30") + "\n";
    let text = run("decode", QUIRKY, "--format json", &capture).ok();
    let name = |line| {
        let event: Value = serde_json::from_str(line).unwrap();
        let names = ["kind", "register", "buffer"].map(|key| event[key].as_str());
        names.into_iter().flatten().collect::<String>()
    };
    Vec::from_iter(text.lines().map(name)).join(" ")
}

#[test]
fn decode_follows_what_ties_registers() {
    for (messages, shown) in [
        (
            "w2@ 0x0a 0x5a; w2@ 0x0b 1; w2@ 0x0b 2",
            "password rail rail missing_key",
        ),
        ("w2@ 4 1; w2@ 5 1", "f_high f_low"),
        ("w2@ 5 1; w2@ 4 1", "f_low f_high missing_latch"),
        ("w2@ 0x0d 1", "unknown_view"),
        (
            "w2@ 0 0x20; w2@ 0x0d 1; w2@ 0 0; w2@ 0x0d 1",
            "control pointer control receiver",
        ),
        ("w3@ 7 0x1a 0", "hours forbidden_code control burst"),
        ("w5@ 0x46 1 2 3 4", "store store burst"),
        ("w2@ 6 0x0b; w2@ 0xa1 1", "flags high_gain"),
        (
            "w1@ 0x12 r2 1 2; w1@ 0x12 r1 1; w1@ 0x12 r4 1 2 3 4",
            "sample coarse samples",
        ),
    ] {
        assert_eq!(outline(messages), shown, "{messages}");
    }
    let read = "w1@0x30 0x12 r2 0x40 0\n";
    let capture = format!("{read}w2@0x30 0 0x08\n{read}w2@0x30 7 0x71\nw2@0x30 8 0xf2\n");
    let text = run("decode", QUIRKY, "", &capture).ok();
    for line in [
        "x = 16384\n",
        "x = 16384 (2 g)",
        "hour_12 = 11",
        "level = 5",
        "drift = -2 (-5 ppm)",
    ] {
        assert!(text.contains(line), "{line} in {text}");
    }
    assert!(!text.contains("hour_24"));
}
