//! Pipes, and the limits that keep memory constant.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use super::{DEMO, Folder, clean_outline, decode, repository, sigrok};

fn spawn(folder: &Folder) -> Child {
    let mut command = folder.command(&["decode", &repository(DEMO)]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn fields_come_while_the_input_is_open_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = spawn(&folder);
    let (mut input, message) = (child.stdin.take().unwrap(), sigrok("S W46 A w01 A wA0 A P"));
    input.write_all(message.as_bytes()).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(
        first.unwrap().unwrap(),
        "line 3: write 0xA0 to picture (0x01)"
    );
    while input.write_all(message.as_bytes()).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_endless_line_is_refused() {
    let folder = Folder::new();
    let mut child = spawn(&folder);
    let mut input = child.stdin.take().unwrap();
    while input.write_all(&[b'x'; 4096]).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("line 1 is longer than 1 MiB"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn lines_and_characters_may_straddle_reads() {
    let text = "w2@0x46\u{a0}0x01 0xa0 \r\n".repeat(7000);
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), wide] {
        let printed = decode(DEMO, &[], bytes).ok();
        assert_eq!(printed.matches("write 0xA0 to picture").count(), 7000);
        assert!(printed.contains("line 7000: ") && !printed.contains("line 7001: "));
    }
}

#[test]
fn messages_and_diagnostics_are_bounded() {
    let endless = sigrok("S W50 A") + &sigrok("w00").repeat(70_000);
    decode(DEMO, &[], endless).fails_with("longer than 65537 bytes");
    decode(DEMO, &[], "w65535@0x50 0= ".repeat(17)).fails_with("more than 1 MiB of data");
    assert_eq!(clean_outline(DEMO, "w65535@0x46 8 0="), ["unknown_address"]);
    let noise = decode(
        DEMO,
        &[],
        "w2@0x46 1 1\n".to_owned() + &"noise\n".repeat(150),
    );
    assert_eq!(
        noise
            .fails_with("50 more lines cannot be read")
            .stderr
            .lines()
            .count(),
        101
    );
}
