//! The definitions that the `items` template lays out.

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::{Enumerator, Object, ObjectRepr};

/// The type of every function that can fail.
pub(super) const RESULT: &str = "regsmith_result_t";

/// What stands for the type of a macro or an enumerator.
pub(super) const CONSTANT: &str = "constant";

/// How a function is declared. The `common` template defines the macros.
#[derive(Clone, Copy)]
pub(super) enum Linkage {
    /// Always inlined, so that constant arguments leave only the mask.
    Accessor,
    /// Costs nothing unless it is called, with any compiler.
    Inline,
    /// Part of the driver's core.
    Core,
}

/// The statements of a function.
#[derive(serde::Serialize)]
pub(super) struct Body(String);

impl Default for Body {
    /// With room for most accessors.
    fn default() -> Self {
        Self(String::with_capacity(256))
    }
}

impl Body {
    /// No statements.
    pub const NONE: Self = Self(String::new());

    /// Adds a line.
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.0.extend(["    ", line.as_ref(), "\n"]);
    }

    /// Adds the lines of `other`.
    pub fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    /// The lines.
    pub fn into_text(self) -> String {
        self.0
    }

    /// Adds `if (condition) { statement }`.
    pub fn when(&mut self, condition: &str, statement: &str) {
        let parts = [
            "    if (",
            condition,
            ") {\n        ",
            statement,
            "\n    }\n",
        ];
        self.0.extend(parts);
    }

    /// Returns `REGSMITH_E_<error>` if there is a `condition` and it holds.
    pub fn refuse(&mut self, condition: Option<String>, error: &str) {
        if let Some(condition) = condition {
            self.when(&condition, &["return REGSMITH_E_", error, ";"].concat());
        }
    }

    /// Refuses an `element` past the end, where there are several.
    pub fn guard(&mut self, elements: usize) {
        let past = (elements > 1).then(|| format!("element >= {elements}u"));
        self.refuse(past, "ARGUMENT");
    }

    /// Returns `result` if it is a failure.
    pub fn pass_failure(&mut self) {
        self.when("result != REGSMITH_OK", "return result;");
    }
}

/// An integer parameter. The `common` template says why one of 64 bits is marked.
pub(super) fn parameter(integer: &str, name: &str) -> String {
    let wide = integer.ends_with("64_t");
    [integer, if wide { " REGSMITH_WIDE " } else { " " }, name].concat()
}

/// The parameter that chooses among several elements, and its use as an argument.
pub(super) fn chooser(elements: usize) -> (&'static str, &'static str) {
    match elements {
        0 | 1 => ("", ""),
        _ => (", unsigned element", ", element"),
    }
}

/// A list of definitions. The template sees each as `(comment, head, body)`, with no body for a macro
/// or a type. A large chip has tens of thousands, so they share one string and do not go through
/// serde.
#[derive(Debug, Default)]
pub(super) struct Items {
    text: String,
    /// Where each definition's three parts start in `text`, and where it ends.
    bounds: Vec<[usize; 4]>,
}

impl Items {
    fn push(&mut self, parts: [&[&str]; 3]) {
        let start = self.text.len();
        let [head, body, end] = parts.map(|part| {
            self.text.extend(part.iter().copied());
            self.text.len()
        });
        self.bounds.push([start, head, body, end]);
    }

    /// Adds a function. `comment` is a finished one.
    pub fn function(&mut self, comment: String, linkage: Linkage, head: &str, body: Body) {
        let linkage = match linkage {
            Linkage::Accessor => "REGSMITH_ACCESSOR ",
            Linkage::Inline => "REGSMITH_INLINE ",
            Linkage::Core => "REGSMITH_CORE ",
        };
        self.push([&[&comment], &[linkage, head], &[&body.0]]);
    }

    /// Adds a constant.
    pub fn define(&mut self, comment: String, name: &str, value: &str) {
        self.push([&[&comment], &["#define ", name, " ", value], &[]]);
    }

    /// Adds a line.
    pub fn declare(&mut self, comment: String, line: String) {
        self.push([&[&comment], &[&line], &[]]);
    }

    /// The head of each definition.
    pub fn heads(&self) -> impl Iterator<Item = &str> {
        self.bounds.iter().map(|at| &self.text[at[1]..at[2]])
    }
}

/// The name that `head` declares, if it is a constant's, a type's or a function's, and its type.
pub(super) fn declared(head: &str) -> Option<(&str, String)> {
    if let Some(rest) = head.strip_prefix("#define ") {
        return Some((rest.split([' ', '(']).next()?, CONSTANT.into()));
    }
    if head.starts_with("typedef ") || head.starts_with("} ") {
        let (form, name) = head.strip_suffix(';')?.rsplit_once(' ')?;
        return Some((name, form.strip_prefix("typedef ").unwrap_or("type").into()));
    }
    let (_linkage, rest) = head.strip_prefix("REGSMITH_")?.split_once(' ')?;
    let (front, parameters) = rest.split_once('(')?;
    let name = front.rsplit([' ', '*']).next()?;
    Some((name, format!("{}({parameters}", front.strip_suffix(name)?)))
}

impl Object for Items {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let bounds = self.bounds.get(key.as_usize()?)?.windows(2);
        Some(
            bounds
                .map(|at| Value::from(&self.text[at[0]..at[1]]))
                .collect(),
        )
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.bounds.len())
    }
}

impl From<Items> for Value {
    fn from(items: Items) -> Self {
        Self::from_object(items)
    }
}

/// A one-line comment of the emitter's own.
pub(super) fn remark(text: &str) -> String {
    ["/** ", text, " */\n"].concat()
}
