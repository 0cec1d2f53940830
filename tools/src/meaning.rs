//! What a field's code means, and why it may be wrong, in the words of `encode` and `decode`.

use std::fmt;

use regsmith_codegen::model::{Device, FieldDecl, FieldId, Rule, Scale, Test, Variant};

/// The name of the value that `code` is read as.
pub fn value_name<'a>(device: &'a Device, decl: &FieldDecl, code: u64) -> Option<&'a str> {
    Some(&device[decl.values?].value_of(code)?.name.text)
}

/// The quantity that `code` stands for, without the noise of binary fractions, and without digits
/// that an approximate scale cannot vouch for.
pub fn quantity(decl: &FieldDecl, code: u64) -> Option<(f64, &Scale)> {
    let scale = decl.scale.as_ref()?;
    let exact = scale
        .converter(scale.first_curve())
        .quantity(decl.number(code))?;
    let [(low, first), (high, last)] = scale.first_curve().ends();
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
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decl.number(self.code).fmt(f)?;
        if let Some(name) = value_name(self.device, self.decl, self.code) {
            write!(f, " ({name})")?;
        }
        if let Some((quantity, scale)) = quantity(self.decl, self.code) {
            let about = if scale.approximate { "~" } else { "" };
            let space = if scale.unit.is_empty() { "" } else { " " };
            write!(f, " ({about}{quantity}{space}{})", scale.unit)?;
        }
        Ok(())
    }
}

/// Why `code` may not be written to the field called `name`, if so.
pub fn code_fault(device: &Device, decl: &FieldDecl, name: &str, code: u64) -> Option<String> {
    let number = decl.number(code);
    let cause = match (decl.fixed, decl.values, decl.one_run()) {
        (Some(fixed), ..) if code != fixed => format!("it is fixed at {}", decl.number(fixed)),
        (None, Some(_), _) if value_name(device, decl, code).is_none() => {
            "no value has it".to_owned()
        }
        (None, None, Some((low, high))) if !(low..=high).contains(&number) => {
            format!("its range is {low}..{high}")
        }
        _ => return None,
    };
    Some(format!("{number} is a forbidden code of `{name}`: {cause}"))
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
    let shown = Shown { device, decl, code };
    Some(format!(
        "the variant `{}` needs {demand}, but it is {shown}",
        variant.name
    ))
}

/// How the fields' codes, as far as `code` knows them, break `rule`.
pub fn rule_fault(device: &Device, rule: &Rule, code: impl Fn(FieldId) -> Option<u64>) -> String {
    let failure = |test: &Test| {
        let code = code(test.field).filter(|code| !test.codes.contains(*code))?;
        let decl = &device[device[test.field].decl];
        Some(format!(
            "{}, but it is {}",
            claim(device, test),
            Shown { device, decl, code }
        ))
    };
    let failures: Vec<String> = rule.require.iter().filter_map(failure).collect();
    let when: Vec<String> = rule.when.iter().map(|test| claim(device, test)).collect();
    let when = match when.is_empty() {
        true => String::new(),
        false => format!("with {}, ", when.join(" and ")),
    };
    format!(
        "the rule `{}` is broken: {when}it needs {}",
        rule.name,
        failures.join("; and ")
    )
}

fn claim(device: &Device, test: &Test) -> String {
    format!(
        "`{}` = {}",
        device.short_name(test.field),
        test.written.join(" or ")
    )
}
