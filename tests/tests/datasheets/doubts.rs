//! What the datasheets do not settle is marked in the specs.

use regsmith_codegen::compile;
use regsmith_codegen::model::{Model, Notes};
use regsmith_harness::root;

fn model(chip: &str) -> Model {
    let spec = root().join(format!("specs/{chip}.yaml"));
    compile(&spec).model.unwrap()
}

#[track_caller]
fn assert_doubted(model: &Model, name: &str, reason: &str) {
    let fields = model.field_decls.iter().map(|it| (&it.name, &it.notes));
    let registers = model.register_decls.iter().map(|it| (&it.name, &it.notes));
    let rules = model.rules.iter().map(|it| (&it.name, &it.notes));
    let mut all = fields.chain(registers).chain(rules);
    let notes: &Notes = all.find(|(own, _)| own.text == name).unwrap().1;
    let doubt = notes.uncertain.clone().unwrap_or_default().to_lowercase();
    assert!(doubt.contains(reason), "{name}: {doubt}");
}

#[test]
fn stv224x_inferred_rules_volume_step_and_safety_status() {
    let model = model("stv224x");
    for (name, reason) in [
        ("fm_wide_needs_qss_and_avl", "inferred"),
        ("am_sound_needs_am_demodulator", "inferred"),
        ("xtal3_needs_third_crystal", "inferred"),
        ("l_prime_needs_low_pif", "inferred"),
        ("volume_attenuation", "0.7 db"),
        ("safety_tripped", "armed"),
    ] {
        assert_doubted(&model, name, reason);
    }
}

#[test]
fn stv2162_write_order() {
    assert_doubted(&model("stv2162"), "power", "this project's choice");
}
