//! `regsmith explain`.

use regsmith_codegen::diagnostic::Code;

use crate::failure::{Failure, Outcome, print};

/// A section for each code: its id as a heading, the long text, and an example as a diff from a
/// spec that raises the code to one that does not.
const SECTIONS: &[&str] = &[
    include_str!("../explanations/files.md"),
    include_str!("../explanations/keys.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/layout.md"),
    include_str!("../explanations/codes.md"),
    include_str!("../explanations/rules.md"),
    include_str!("../explanations/buses.md"),
    include_str!("../explanations/warnings.md"),
];

/// Explain an error or a warning, with an example and its mend
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regsmith explain E0301")]
pub struct Explain {
    /// The code, as a diagnostic shows it; without one, every code is listed
    code: Option<String>,
}

impl Explain {
    pub fn run(self) -> Outcome {
        let heading = |code: &Code| format!("{}: {}\n", code.id(), code.title());
        let Some(asked) = self.code else {
            return print(Code::ALL.iter().map(heading).collect::<String>());
        };
        let code = find(&asked)?;
        print(heading(&code) + &long_text(code).unwrap_or_default())
    }
}

/// Takes `E0301`, `e301` or `301`.
fn find(asked: &str) -> Outcome<Code> {
    let upper = asked.trim().to_ascii_uppercase();
    let id = match upper.strip_prefix('W') {
        Some(digits) => format!("W{digits:0>4}"),
        None => format!("E{:0>4}", upper.strip_prefix('E').unwrap_or(&upper)),
    };
    let found = Code::ALL.iter().find(|code| code.id() == id);
    found.copied().ok_or_else(|| {
        Failure::Input(format!(
            "there is no code `{asked}`; `regsmith explain` lists them all"
        ))
    })
}

fn long_text(code: Code) -> Option<String> {
    let heading = format!("## {}\n", code.id());
    let (_, section) = SECTIONS.iter().find_map(|file| file.split_once(&heading))?;
    let (prose, rest) = section.split_once("```diff\n")?;
    let (example, _) = rest.split_once("```")?;
    let without = |mark: char| -> String {
        let kept = example.lines().filter(|line| !line.starts_with(mark));
        kept.flat_map(|line| [line.get(1..).unwrap_or_default(), "\n"])
            .collect()
    };
    let (faulty, mended) = (without('+'), without('-'));
    Some(format!(
        "{prose}This spec raises it:\n\n```yaml\n{faulty}```\n\nMended:\n\n```yaml\n{mended}```\n"
    ))
}
