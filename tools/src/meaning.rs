//! What a field's code means, and why it may be wrong, in the words of `encode` and `decode`.

use std::fmt;

use regsmith_codegen::model::{Device, FieldDecl, FieldId, Rule, Scale, Side, Test, Variant};

/// The name of the value that `code` is read as.
pub fn value_name<'a>(device: &'a Device, decl: &FieldDecl, code: u64) -> Option<&'a str> {
    let named = &device[decl.values?];
    let name = named.value_of(code).map(|value| &value.name);
    Some(&name.or(named.rest.as_ref().map(|rest| &rest.name))?.text)
}

/// The quantity that `code` stands for, without the noise of binary fractions, and without digits
/// that an approximate scale cannot vouch for. `by` is the code of the field that chooses the scale.
pub fn quantity(decl: &FieldDecl, code: u64, by: Option<u64>) -> Option<(f64, &Scale)> {
    let scale = decl.scale.as_ref().filter(|_| decl.is_number(code))?;
    let curve = scale.curve(by)?;
    let exact = scale.converter(curve).quantity(decl.number(code))?;
    let [(low, first), (high, last)] = curve.ends();
    let step = (last - first).abs() / (high - low) as f64;
    let finer = if scale.approximate { 1.0 } else { 6.0 };
    let decimals = (finer - step.log10().floor()).max(0.0);
    let factor = 10f64.powi(decimals as i32);
    let rounded = (exact * factor).round() / factor;
    // Adding 0 turns -0 into 0.
    Some((
        if rounded.is_finite() { rounded } else { exact } + 0.0,
        scale,
    ))
}

/// A code in decimal, with its name and its quantity: `32 (~0 dB)`.
pub struct Shown<'a> {
    /// The chip.
    pub device: &'a Device,
    /// The field.
    pub decl: &'a FieldDecl,
    /// The code.
    pub code: u64,
    /// The code of the field that chooses its scale, if that is known.
    pub by: Option<u64>,
}

impl<'a> Shown<'a> {
    /// A code that has a quantity only if no other field chooses its scale.
    pub fn new(device: &'a Device, decl: &'a FieldDecl, code: u64) -> Self {
        let by = None;
        Self {
            device,
            decl,
            code,
            by,
        }
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.decl.is_number(self.code) {
            return write!(f, "0x{:02X} (not BCD)", self.code);
        }
        // Printing 128 bits takes far longer.
        match self.decl.number(self.code) {
            number @ ..0 => (number as i64).fmt(f)?,
            number => (number as u64).fmt(f)?,
        }
        if let Some(name) = value_name(self.device, self.decl, self.code) {
            write!(f, " ({name})")?;
        }
        if let Some((quantity, scale)) = quantity(self.decl, self.code, self.by) {
            let about = if scale.approximate { "~" } else { "" };
            let space = if scale.unit.is_empty() { "" } else { " " };
            write!(f, " ({about}{quantity}{space}{})", scale.unit)?;
        }
        Ok(())
    }
}

/// `4..59`, or `0..24 and 32..56`.
pub fn runs(runs: &[(i128, i128)]) -> String {
    Vec::from_iter(runs.iter().map(|(low, high)| format!("{low}..{high}"))).join(" and ")
}

/// Why `code` may not be written to the field called `name`, or why a read should not give it, if so.
pub fn code_fault(
    device: &Device,
    decl: &FieldDecl,
    name: &str,
    side: Side,
    code: u64,
) -> Option<String> {
    if !decl.is_number(code) {
        return Some(format!(
            "0x{code:02X} is a forbidden code of `{name}`: BCD has no digit above 9"
        ));
    }
    let number = decl.number(code);
    let in_range = || {
        decl.range.is_empty()
            || decl
                .range
                .iter()
                .any(|run| (run.0..=run.1).contains(&number))
    };
    let cause = match (decl.fixed, decl.values) {
        (Some(fixed), _) if code != fixed => format!("it is fixed at {}", decl.number(fixed)),
        (Some(_), _) => return None,
        (_, Some(_)) if value_name(device, decl, code).is_none() => "no value has it".to_owned(),
        _ if side == Side::Read => return None,
        _ if !in_range() => format!("its range is {}", runs(&decl.range)),
        _ if decl.encoding.is_some() && decl.code(number) != code => {
            return Some(format!(
                "-0 is a forbidden code of `{name}`: zero is written without a sign"
            ));
        }
        _ => return None,
    };
    Some(format!("{number} is a forbidden code of `{name}`: {cause}"))
}

/// Whether all of `when` hold, as far as `code` knows the fields; or else a field that it must know to tell.
pub fn holds(when: &[Test], code: impl Fn(FieldId) -> Option<u64>) -> Result<bool, FieldId> {
    let mut answer = Ok(true);
    for test in when {
        match code(test.field) {
            Some(code) if !test.codes.contains(code) => return Ok(false),
            Some(_) => {}
            None => answer = answer.and(Err(test.field)),
        }
    }
    answer
}

/// Why the view called `name` does not exist.
pub fn view_fault(
    device: &Device,
    name: &str,
    when: &[Test],
    code: impl Fn(FieldId) -> Option<u64>,
) -> String {
    format!(
        "`{name}` is a view that exists only with {}",
        failures(device, when, code)
    )
}

/// Why `variant` does not take `code` in a field, if so.
pub fn variant_fault(
    device: &Device,
    variant: &Variant,
    field: FieldId,
    code: u64,
) -> Option<String> {
    let mut tests = variant.fixed.iter().chain(&variant.allow);
    let test = tests.find(|test| test.field == field && !test.codes.contains(code))?;
    let (decl, demand) = (&device[device[field].decl], claim(device, test));
    let shown = Shown::new(device, decl, code);
    Some(format!(
        "the variant `{}` needs {demand}, but it is {shown}",
        variant.name
    ))
}

/// How the fields' codes, as far as `code` knows them, break `rule`.
pub fn rule_fault(device: &Device, rule: &Rule, code: impl Fn(FieldId) -> Option<u64>) -> String {
    let when = match rule.when.is_empty() {
        true => String::new(),
        false => format!("with {}, ", claims(device, &rule.when)),
    };
    let failures = failures(device, &rule.require, code);
    format!(
        "the rule `{}` is broken: {when}it needs {failures}",
        rule.name
    )
}

/// Each of `tests` that fails, with what its field holds.
fn failures(device: &Device, tests: &[Test], code: impl Fn(FieldId) -> Option<u64>) -> String {
    let failure = |test: &Test| {
        let code = code(test.field).filter(|code| !test.codes.contains(*code))?;
        let shown = Shown::new(device, &device[device[test.field].decl], code);
        Some(format!("{}, but it is {shown}", claim(device, test)))
    };
    Vec::from_iter(tests.iter().filter_map(failure)).join("; and ")
}

/// "`mute` = 1 and `standard` = pal or ntsc".
pub fn claims(device: &Device, tests: &[Test]) -> String {
    Vec::from_iter(tests.iter().map(|test| claim(device, test))).join(" and ")
}

fn claim(device: &Device, test: &Test) -> String {
    format!(
        "`{}` = {}",
        device.short_name(test.field),
        test.written.join(" or ")
    )
}
