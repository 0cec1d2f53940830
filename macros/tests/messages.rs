//! What users see when they misuse a derive. `TRYBUILD=overwrite` records new messages.

use std::fs;
use std::path::Path;

#[test]
fn misuse_is_an_error_at_its_place() {
    // A spec's path starts at the manifest, and trybuild writes a manifest of its own here.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let project = target.join("tests/trybuild").join(env!("CARGO_PKG_NAME"));
    fs::create_dir_all(&project).unwrap();
    for spec in ["tv.yaml", "faulty.yaml"] {
        fs::copy(Path::new("tests/ui").join(spec), project.join(spec)).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
