//! Real crates outside the workspace, as users have them.

use std::collections::HashSet;
use std::fs;

use regsmith_harness::{Scratch, root};

const HOSTILE: &str = include_str!("hostile.rs.in");
const HAL: &str = "#![no_std]
    pub use regsmith as registers;
    #[macro_export]
    macro_rules! chip { ($name:ident) => {
        /// A device that another crate's macro wrote.
        #[derive($crate::registers::Device)]
        #[regsmith(i2c(address = 0x48), crate = $crate::registers)]
        pub struct $name;
    } }";
const BASE: &str = "regsmith: 1\ndevice: Chip\nregisters:\n  mode: {address: 0, reset: 11}\n";
const CHIP: &str =
    "regsmith: 1\nextends: ../base.yaml\nregisters:\n  gain: {address: 1, reset: 22}\n";

fn dependency(name: &str, package: &str, folder: &str, rest: &str) -> String {
    let path = root().join(folder);
    format!(
        "{name} = {{ package = '{package}', path = '{}', {rest} }}\n",
        path.display()
    )
}

fn runtime(name: &str) -> String {
    dependency(name, "regsmith", "support", "features = ['derive']")
}

fn package(name: &str, edition: u32, dependencies: &str) -> String {
    format!("[package]\nname = '{name}'\nedition = '{edition}'\n[dependencies]\n{dependencies}\n")
}

/// A scratch crate, with the profile of all others so that it shares what they have built.
fn scratch(name: &str, manifest: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let profile = "[profile.dev]\ndebug = false\nincremental = false\n";
    scratch.file("Cargo.toml", &format!("{manifest}\n{profile}"));
    scratch
}

fn program(name: &str, dependencies: &str) -> Scratch {
    scratch(name, &(package(name, 2024, dependencies) + "[workspace]"))
}

#[test]
fn the_derives_compile_in_hostile_crates() {
    let members = "[workspace]\nresolver = '3'\nmembers = ['renamed', 'inherited', 'indirect']\n";
    let workspace = scratch(
        "derive-hostile",
        &format!("{members}[workspace.dependencies]\n{}", runtime("shared")),
    );
    for spec in ["demo.yaml", "sensor.yaml"] {
        let path = root().join("tests/specs").join(spec);
        workspace.file(spec, &fs::read_to_string(path).unwrap());
    }
    workspace
        .file(
            "hal/Cargo.toml",
            &package("hal", 2024, &runtime("regsmith")),
        )
        .file("hal/src/lib.rs", HAL);
    for (name, edition, dependency, path, option) in [
        ("renamed", 2021, &*runtime("my-regs"), "my_regs", ""),
        ("inherited", 2024, "shared.workspace = true", "shared", ""),
        (
            "indirect",
            2024,
            "hal.path = '../hal'",
            "hal::registers",
            "crate = hal::registers",
        ),
    ] {
        let mut source = HOSTILE.replace("RUNTIME", path).replace("OPTION", option);
        if name == "indirect" {
            source += "hal::chip!(Wrapped);";
        }
        workspace
            .file(
                &format!("{name}/Cargo.toml"),
                &package(name, edition, dependency),
            )
            .file(&format!("{name}/src/lib.rs"), &source);
    }
    let built = workspace.cargo(&["build", "--workspace"]);
    built.unwrap_or_else(|output| panic!("{output}"));
}

/// Edits only the specs of a crate whose `modules` give it `chip`.
fn follows_its_specs(user: &Scratch, modules: &str) {
    let main = "fn main() { print!(\"{:?}\", chip::Controls::RESET.to_bytes()); }";
    user.file("src/main.rs", &format!("{modules}\n{main}"));
    let run = |base: &str, chip: &str| {
        user.file("base.yaml", base)
            .file("specs/chip.yaml", chip)
            .run()
    };
    assert_eq!(run(BASE, CHIP).unwrap(), "[11, 22]");

    let built = || {
        user.build()
            .unwrap()
            .metadata()
            .unwrap()
            .modified()
            .unwrap()
    };
    assert_eq!(built(), built(), "nothing changed, so nothing is rebuilt");

    let (base, chip) = (BASE.replace("11", "33"), CHIP.replace("22", "44"));
    assert_eq!(run(BASE, &chip).unwrap(), "[11, 44]");
    assert_eq!(run(&base, &chip).unwrap(), "[33, 44]");

    let output = run(&BASE.replace("11", "256"), &CHIP.replace("22", "022")).unwrap_err();
    for expected in [
        "E0401",
        "base.yaml:4:29",
        "mode: {address: 0, reset: 256}",
        "E0104",
        "specs/chip.yaml:4:29",
        "gain: {address: 1, reset: 022}",
    ] {
        assert!(output.contains(expected), "no `{expected}` in {output}");
    }
}

