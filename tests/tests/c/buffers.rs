//! Where a long buffer write is cut: `programs/buffers.c`.

use crate::tools::{AVR, Folder, SANITIZERS, WARNINGS, spec_from};

/// A folder in which `buffers.c` writes each of `sizes` to each of its chips.
fn folder(sizes: &str) -> Folder {
    let chip = |(name, keys): (&str, &str)| {
        spec_from(&format!(
            "regsmith: 1\ndevice: {name}\nbus: {{spi: {{burst_write: true, {keys}}}}}
registers: {{mode: {{address: 1, access: wo}}}}\nbuffers: {{fifo: {{address: 2, access: wo}}}}"
        ))
    };
    let frame = "write_frame: 0x0F address.7:0 data";
    let models = [
        ("stream", "write_flag: 0x80"),
        ("packets", "write_flag: 0x80, max_burst: 1000"),
        ("framed_stream", frame),
        ("framed_packets", &format!("{frame}, max_burst: 1000")),
    ]
    .map(chip);
    let folder = Folder::with(&models.each_ref());
    folder.write("buffers.c", include_str!("programs/buffers.c"));
    folder.write("sizes.inc", sizes);
    folder
}

fn on_the_host(sizes: &str, flags: &str) -> String {
    let folder = folder(sizes);
    folder.write("host.c", include_str!("programs/host.c"));
    folder.run(&format!(
        "cc -std=c99 {WARNINGS} {SANITIZERS} {flags} buffers.c host.c && ./a.out"
    ))
}

#[test]
fn a_desktop_cuts_at_max_burst_or_at_64_kib() {
    let printed = on_the_host("1001, 9000, 65537", "");
    let thousands = |count| "1000 ".repeat(count);
    let (nine, many) = (thousands(9), thousands(65));
    let expected = format!(
        "1001 ok\n1000 1 ok\n1001 ok\n1000 1 ok\n\
         9000 ok\n{nine}ok\n9000 ok\n{nine}ok\n\
         65536 1 ok\n{many}537 ok\nrefused\n{many}537 ok\n"
    );
    assert_eq!(printed, expected);
}

#[test]
fn a_cap_counts_what_goes_before_the_data() {
    let printed = on_the_host("700", "-DREGSMITH_MAX_TRANSFER=600");
    assert_eq!(printed, "599 101 ok\n599 101 ok\n598 102 ok\n598 102 ok\n");
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn a_small_controller_keeps_a_packet_whole_and_cuts_a_stream() {
    let folder = folder("64, 300");
    folder.write("avr.c", include_str!("programs/avr.c"));
    folder.write("script.inc", "0");
    folder.run(&format!("{AVR} -Os avr.c buffers.c -o buffers.elf"));
    let expected = "64 ok\n".repeat(4) + "64 64 64 64 44 ok\n300 ok\nrefused\n300 ok\n";
    assert_eq!(folder.simulate("buffers.elf"), expected);
}
