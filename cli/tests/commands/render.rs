use crate::common::{Folder, Run};
use crate::{DEMO, tiny};

const ENGINES: [&str; 2] = ["j2", "tera"];

fn render(spec: &str, name: &str, template: &str) -> Run {
    let folder = Folder::new();
    folder.write("a.yaml", spec).write(name, template);
    folder.run(&["render", "a.yaml", "--template", name])
}

#[test]
fn both_engines_have_the_same_data_and_filters() {
    let template = r#"{{ device }} {{ bus.i2c.address[0] | hex }} {{ 70 | hex(digits=4) }}
{{ (0 - 10) | hex }} {{ 5 | bin }} {{ 5 | bin(digits=8) }} {{ 64 | mask | hex }} {{ 0 | mask }}
{% for f in fields %}{% if f.name == "s_correction" -%}
{% for s in f.write %}{{ s.register }}={{ s | mask | hex }} {% endfor %}
{%- elif f.name == "control.wide_sound" -%}
{{ f.name | snake_case }} {{ f.name | constant_case }} {{ f.name | pascal_case }} {{ f.write | mask }}
{% endif %}{% endfor %}{{ 'say "x"' | quote }}
"#;
    let expected = r#"Demo 0x46 0x0046
-0x0A 0b101 0b00000101 0xFFFFFFFFFFFFFFFF 0
control_wide_sound CONTROL_WIDE_SOUND ControlWideSound 32
picture=0xC0 geometry=0xC0 "say \"x\""
"#;
    for engine in ENGINES {
        assert_eq!(
            render(DEMO, &format!("t.{engine}"), template).ok(),
            expected
        );
    }
}

#[test]
fn prose_is_neither_escaped_nor_run() {
    let spec = tiny("A") + "doc: '<b> & {{ device }}'\n";
    for name in ["t.html.j2", "t.json.j2", "t.html.tera"] {
        assert_eq!(render(&spec, name, "{{ doc }}").ok(), "<b> & {{ device }}");
    }
}

#[test]
fn a_fault_gives_its_line_and_no_output() {
    for (fault, cause) in [
        ("{{ devcie }}", "devcie"),
        ("{{ registers[0].adress }}", "adress"),
        ("{% if devcie %}x{% endif %}", "devcie"),
        ("{% for r in regs %}x{% endfor %}", "regs"),
        ("{{ devcie | hex }}", "devcie"),
        ("{{ devcie | snake_case }}", "devcie"),
        ("{{ device | hexx }}", "hexx"),
        ("{{ device | hex }}", "whole number"),
        ("{{ registers[3].reset | hex }}", "null"),
        ("{{ 2049 | mask }}", "2048 bits"),
        ("{{ fields[11].write | mask }}", "several registers"),
        ("{{ device ) }}", ")"),
        ("{{ throw(message=\"no\" ~ \"pe\") }}", "nope"),
    ] {
        for engine in ENGINES {
            let template = format!("{{{{ device }}}}\n\n{fault}\nend\n");
            let run = render(DEMO, &format!("t.{engine}"), &template);
            let run = run.fails_with(&format!("t.{engine}:3")).fails_with(cause);
            assert_eq!(run.stdout, "");
        }
    }
}

#[test]
fn a_template_includes_those_beside_it() {
    for engine in ENGINES {
        let (main, part) = (
            format!("my templates/main.{engine}"),
            format!("part.{engine}"),
        );
        let folder = Folder::new();
        let text = format!("{{% for r in registers %}}[{{% include \"{part}\" %}}]{{% endfor %}}");
        folder
            .write("a.yaml", tiny("A"))
            .write(&main, text)
            .write(&format!("my templates/unrelated.{engine}"), "{% broken");
        let run = || folder.run(&["render", "a.yaml", "--template", &main]);
        run().fails_with(&part);
        folder.write(
            &format!("my templates/{part}"),
            "{% if r %}{{ r.name }}{% endif %}",
        );
        assert_eq!(run().ok(), "[control]");
        folder.write(&format!("my templates/{part}"), "\n{{ r.nmae }}");
        run().fails_with(&format!("{part}:2"));
    }
}

#[test]
fn a_missing_template_is_a_fault_in_the_input() {
    let folder = Folder::new();
    let run = folder
        .write("a.yaml", DEMO)
        .run(&["render", "a.yaml", "--template", "gone.j2"]);
    run.fails_with("cannot read gone.j2");
}
