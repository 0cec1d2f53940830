//! 10-bit neighbours, stray addresses, and exports that show 8-bit ones.

use super::{DEMO, Run, SENSOR, clean_outline, decode, outline, sigrok};

const BOTH: [&str; 2] = ["write picture 32", "write picture 40"];

/// `words` between two writes to the chip, whose address is `shown`.
fn around(shown: &str, words: &str) -> String {
    format!("S W{shown} A w01 A w20 A P  {words}  S W{shown} A w01 A w28 A P")
}

fn json(spec: &str, words: &str) -> Run {
    decode(spec, &["--format", "json"], sigrok(words)).exits(0)
}

#[test]
fn a_ten_bit_neighbour_is_skipped_by_every_version_of_sigrok() {
    // The low byte of the address, and the first byte of the answer, may look like any address.
    for low in ["46", "A5", "A4", "8C", "79"] {
        for (shown, words) in [
            ("46", "S W79 A w? A w01 A w3F A Sr R79 A r? A r00 N P"),
            ("46", "S W79 A >? A w01 A w3F A Sr R79 A <? A r00 N P"),
            ("46", "S >F2 A >? A w01 A w3F A Sr <F3 A <? N P"),
            ("8C", "S WF2 A w? A w01 A w3F A Sr RF3 A r? N P"),
            ("8C", "S WF2 A >? A w01 A w3F A Sr RF3 A <? N P"),
        ] {
            let words = words.replace('?', low);
            let first = format!("{words} {}", around(shown, ""));
            for words in [around(shown, &words), first] {
                let bare = words.split(' ').filter(|word| word.len() == 3);
                let bare = bare.collect::<Vec<_>>().join(" ");
                assert_eq!(clean_outline(DEMO, sigrok(&words)), BOTH, "{words}");
                assert_eq!(clean_outline(DEMO, sigrok(&bare)), BOTH, "{bare}");
            }
        }
    }
    let alone = json(DEMO, "S W79 A >46 A w01 A w3F A P");
    assert!(
        alone
            .stderr
            .contains("only for 0x79; 0x78 to 0x7B start the 10-bit")
    );
}

#[test]
fn a_ten_bit_neighbour_is_skipped_in_saleaes_exports() {
    let packets = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
1,0,HEAD,0xA5,Write,ACK\n2,0,HEAD,0x01,Write,ACK\n3,,HEAD,,Write,NAK
4,2,OWN,0x01,Write,ACK\n5,2,OWN,0x20,Write,ACK\n";
    let table = "name,type,start_time,ack,address,read,data
I2C,start,1,,,,\nI2C,address,2,true,HEAD,false,\nI2C,data,3,true,,,0xA5\nI2C,stop,4,,,,
I2C,start,5,,,,\nI2C,address,6,true,OWN,false,\nI2C,data,7,true,,,0x01\nI2C,data,8,true,,,0x20
I2C,stop,9,,,,\n";
    for export in [packets, table] {
        for (head, own) in [("0x79", "0x46"), ("0xF2", "0x8C")] {
            let export = export.replace("HEAD", head).replace("OWN", own);
            assert_eq!(clean_outline(DEMO, &export), BOTH[..1], "{export}");
        }
    }
}

#[test]
fn sigrok_out_of_step_after_a_refused_ten_bit_address_is_told() {
    let run = json(DEMO, &around("46", "S W79 N >46 A w01 A w3F A P"));
    assert!(run.stderr.contains("sigrok is out of step"));
    assert_eq!(outline(&run), BOTH);
}

#[test]
fn a_stray_address_does_not_hide_the_chip() {
    for stray in ["S WA5 A w00 A P", "S WA4 A w00 A P", "S RFF N P"] {
        let run = json(DEMO, &around("46", stray));
        assert!(run.stderr.contains("is taken for a stray address"));
        assert_eq!(outline(&run), BOTH);
    }
    for stray in ["S WA5 A w00 A P", "S RFF N P"] {
        let run = json(DEMO, &format!("{stray} {}", around("46", "")));
        assert_eq!(outline(&run), BOTH);
    }
    // Nothing tells this from an export with 8-bit addresses and a chip at 0x23.
    let run = json(DEMO, &format!("S WA4 A w00 A P {}", around("46", "")));
    assert!(
        run.stderr
            .contains("0x46 is taken for the 8-bit form of 0x23 and skipped")
    );
}

#[test]
fn eight_bit_addresses_are_followed_and_a_late_discovery_is_told() {
    let neighbour = around("8C", "S W46 A w01 A w3F A P");
    assert_eq!(clean_outline(DEMO, sigrok(&neighbour)), BOTH);
    let scanned = sigrok("S WA0 N P  S W30 A w02 A w01 A P");
    assert_eq!(clean_outline(SENSOR, scanned), ["write trim 1"]);
    let late = json(
        SENSOR,
        "S W30 A w02 A w01 A P  S WA0 A w00 A P  S W30 A w02 A w02 A P",
    );
    assert!(
        late.stderr
            .contains("those from line 3 on were taken for 7-bit ones")
    );
    assert_eq!(outline(&late), ["write trim 2"]);
}
