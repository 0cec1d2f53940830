//! Indenting lines, and breaking long ones at their brackets.

use std::ops::Range;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// Adds `line` to `text`, on several lines if it is too long for one.
pub(super) fn push(text: &mut String, line: &str, depth: usize) {
    let fits = depth * INDENT.len() + line.len() <= WIDTH || line.starts_with("//");
    let Some(list) = (!fits).then(|| list_to_break(line)).flatten() else {
        text.extend(std::iter::repeat_n(INDENT, depth));
        *text += line;
        return text.push('\n');
    };
    push(text, &line[..list.inside.start], depth);
    let is_list = list.items.len() > 1;
    let is_numbers = list
        .items
        .iter()
        .all(|item| item.starts_with(|c: char| c.is_ascii_digit()));
    let mut row = String::new();
    for (index, item) in list.items.iter().enumerate() {
        row += item;
        if is_list && !item.starts_with("..") && !item.ends_with(',') {
            row.push(',');
        }
        let room = |next: &&str| (depth + 1) * INDENT.len() + row.len() + next.len() + 2 <= WIDTH;
        if is_numbers && list.items.get(index + 1).is_some_and(room) {
            row.push(' ');
        } else {
            push(text, &row, depth + 1);
            row.clear();
        }
    }
    push(text, &line[list.inside.end..], depth);
}

/// What stands between one pair of brackets.
struct List<'a> {
    inside: Range<usize>,
    items: Vec<&'a str>,
}

/// The longest list, or the one directly inside it where that is all it holds: an attribute's
/// arguments, or an array that is the only argument.
fn list_to_break(line: &str) -> Option<List<'_>> {
    let outer = longest_list(line)?;
    let inside = &line[outer.inside.clone()];
    let wraps_one = outer.items.len() == 1 && (line.starts_with('#') || inside.starts_with('['));
    let Some(mut inner) = wraps_one.then(|| longest_list(inside)).flatten() else {
        return Some(outer);
    };
    let start = outer.inside.start;
    inner.inside = start + inner.inside.start..start + inner.inside.end;
    Some(inner)
}

/// The longest of the line's outermost pairs of brackets that hold something.
fn longest_list(line: &str) -> Option<List<'_>> {
    let bytes = line.as_bytes();
    let (mut longest, mut items): (Option<List<'_>>, _) = (None, Vec::new());
    let (mut depth, mut generics, mut start, mut item_start) = (0usize, 0usize, 0, 0);
    let (mut in_string, mut escaped) = (false, false);
    for (at, byte) in bytes.iter().enumerate() {
        if in_string {
            (in_string, escaped) = (escaped || *byte != b'"', !escaped && *byte == b'\\');
            continue;
        }
        // An operator has a space before it, and the brackets of generics have none.
        let tight = at > 0 && !b" <-=".contains(&bytes[at - 1]);
        match byte {
            b'"' => in_string = true,
            b'<' if tight => generics += 1,
            b'>' if tight => generics = generics.saturating_sub(1),
            b'(' | b'[' | b'{' => {
                depth += 1;
                if depth == 1 {
                    (start, item_start) = (at + 1, at + 1);
                }
            }
            b',' if depth == 1 && generics == 0 && bytes.get(at + 1) == Some(&b' ') => {
                items.push(line[item_start..at].trim());
                item_start = at + 1;
            }
            b')' | b']' | b'}' if depth == 1 => {
                depth = 0;
                items.push(line[item_start..at].trim());
                let items = std::mem::take(&mut items);
                if at - start > longest.as_ref().map_or(0, |list| list.inside.len()) {
                    longest = Some(List {
                        inside: start..at,
                        items,
                    });
                }
            }
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    longest
}
