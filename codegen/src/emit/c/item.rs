//! The definitions that the `items` template lays out.

use std::sync::Arc;
use std::sync::mpsc::Sender;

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

/// What a function gives, its name, and its parameters.
pub(super) struct Head(String, String, String);

impl Head {
    pub fn new(output: &str, name: impl Into<String>, parameters: impl Into<String>) -> Self {
        Self(output.into(), name.into(), parameters.into())
    }

    pub fn parts(&self) -> [&str; 6] {
        [&self.0, " ", &self.1, "(", &self.2, ")"]
    }

    /// The name, and its type.
    pub fn declared(&self) -> (String, String) {
        (self.1.clone(), format!("{} ({})", self.0, self.2))
    }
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

    /// Adds `head { inner }`.
    pub fn block(&mut self, head: &str, inner: &Self) {
        self.line([head, " {"].concat());
        inner.0.lines().for_each(|line| self.line(line));
        self.line("}");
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

/// Where each public name goes with its type as it is declared, if anyone asks.
#[derive(Clone, Debug, Default)]
pub(super) struct Declared(pub Option<Sender<(String, String)>>);

impl Declared {
    pub fn add(&self, declared: impl FnOnce() -> (String, String)) {
        if let Some(listener) = &self.0 {
            let _ = listener.send(declared());
        }
    }
}

/// A list of definitions. The template sees each as `(comment, head, body)`, with no body for a macro
/// or a type. A large chip has tens of thousands, so they share one string and do not go through
/// serde.
#[derive(Debug)]
pub(super) struct Items {
    text: String,
    /// Where each definition's three parts start in `text`, and where it ends.
    bounds: Vec<[usize; 4]>,
    declared: Declared,
}

impl Items {
    pub fn new(declared: &Declared) -> Self {
        Self {
            text: String::new(),
            bounds: Vec::new(),
            declared: declared.clone(),
        }
    }

    fn push(&mut self, parts: [&[&str]; 3]) {
        let start = self.text.len();
        let [head, body, end] = parts.map(|part| {
            self.text.extend(part.iter().copied());
            self.text.len()
        });
        self.bounds.push([start, head, body, end]);
    }

    /// Adds a function. `comment` is a finished one.
    pub fn function(&mut self, comment: String, linkage: Linkage, head: &Head, body: Body) {
        let linkage = match linkage {
            Linkage::Accessor => "REGSMITH_ACCESSOR ",
            Linkage::Inline => "REGSMITH_INLINE ",
            Linkage::Core => "REGSMITH_CORE ",
        };
        let [output, space, name, open, parameters, close] = head.parts();
        let parts = [linkage, output, space, name, open, parameters, close];
        self.push([&[&comment], &parts, &[&body.0]]);
        self.declared.add(|| head.declared());
    }

    /// Adds a constant.
    pub fn define(&mut self, comment: String, name: &str, value: &str) {
        self.push([&[&comment], &["#define ", name, " ", value], &[]]);
        self.declared.add(|| (name.into(), CONSTANT.into()));
    }

    /// Adds a type.
    pub fn typedef(&mut self, comment: String, name: &str, form: &str) {
        self.push([&[&comment], &["typedef ", form, " ", name, ";"], &[]]);
        self.declared.add(|| (name.into(), form.into()));
    }

    /// Adds a line for the preprocessor.
    pub fn directive(&mut self, comment: &str, line: &str) {
        self.push([&[comment], &[line], &[]]);
    }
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
