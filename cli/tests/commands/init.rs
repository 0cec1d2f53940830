use crate::common::{Folder, run};
use crate::tiny;

#[test]
fn a_bare_generate_works_after_it() {
    let folder = Folder::new();
    assert!(folder.run(&["init"]).ok().contains("my_chip.yaml"));
    assert_eq!(folder.run(&["generate"]).exits(0).stderr, "");
    assert!(folder.path("generated/rust/my_chip.rs").exists());

    let spec = folder.read("specs/my_chip.yaml");
    let (_, schema) = spec.lines().next().unwrap().split_once("$schema=").unwrap();
    assert_eq!(
        folder.read(&format!("specs/{schema}")),
        run(&["schema"]).ok()
    );
}

#[test]
fn it_overwrites_nothing() {
    let folder = Folder::new();
    folder
        .write("specs/my_chip.yaml", "my own work")
        .write("specs/regsmith.schema.json", "{}");
    folder.run(&["init"]).fails_with("exists already");
    folder.run(&["init", "--device", "Other"]).ok();
    assert_eq!(folder.read("specs/my_chip.yaml"), "my own work");
    assert_eq!(folder.read("specs/regsmith.schema.json"), "{}");
}

#[test]
fn it_takes_a_folder_or_a_file_and_any_sound_name() {
    for (args, file, device) in [
        (
            &["init", "my project"][..],
            "my project/specs/my_chip.yaml",
            "MyChip",
        ),
        (&["init", "tda9875.yml"], "tda9875.yml", "tda9875"),
        (
            &["init", "--device", "../A: \"b\" #1"],
            "specs/a_b_1.yaml",
            "../A: \"b\" #1",
        ),
    ] {
        let folder = Folder::new();
        folder.run(args).ok();
        assert_eq!(
            folder.run(&["dump", file]).exits(0).json()["device"],
            device
        );
    }
}

#[test]
fn it_refuses_a_name_that_generate_would() {
    let folder = Folder::new();
    folder.write("specs/first.yml", tiny("my-chip"));
    folder
        .run(&["init"])
        .fails_with("already describes `my-chip`");
    folder
        .run(&["init", "--device", "Écran"])
        .fails_with("--device");
    assert_eq!(folder.files("").len(), 1);
}
