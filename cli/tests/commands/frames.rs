//! Frames and long values in `dump`, `diff` and `render`.

use serde_json::json;

use crate::common::{Folder, Run, repository};
use crate::diff::{diff, each_is};

pub const FRAMED: &str = "regsmith: 1
device: Radio
addressing: registers
byte_order: big
bus:
  spi:
    status: flags
    crc: {width: 8, polynomial: 0x07}
    write_frame: [{send: 0b1 address.6:0 data crc, receive: status.7:0}, {wait: 2ms}]
    read_frame: {send: 0b0 address.6:0, receive: pad(8) data crc}
    command_frame: 0xFF opcode.7:0
    frames:
      packet: {write_frame: 0xFE address.7:0 data}
layouts:
  flags: {fields: {busy: 7}}
registers:
  mode: {address: 1, reset: 0, fields: {fast: 0}}
  secret:
    address: 2
    width: 96
    reset: 0x810000000000000000000001
    fields: {slot: 95:88, key: 79:0}
buffers:
  payload: {address: 0, size: 128, access: wo, frame: packet}
commands:
  wake: {opcode: 0x10, wait: 5ms}
";

fn on(spec: &str, command: &str, more: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("a.yaml", spec);
    folder.run(&[&[command, "a.yaml"], more].concat())
}

#[test]
fn the_dump_has_frames_and_long_values() {
    let dump = on(FRAMED, "dump", &["--format", "json"]).exits(0).json();
    let (spi, secret) = (&dump["bus"]["spi"], &dump["registers"][1]);
    let step = &spi["write_frame"][0];
    for (found, expected) in [
        (&dump["framed"], json!(true)),
        (&step["send"], json!("0b1 address.6:0 data crc")),
        (&step["receive"], json!("status.7:0")),
        (&step["wait_us"], json!(2000)),
        (&step["send_words"][0]["value"], json!(1)),
        (
            &step["send_words"][1],
            json!({"kind": "address", "bits": 7, "msb": 6, "lsb": 0, "value": null}),
        ),
        (
            &spi["command_frame"][0]["send_words"][1]["kind"],
            json!("opcode"),
        ),
        (&spi["frames"][0]["name"], json!("packet")),
        (&spi["crc"]["polynomial"], json!(7)),
        (&spi["status"], json!("flags")),
        (&dump["buffers"][0]["size"], json!(128)),
        (&dump["buffers"][0]["frame"], json!("packet")),
        (&dump["commands"][0]["wait_us"], json!(5000)),
        (&dump["registers"][0]["masks"]["settings"], json!(1)),
        (&secret["reset"], json!("0x810000000000000000000001")),
        (
            &secret["masks"]["settings"],
            json!("0xFF00FFFFFFFFFFFFFFFFFFFF"),
        ),
        (&secret["strings"][0]["name"], json!("secret.key")),
        (&secret["strings"][0]["width"], json!(80)),
    ] {
        assert_eq!(*found, expected);
    }
}

#[test]
fn filters_take_long_values() {
    let template =
        "{{ registers[1].reset | hex }} {{ fields[1].write | mask | hex }} {{ 65 | mask | bin }}";
    let expected = format!(
        "0x810000000000000000000001 0xFF0000000000000000000000 0b{}",
        "1".repeat(65)
    );
    for name in ["t.j2", "t.tera"] {
        let folder = Folder::new();
        folder.write("a.yaml", FRAMED).write(name, template);
        assert_eq!(
            folder.run(&["render", "a.yaml", "--template", name]).ok(),
            expected
        );
    }
}

#[test]
fn the_example_templates_refuse_what_they_cannot_serve() {
    let head = "regsmith: 1\ndevice: A\nbyte_order: big\n";
    let framed = "bus: {i2c: {address: 0x20, write_frame: data}}\nregisters: {pins: {address: 0, access: wo}}";
    let long = "bus: {i2c: {address: 0x20, burst_write: true, burst_read: true}}\nregisters: {key: {address: 0, width: 72}}";
    for name in ["micropython.py.j2", "regmap.h.tera"] {
        let template = repository(&format!("examples/templates/{name}"));
        for (spec, cause) in [(framed, "this chip has frames"), (long, "unlike key")] {
            on(
                &format!("{head}{spec}"),
                "render",
                &["--template", &template],
            )
            .fails_with(cause);
        }
    }
}

#[test]
fn each_change_has_its_class() {
    let wire = r"
        0xFE address => 0xFD address => buffer payload: SPI write_frame
        0xFF opcode => 0xFD opcode => command wake: SPI command_frame
        pad(8) data => pad(16) data => bus spi: read_frame
        2ms => 3ms => bus spi: write_frame
        5ms => 6ms => command wake: wait 5000us -> 6000us
        0x07 => 0x31 => bus spi: crc polynomial 0x07 -> 0x31
        0x07 => 0x07, covers: line => bus spi: crc covers data -> line
        busy: 7 => busy: 6 => bus status field busy: bits 7 -> 6
        size: 128, => => buffer payload: size 128 -> none
        key: 79:0 => key: 87:8 => register secret, byte string key: bits 79:0 -> 87:8
        0x81000 => 0x82000 => register secret: reset 0x810000000000000000000001 -> 0x82
    ";
    each_is("wire", FRAMED, wire);
    let breaking = r"
        size: 128 => size: 64 => buffer payload: size 128 -> 64
        key: 79 => code: 79 => register secret, byte string code: renamed
        busy: 7 => ready: 7 => bus status field ready: renamed
    ";
    each_is("breaking", FRAMED, breaking);
    let harmless = r"
        size: 128 => size: 256 => buffer payload: size 128 -> 256
        0xFE address.7:0 => 0xF 0b1110 address.7:4 address.3:0 => buffer payload: SPI write_frame
        packet: => tx: => frame: packet => frame: tx => buffer payload: frame packet -> tx
    ";
    each_is("harmless", FRAMED, harmless);
}

#[test]
fn shorthand_and_its_frames_are_the_same_on_the_wire() {
    let spec = |bus| {
        format!(
            "regsmith: 1\ndevice: A\nbus: {{spi: {{{bus}}}}}\nregisters: {{mode: {{address: 1}}}}"
        )
    };
    let short = spec("read_flag: 0x80, address_mask: 0x7F");
    let frames = "write_frame: 0b0 address.6:0 data, read_frame: {send: 0b1 address.6:0, receive: pad(8) data}";
    diff(&short, &spec(frames), "text").exits(0);
    let other = diff(&spec("write_flag: 0x80"), &spec(frames), "text").exits(1);
    assert!(
        other.stdout.starts_with("wire      bus spi: write_frame"),
        "{other:?}"
    );
}

#[test]
fn a_byte_behind_a_check_value_is_not_taken_for_padding() {
    let spec = |more| {
        format!(
            "regsmith: 1\ndevice: A\ncommands: {{go: {{opcode: 1}}}}\nbus:\n  spi:
    crc: {{width: 8, polynomial: 0x07, covers: line}}
    command_frame: {{send: opcode.7:0 crc{more}, receive: pad(8) 0x55}}"
        )
    };
    diff(&spec(""), &spec(" 0x00"), "text").exits(1);
}
