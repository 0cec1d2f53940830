use std::process::Command;

use crate::common::{Folder, Run, run};
use crate::{DEMO, edit};

fn commands() -> Vec<String> {
    let help = run(&["--help"]).ok();
    let (_, list) = help.split_once("Commands:\n").unwrap();
    let lines = list.lines().take_while(|line| !line.is_empty());
    let names = lines.map(|line| line.split_whitespace().next().unwrap().to_owned());
    let names: Vec<String> = names.filter(|name| name != "help").collect();
    assert!(names.len() >= 9, "{names:?}");
    names
}

#[test]
fn every_help_has_an_example_of_its_command() {
    assert!(run(&["--help"]).ok().contains("Example"));
    for name in commands() {
        for flag in ["-h", "--help"] {
            let help = run(&[&name, flag]).ok();
            let examples = help.split_once("\nExample").map_or("", |(_, rest)| rest);
            assert!(examples.contains(&format!("regsmith {name}")), "{help}");
        }
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    for args in [
        &[][..],
        &["compile"],
        &["dump"],
        &["dump", "a.yaml", "--format", "xml"],
        &["diff", "a.yaml"],
        &["generate", "--emit", "ada"],
        &["render", "a.yaml"],
        &["render", "a.yaml", "--template", "a.txt"],
        &["completions", "csh"],
    ] {
        let run = run(args).exits(2);
        assert!(run.stdout.is_empty() && !run.stderr.is_empty(), "{args:?}");
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly_and_keeps_its_verdict() {
    let folder = Folder::new();
    folder
        .write("specs/a.yaml", DEMO)
        .write("b.yaml", edit(DEMO, "0x46", "0x47"))
        .write("faulty.yaml", "regsmith: 1")
        .write("t.j2", "{{ device }}");
    for (args, code) in [
        (&["check"][..], 0),
        (&["check", "--format", "json", "faulty.yaml"], 1),
        (&["generate"], 0),
        (&["dump", "b.yaml"], 0),
        (&["diff", "b.yaml", "b.yaml"], 0),
        (&["diff", "specs/a.yaml", "b.yaml"], 1),
        (&["render", "b.yaml", "--template", "t.j2"], 0),
        (&["schema"], 0),
        (&["explain"], 0),
        (&["init"], 0),
        (&["completions", "bash"], 0),
        (&["--help"], 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(folder.command(args).stdout(writer));
        assert_eq!((run.code, &*run.stderr), (code, ""), "{args:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_no_success() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    Run::of(Folder::new().command(&["schema"]).stdout(full)).fails_with("cannot write");
}

#[test]
fn every_shell_gets_every_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).ok();
        assert!(
            commands().iter().all(|name| script.contains(name)),
            "{shell}"
        );
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_a_command() {
    let script = run(&["completions", "bash"]).ok()
        + "COMP_WORDS=(regsmith gen) COMP_CWORD=1; _regsmith regsmith gen regsmith
           echo \"${COMPREPLY[@]}\"";
    assert_eq!(
        Run::of(Command::new("bash").args(["-c", &script])).ok(),
        "generate\n"
    );
}
