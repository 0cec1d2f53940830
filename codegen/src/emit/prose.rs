//! Sentences about the model that several outputs share, and the shaping of a spec's own prose.
//! Everything here is plain text; each output escapes it in its own way.

use crate::model::{
    Access, Bits, Curve, Device, Effect, FieldDecl, Notes, Resets, Scale, Slice, Test,
};

/// The paragraphs of `text`, each on one line. Characters that cannot be seen, or that turn the
/// direction of writing, count as spaces: compilers warn about them.
pub fn paragraphs(text: &str) -> Vec<String> {
    let unseen = |c: char| {
        c.is_whitespace()
            || c.is_control()
            || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
            || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
    };
    let lines: Vec<&str> = text.lines().collect();
    let paragraph = |lines: &[&str]| {
        let words = lines
            .iter()
            .flat_map(|line| line.split(unseen))
            .filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join(" ")
    };
    let parts = lines.split(|line| line.chars().all(unseen)).map(paragraph);
    parts.filter(|paragraph| !paragraph.is_empty()).collect()
}

/// A paragraph in lines of at most `width` bytes; a longer word gets a line of its own.
pub fn wrap(paragraph: &str, width: usize) -> Vec<&str> {
    let (mut lines, mut rest) = (Vec::new(), paragraph);
    while rest.len() > width {
        let within = rest.as_bytes()[..=width]
            .iter()
            .rposition(|byte| *byte == b' ');
        let Some(cut) = within.or_else(|| rest.find(' ')) else {
            break;
        };
        lines.push(&rest[..cut]);
        rest = &rest[cut + 1..];
    }
    lines.push(rest);
    lines
}

/// The web address that starts at byte `at` of `line`, without the punctuation around it. One with
/// an unusual character is left as text, since a link to a part of it would lead astray.
pub fn link_at(line: &str, at: usize) -> Option<&str> {
    let (before, rest) = line.split_at_checked(at)?;
    let mut schemes = ["http://", "https://", "ftp://"].into_iter();
    let host = schemes.find_map(|scheme| rest.strip_prefix(scheme))?;
    let before = before.trim_end_matches(['(', '[', '<', '"', '\'']);
    if !(before.is_empty() || before.ends_with(' ')) {
        return None;
    }
    let word = rest.split(' ').next()?;
    let address = word.trim_end_matches([')', ']', '>', '"', '\'', '.', ',', ';', ':', '!', '?']);
    let usual = |c: char| c.is_ascii_alphanumeric() || "-._~:/?#&=%+,".contains(c);
    let named = host.starts_with(|c: char| c.is_ascii_alphanumeric()) && address.contains('.');
    (named && address.chars().all(usual)).then_some(address)
}

/// Whether an underscore at byte `at` of `line` joins two words, so that it cannot be emphasis.
pub fn joins_words(line: &str, at: usize) -> bool {
    let around = line.as_bytes().get(at.wrapping_sub(1)..at + 2);
    around.is_some_and(|bytes| bytes[0].is_ascii_alphanumeric() && bytes[2].is_ascii_alphanumeric())
}

/// Whether the sign or stop at byte `at` of `line` would be the mark of a list's item: `-`, `12.`.
pub fn marks_item(line: &str, at: usize) -> bool {
    let (before, rest) = line.as_bytes().split_at(at);
    match rest {
        [_, next, ..] if *next != b' ' => false,
        [b'-' | b'+', ..] => before.is_empty(),
        _ => !before.is_empty() && before.iter().all(u8::is_ascii_digit),
    }
}

/// `0x0A`, with the digits of a value of `width` bits.
pub fn hex(value: u64, width: u8) -> String {
    format!(
        "0x{value:0digits$X}",
        digits = usize::from(width.div_ceil(4))
    )
}

/// A quantity with at most ten significant digits, which hides the noise of binary fractions.
pub fn quantity(value: f64, unit: &str) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    // Adding 0 turns -0 into 0.
    format!("{} {unit}", rounded + 0.0).trim_end().to_owned()
}

