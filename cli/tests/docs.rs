//! `regsmith generate --emit docs`.

mod common;

use common::Folder;

#[test]
fn every_file_of_a_removed_spec_is_stale_and_then_removed() {
    let folder = Folder::new();
    for name in ["Kept", "Gone"] {
        let spec = format!("regsmith: 1\ndevice: {name}\nregisters: {{value: {{address: 0}}}}\n");
        folder.write(&format!("specs/{name}.yaml"), spec);
    }
    folder.run(&["generate", "--emit", "docs"]).ok();
    let kept = ["generate", "specs/Kept.yaml", "--emit", "docs"];

    let mut check = folder.run(&[&kept[..], &["--check"]].concat());
    for file in ["gone.md", "gone.bits.svg", "gone.data.js"] {
        check = check.fails_with(&format!("{file} (its spec is gone)"));
    }
    folder.run(&kept).ok();
    folder.run(&[&kept[..], &["--out", "fresh"]].concat()).ok();
    assert!(folder.files("generated/docs") == folder.files("fresh/docs"));
}
