//! What `i2ctransfer` says of messages that it did not send. Its wording is from its source.

use super::{DEMO, Run, clean_outline, decode, encode_from, outline};

const TWO: &str = "$ i2ctransfer -y 1 w2@0x46 1 0x20 w2 1 0x28\n";
const ASKED: &str = "WARNING! This program can confuse your I2C bus, cause data loss and worse!
I will send the following messages to device file /dev/i2c-1:
msg 0: addr 0x46, write, len 2, buf 0x01 0x20
Continue? [y/N] ";
const FAILED: &str = "Error: Sending messages failed: Remote I/O error\n";

fn json(capture: &str) -> Run {
    decode(DEMO, &["--format", "json"], capture)
}

#[test]
fn only_the_messages_that_were_sent_are_applied() {
    let shown = ["write picture 32", "unsent"];
    let only = "Warning: only 1/2 messages were sent\n";
    let report = "msg 0: addr 0x46, write, len 2, buf 0x01 0x20\n";
    let verbose = TWO.replace("-y", "-yv");
    for capture in [
        format!("{TWO}{only}"),
        format!("{TWO}i2ctransfer: warning: only 1/2 messages sent\n"),
        format!("{verbose}{only}{report}"),
        format!("{verbose}{report}{only}"),
    ] {
        assert_eq!(clean_outline(DEMO, &capture), shown, "{capture}");
        let run = encode_from(DEMO, &capture, "s_correction=4 shift=0");
        assert!(run.stderr.contains("did not send the write 0x01 0x28"));
        assert_eq!(run.ok(), "w3@0x46 0x01 0x60 0x00\n");
    }
    let read = "i2ctransfer -y 1 w1@0x46 2 r1 w2 1 0\nWarning: only 2/3 messages were sent\n0x81\n";
    assert_eq!(clean_outline(DEMO, read), ["read status 129", "unsent"]);
}

#[test]
fn an_error_before_the_transfer_sends_nothing() {
    for error in [
        "Error: Could not open file `/dev/i2c-1': Permission denied\nRun as root?",
        "Error: Could not set address to 0x46: Device or resource busy\nError: faulty argument is 'w2@0x46'",
        "Error: Adapter does not have I2C transfers capability",
        "bash: i2ctransfer: command not found",
    ] {
        assert_eq!(
            clean_outline(DEMO, format!("{TWO}{error}\n")),
            ["unsent"; 2]
        );
    }
}

#[test]
fn the_question_is_followed_with_or_without_its_command_line() {
    for command in ["", "$ i2ctransfer 1 w2@0x46 1 0x20\n"] {
        for (reply, shown) in [
            ("y\n", "write picture 32"),
            ("n\nAborting on user request.\n", "unsent"),
            ("\nAborting on user request.\n", "unsent"),
            ("Aborting on user request.\n", "unsent"),
            ("^C\n", "unsent"),
            (FAILED, "nack"),
        ] {
            let capture = format!("{command}{ASKED}{reply}");
            assert_eq!(clean_outline(DEMO, &capture), [shown], "{capture}");
        }
    }
}

#[test]
fn a_failed_transfer_puts_its_own_bits_in_doubt_and_no_others() {
    let behind = format!("i2ctransfer -y 1 w1@0x50 0 w2@0x46 0 0x01\n{FAILED}");
    assert_eq!(clean_outline(DEMO, &behind), ["nack"]);
    let capture = format!("w3@0x46 0 0x02 0x15\n{behind}");
    let run = |settings| encode_from(DEMO, &capture, settings);
    assert_eq!(
        run("s_correction=4 shift=0").ok(),
        "w3@0x46 0x01 0x55 0x00\n"
    );
    run("mute=1").fails_with("leaves the register `control` in doubt, so give `standard` too");
    assert_eq!(run("mute=1 standard=pal").ok(), "w2@0x46 0x00 0x40\n");
}

#[test]
fn output_goes_to_the_right_command_of_a_line() {
    let reads = "i2ctransfer -y 1 w1@0x46 2 r1; i2ctransfer -y 1 w1@0x46 5 r1\n0x81\n0x04\n";
    assert_eq!(
        clean_outline(DEMO, reads),
        ["read status 129", "read palette_white 4"]
    );
    let writes = "i2ctransfer -y 1 w2@0x46 1 0x20 && i2ctransfer -y 1 w2@0x46 1 0x28\n";
    assert_eq!(
        clean_outline(DEMO, format!("{writes}{FAILED}")),
        ["nack"; 2]
    );
    let later = json(&format!("w1@0x46 2 r1\n0x81\n{FAILED}")).exits(0);
    assert!(
        later
            .stderr
            .contains("line 3: a transfer failed, and the capture lacks its command")
    );
    assert_eq!(outline(&later), ["read status 129"]);
}

#[test]
fn a_command_that_is_not_read_is_never_passed_over() {
    for (line, cause) in [
        ("i2cset -y 1 0x46 1 2 && sleep 1", "`i2cset` is not read"),
        (
            "i2cset -y 1 0x46 1 2; i2cdump -y 1 0x46",
            "`i2cset` is not read",
        ),
        (
            "i2ctransfer -y 1 w2@0x46 1 2; i2cdump -y 1 0x46",
            "give each command a line",
        ),
        (
            "i2ctransfer -y 1 tw1@0x46 2 r1",
            "the flags `s` and `t` are not read",
        ),
    ] {
        json(line).fails_with(cause);
    }
    let prompt = json("w2@0x46 1 0x20\n# i2cset -y 1 0x46 1 2\n");
    assert!(
        prompt
            .stderr
            .contains("line 2: this is taken for a comment")
    );
}
