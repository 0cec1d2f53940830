//! The public names of a generated header.
//!
//! The header is read by its layout: a definition starts in the first column, and the members of an
//! `enum` or a `struct` have a line each.

use regsmith_codegen::emit;
use regsmith_codegen::model::Model;
use regsmith_codegen::names::c::Names;

use super::{Surface, lost};

pub fn losses(old: &Model, new: &Model) -> Vec<String> {
    lost(&surface(old), &surface(new), |_, _| false)
}

fn surface(model: &Model) -> Surface {
    let (header, names) = (emit::c::text(model), Names::new(model));
    let is_public = |name: &str| {
        let own = [&names.lower, &names.upper].map(|prefix| name.strip_prefix(prefix));
        own.iter().flatten().any(|rest| !rest.starts_with("_P_"))
    };
    let mut surface = Surface::new();
    let mut in_enum = false;
    for line in header.lines() {
        in_enum = line == "typedef enum {" || (in_enum && !line.starts_with('}'));
        if let Some((name, form)) = definition(line, in_enum).filter(|(name, _)| is_public(name)) {
            surface.insert(name.into(), form);
        }
    }
    surface
}

/// The name that `line` defines, and its type. A constant's value is no part of the API: where it
/// reaches the wire, the models' comparison has it.
fn definition(line: &str, in_enum: bool) -> Option<(&str, String)> {
    if let Some(rest) = line.strip_prefix("#define ") {
        return Some((rest.split([' ', '(']).next()?, "constant".into()));
    }
    if in_enum {
        let (name, _) = line.trim_start().split_once(" = ")?;
        return Some((name, "constant".into()));
    }
    if line.starts_with("typedef ") || line.starts_with("} ") {
        let (form, name) = line.strip_suffix(';')?.rsplit_once(' ')?;
        return Some((name, form.strip_prefix("typedef ").unwrap_or("type").into()));
    }
    let (_linkage, head) = line.strip_prefix("REGSMITH_")?.split_once(' ')?;
    let (front, parameters) = head.split_once('(')?;
    let name = front.rsplit([' ', '*']).next()?;
    Some((name, format!("{}({parameters}", front.strip_suffix(name)?)))
}
