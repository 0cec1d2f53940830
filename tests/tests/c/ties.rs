//! Keys, views, waits, encodings and procedures, against bytes worked out from the spec: `programs/quirky.c`.

use crate::tools::{AVR, CORTEX_M0, Folder, SANITIZERS, WARNINGS, spec};

fn folder() -> Folder {
    let folder = Folder::with(&[
        &spec("tests/specs/quirky.yaml"),
        &spec("tests/specs/demo.yaml"),
    ]);
    folder.write("quirky.c", include_str!("programs/quirky.c"));
    folder
}

#[test]
fn on_the_host_before_and_after_a_header_without_their_results() {
    let folder = folder();
    for headers in ["-include demo.h", "-include quirky.h -include demo.h"] {
        folder.run(&format!(
            "cc -std=c99 {WARNINGS} {SANITIZERS} {headers} quirky.c && ./a.out"
        ));
    }
}

#[test]
#[ignore = "needs g++, clang, gcc-arm-none-eabi and gcc-avr"]
fn in_cxx_and_on_controllers() {
    let folder = folder();
    for compiler in ["gcc -std=c99 -O2", "g++ -x c++ -O2", "clang -x c++ -O2"] {
        folder.run(&format!("{compiler} {WARNINGS} quirky.c && ./a.out"));
    }
    for compiler in [CORTEX_M0, AVR] {
        folder.run(&format!("{compiler} -Os {WARNINGS} -c quirky.c"));
    }
}