/// "read-only", and the like.
pub fn access(access: Access) -> &'static str {
    match access {
        Access::ReadWrite => "read-write",
        Access::ReadOnly => "read-only",
        Access::WriteOnly => "write-only",
    }
}

/// "bit 6", "bits 5:0" or "bits 7:6, 1:0".
pub fn bits(parts: &[Bits]) -> String {
    let noun = if matches!(parts, [only] if only.width() == 1) {
        "bit"
    } else {
        "bits"
    };
    let parts: Vec<String> = parts.iter().map(Bits::to_string).collect();
    format!("{noun} {}", parts.join(", "))
}

/// "picture.7:6, geometry.7:6", as a spec writes it.
pub fn slices(device: &Device, slices: &[Slice]) -> String {
    let one = |slice: &Slice| format!("{}.{}", device[slice.register].name, slice.bits);
    slices.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// "mute is 1 and standard is pal or ntsc".
pub fn tests(device: &Device, tests: &[Test]) -> String {
    let one = |test: &Test| {
        let field = device.short_name(test.field);
        [field, " is ", &test.written.join(" or ")].concat()
    };
    tests.iter().map(one).collect::<Vec<_>>().join(" and ")
}

/// What a scale covers, and whether it is approximate.
pub fn scale(scale: &Scale) -> String {
    let [first, last] = scale
        .curve
        .ends()
        .map(|(code, value)| format!("{} at {code}", quantity(value, &scale.unit)));
    let between = match &scale.curve {
        Curve::Linear { step, .. } => {
            format!(", in steps of {}", quantity(step.0 / step.1, &scale.unit))
        }
        Curve::Points(points) if points.len() > 2 => format!(", along {} points", points.len()),
        Curve::Points(_) => String::new(),
    };
    let caveat = match scale.approximate {
        true => " The scale is approximate: the datasheet gives only landmarks.",
        false => "",
    };
    format!("From {first} to {last}{between}.{caveat}")
}

/// A sentence for each side effect of a field, and for its range.
pub fn behaviour(decl: &FieldDecl) -> Vec<String> {
    let effect = decl.effect.map(|effect| match effect {
        Effect::SelfClearing => "A trigger: it is sent at most once, and the chip clears it.",
        Effect::RisingEdge => "A trigger: it is sent at most once, as 0 and then as 1.",
        Effect::Clear => "A written 1 clears it, and is sent at most once.",
        Effect::Set => "A written 1 sets it, and is sent at most once.",
        Effect::Toggle => "A written 1 inverts it, and is sent at most once.",
    });
    let resets = match decl.resets {
        Resets::Nothing => None,
        Resets::Others => Some("It resets every other register."),
        Resets::All => Some("It resets every register."),
    };
    let cleared = decl.clear_on_read.then_some("Reading clears it.");
    let range = decl
        .range
        .map(|(low, high)| format!("Only {low} to {high} may be written."));
    [effect, resets, cleared]
        .into_iter()
        .flatten()
        .map(String::from)
        .chain(range)
        .collect()
}

/// The paragraph that gives the reason to doubt something; empty if there is none.
pub fn doubt(notes: &Notes) -> String {
    notes
        .uncertain
        .as_ref()
        .map_or(String::new(), |reason| format!("Uncertain: {reason}"))
}

/// The paragraphs of a comment: the description, an emitter's `facts`, the source and the doubt.
pub fn described(notes: &Notes, facts: &str) -> String {
    let source = notes
        .source
        .as_ref()
        .map_or(String::new(), |source| format!("Source: {source}"));
    let parts = [
        notes.doc.as_deref().unwrap_or_default(),
        facts,
        &source,
        &doubt(notes),
    ];
    parts.join("\n\n")
}

/// All that is known of a field, in paragraphs. `place` says where its bits are.
pub fn field(decl: &FieldDecl, place: &str) -> String {
    let mut facts = vec![format!("In {place}.")];
    facts.extend(behaviour(decl));
    facts.extend(decl.scale.as_ref().map(scale));
    described(&decl.notes, &facts.join(" "))
}
