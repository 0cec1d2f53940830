//! The checker warns of a torn read exactly where the generated driver makes one.

use std::fmt::Write;
use std::path::Path;

use regsmith_codegen::compile_text;
use regsmith_harness::Rng;

use crate::tools::Folder;

/// A bus that fills every two bits of a read with the number of that read, from 0 to 3. A field
/// has two bits in each of two registers, and fewer than four reads lie between them.
const BUS: &str = "
    static unsigned reads;
    static int transfer(void *c, uint8_t a, const uint8_t *out, size_t n, uint8_t *in, size_t size) {
        reads += size > 0;
        for (size_t i = 0; i < size; i++) in[i] = (uint8_t)(reads % 4 * 0x55);
        return 0;
    }
    static const regsmith_i2c_t bus = {transfer, NULL};
    static int torn(uint8_t value) { return value >> 2 != (value & 3); }
";

/// A few read-only registers with holes and pages, and the fields `f0` to `f2` over two each.
fn spec(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let bursts = ["true", "true", "true", "true", "2..6", "false"][rng.usize(..6)];
    let mut text = format!(
        "regsmith: 1\ndevice: c{seed}\npage_select: page\n\
         bus: {{i2c: {{address: 0x48, burst_read: {bursts}, max_burst: {}}}}}\n\
         registers:\n  bank: {{address: 0x7F, access: wo, reset: 0, fields: {{page: 0}}}}\n",
        rng.u8(2..6)
    );
    let (mut address, paged) = (0, rng.u8(..14));
    for index in 0..7 {
        address += 1 + u8::from(rng.u8(..10) == 0);
        let page = if index >= paged { "page: 1, " } else { "" };
        let flag = ["flag: {bits: 7, on_read: clear}", ""][rng.usize(..8).min(1)];
        _ = writeln!(
            text,
            "  r{index}: {{address: {address}, {page}access: ro, fields: {{{flag}}}}}"
        );
    }
    text += "fields:\n";
    for field in 0..3 {
        let (first, lsb) = (rng.u8(..5), 2 * field);
        let parts = [first, first + rng.u8(1..3)].map(|r| format!("r{r}.{}:{lsb}", lsb + 1));
        _ = writeln!(text, "  f{field}: [{}]", parts.join(", "));
    }
    text
}

#[test]
fn the_warning_stands_where_a_field_comes_from_two_reads() {
    let (mut models, mut warned) = (Vec::new(), String::new());
    let (mut includes, mut body) = (String::from("#include <stdio.h>\n"), String::new());
    for seed in 0..100 {
        let compiled = compile_text(Path::new("chip.yaml"), &spec(seed));
        let (report, chip) = (compiled.report.render(false), format!("c{seed}"));
        let model = compiled.model.unwrap_or_else(|| panic!("{report}"));
        _ = writeln!(includes, "#include \"{chip}.h\"");
        _ = writeln!(
            body,
            "{{ {chip}_port_t port; {chip}_readings_t all; uint8_t one;
             {chip}_open_i2c(&port, &bus, 0x48); {chip}_read_all(&port, &all);"
        );
        for field in model.fields.iter().filter(|field| field.read.len() == 2) {
            let name = &field.name;
            if report.contains(&format!("`{name}` can change")) {
                _ = writeln!(warned, "{chip} {name}");
            }
            let among_all = match model.is_sampled(field) {
                true => format!("torn({chip}_readings_get_{name}(&all))"),
                false => "0".to_owned(),
            };
            _ = writeln!(
                body,
                "{chip}_fetch_{name}(&port, &one); if (torn(one) || {among_all}) puts(\"{chip} {name}\");"
            );
        }
        body += "}\n";
        models.push(model);
    }
    let folder = Folder::with(&models.iter().collect::<Vec<_>>());
    let source = format!("{includes}{BUS}int main(void) {{ {body} return 0; }}\n");
    folder.write("main.c", source);
    assert_eq!(folder.run("cc -std=c99 main.c && ./a.out"), warned);
    assert!((60..240).contains(&warned.lines().count()), "{warned}");
}
