//! Quantities at and beside the middle between two codes, worked out in whole numbers.

/// A quantity of 1, in the whole numbers that are computed with here.
const ONE: i128 = 10i128.pow(22);
const MILLI: i128 = ONE / 1000;

/// A scale, with quantities on it.
pub struct Halves {
    /// A field that has the scale, in volts, as YAML. It lies in the low bits of 32.
    pub field: String,
    /// Its number of bits.
    pub width: u8,
    /// Decimals, each with the code that is nearest, a half going away from 0.
    pub cases: Vec<(String, i128)>,
}

/// Scales of every shape. Beside each half are two quantities that miss it by `1 / parts` of a step.
pub fn halves(parts: i128) -> Vec<Halves> {
    let line = |width: u8, signed: bool, offset: i128, (spelt, step): (&str, i128)| {
        let low = if signed { -(1 << (width - 1)) } else { 0 };
        let ends = [low, low + (1 << width) - 1].map(|code| (code, offset + code * step));
        let curve = format!("step: {spelt}, offset: {}", decimal(offset));
        scale(width, &curve, &ends, parts)
    };
    let bent = |points: &[(i128, i128)]| {
        let points: Vec<_> = points.iter().map(|(c, at)| (*c, at * MILLI)).collect();
        let spelt = |(code, at): &(i128, i128)| format!("{code}: {}", decimal(*at));
        let spelt: Vec<String> = points.iter().map(spelt).collect();
        let curve = format!("points: {{{}}}", spelt.join(", "));
        scale(8, &curve, &points, parts)
    };
    vec![
        line(8, false, 0, ("0.01", 10 * MILLI)),
        line(6, false, 3840 * MILLI, ("0.016", 16 * MILLI)),
        line(8, true, 0, ("0.15", 150 * MILLI)),
        line(8, true, 1100 * MILLI, ("-0.3", -300 * MILLI)),
        line(12, false, 0, ("3.3/4096", 3300 * MILLI / 4096)),
        line(10, false, 87_500 * MILLI, ("0.05", 50 * MILLI)),
        line(12, true, -273_150 * MILLI, ("0.01", 10 * MILLI)),
        line(16, false, 0, ("0.001", MILLI)),
        line(32, true, 0, ("0.007", 7 * MILLI)),
        bent(&[(-100, -1700), (20, 700), (60, 1100), (70, 12_300)]),
        bent(&[(0, 5500), (16, 1500), (116, -700)]),
    ]
}

fn scale(width: u8, curve: &str, points: &[(i128, i128)], parts: i128) -> Halves {
    let mut cases = Vec::new();
    for pair in points.windows(2) {
        let ((from, start), (to, end)) = (pair[0], pair[1]);
        let step = (end - start) / (to - from);
        assert!(step * (to - from) == end - start && step % (2 * parts) == 0);
        for below in (from..to).step_by(((to - from) / 256) as usize | 1) {
            let half = start + (below - from) * step + step / 2;
            cases.extend([
                (decimal(half - step / parts), below),
                (decimal(half), if below < 0 { below } else { below + 1 }),
                (decimal(half + step / parts), below + 1),
            ]);
        }
    }
    let (top, signed) = (width - 1, points[0].0 < 0);
    let field = format!("{{bits: {top}:0, signed: {signed}, scale: {{unit: V, {curve}}}}}");
    Halves {
        field,
        width,
        cases,
    }
}

fn decimal(quantity: i128) -> String {
    let (sign, size) = (if quantity < 0 { "-" } else { "" }, quantity.abs());
    let places = format!("{:022}", size % ONE);
    format!("{sign}{}.{:0<1}", size / ONE, places.trim_end_matches('0'))
}

impl Halves {
    /// A spec with `count` registers called `r`, each with the field `level`.
    pub fn spec(&self, device: &str, count: usize) -> String {
        format!(
            "regsmith: 1\ndevice: {device}\naddress_bits: 16\naddressing: registers\n\
             byte_order: big\nbus: {{i2c: {{address: 0x48}}}}\nregisters:\n  \
             r: {{address: 0, count: {count}, width: 32, reset: 0, fields: {{level: {}}}}}\n",
            self.field
        )
    }
}