#[test]
fn a_derive_is_rebuilt_when_a_spec_or_its_base_changes() {
    let user = program("derive-rebuild", &runtime("regsmith"));
    let derive = "#[derive(regsmith::Device)] #[regsmith(spec = \"specs/chip.yaml\")] struct Chip;";
    follows_its_specs(&user, derive);
}

fn with_build_script(name: &str, build: &str) -> Scratch {
    let codegen = dependency("regsmith-codegen", "regsmith-codegen", "codegen", "");
    let user = program(
        name,
        &format!("{}[build-dependencies]\n{codegen}", runtime("renamed")),
    );
    let main = "fn main() -> Result<(), regsmith_codegen::Error>";
    let script = format!("{main} {{ regsmith_codegen::Build::new(){build}.write(\"chips.rs\") }}");
    user.file("build.rs", &script);
    user
}

#[test]
fn a_build_script_runs_again_when_a_spec_or_its_base_changes() {
    let user = with_build_script("script-rebuild", ".spec(\"specs/chip.yaml\")");
    let modules = "#![deny(warnings)]\ninclude!(concat!(env!(\"OUT_DIR\"), \"/chips.rs\"));";
    follows_its_specs(&user, modules);
}

#[test]
fn a_build_script_reports_every_faulty_spec() {
    let specs = r#".spec("a.yaml").spec("missing.yaml").spec("b.yaml")"#;
    let user = with_build_script("script-faults", specs);
    user.file("a.yaml", BASE)
        .file("b.yaml", BASE)
        .file("src/lib.rs", "");
    let output = user.cargo(&["build"]).unwrap_err();
    assert!(output.contains("cannot read missing.yaml"), "{output}");
    assert!(
        output.contains("a.yaml and b.yaml both give the module `chip`"),
        "{output}"
    );
}

/// These show only when code is generated, which trybuild does not do for a failing case.
#[test]
fn a_register_that_the_bus_cannot_reach_stops_the_build() {
    let user = program(
        "derive-reach",
        &(runtime("regsmith") + "embedded-hal = '1'"),
    );
    let source = "
        use regsmith::{Device, Direct, Register};
        #[derive(Device)] #[regsmith(spi(read_flag = 0x80))] pub struct Chip;
        #[derive(Register)] #[regsmith(address = 0x100)] pub struct Far;
        #[derive(Register)] #[regsmith(address = 0x80)] pub struct Flagged;
        #[derive(Register)] #[regsmith(address = 0, width = 16, byte_order = big)] pub struct Wide;
        pub struct Spi;
        impl embedded_hal::spi::ErrorType for Spi { type Error = core::convert::Infallible; }
        impl embedded_hal::spi::SpiDevice for Spi {
            fn transaction(&mut self, _: &mut [embedded_hal::spi::Operation<'_, u8>]) -> Result<(), Self::Error> { Ok(()) }
        }
        fn main() {
            let mut chip = Direct::<Chip, _>::spi(Spi);
            let _ = (chip.read::<Far>(), chip.write(Flagged), chip.write(Wide));
        }";
    let output = user.file("src/main.rs", source).build().unwrap_err();
    for expected in [
        "the register lies outside the device's address space",
        "has a bit set that is a flag on the device's bus",
        "the device's `burst_write` does not cover them",
    ] {
        assert!(output.contains(expected), "no `{expected}` in {output}");
    }
}

#[test]
fn a_users_tree_has_at_most_22_crates() {
    let user = program("derive-tree", &runtime("regsmith"));
    let arguments = ["tree", "--edges=normal,build", "--prefix=none"];
    let tree = user.file("src/lib.rs", "").cargo(&arguments).unwrap();
    let lines = tree.lines().skip(1);
    let crates: HashSet<Vec<&str>> = lines
        .map(|line| line.split(' ').take(2).collect())
        .collect();
    assert!(
        crates.iter().any(|name| name[0] == "regsmith-macros"),
        "{tree}"
    );
    assert!(crates.len() <= 22, "{tree}");
}
