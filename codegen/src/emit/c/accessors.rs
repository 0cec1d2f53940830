//! The C types of a value, and the functions that get and set it wherever it is stored.

use super::Header;
use super::encodings;
use super::expr::{Storage, among, between, cast, hex, outside, short, stored, working};
use super::item::{Body, Head, RESULT, chooser, parameter};
use crate::model::{Encoding, Enum, FieldDecl, Layout, ones};
use crate::tables;

/// How C sees a field or a whole register.
pub(super) struct Kind<'a> {
    width: u8,
    signed: bool,
    encoding: Option<Encoding>,
    /// The runs of numbers that may be written; at least one.
    runs: Vec<(i128, i128)>,
    values: Option<&'a Enum>,
    /// Whether a code may have no name.
    gaps: bool,
    /// The type that a getter gives.
    pub output: String,
    /// The type that a setter takes. For a field it is wider than the field, so that a value that
    /// is too large arrives whole and is refused.
    pub input: &'static str,
    /// The bits that `input` is sure to have.
    input_width: u8,
}

impl<'a> Kind<'a> {
    pub fn field(header: &Header<'a>, decl: &FieldDecl) -> Self {
        let model = header.model;
        let values = decl.values.map(|id| &model[id]);
        let gaps = values.is_some() && !model.takes_every_code(decl);
        let flag = decl.is_flag() && decl.range.is_empty() && decl.scale.is_none();
        let (input, input_width) = match (decl.width, decl.signed) {
            _ if flag => ("bool", 1),
            (..16, false) => ("unsigned", 16),
            (..16, true) => ("int", 16),
            (..=32, false) => ("uint32_t", 32),
            (..=32, true) => ("int32_t", 32),
            (_, false) => ("uint64_t", 64),
            (_, true) => ("int64_t", 64),
        };
        let output = match values {
            Some(values) if !gaps => header.names.type_name(&values.name.text),
            _ if flag => "bool".to_owned(),
            _ => stored(decl.width)[usize::from(decl.signed)..].to_owned(),
        };
        Self {
            width: decl.width,
            signed: decl.signed,
            encoding: decl.encoding,
            runs: decl.runs(),
            values,
            gaps,
            output,
            input,
            input_width,
        }
    }

    /// A whole value that is not long.
    pub fn register(layout: &Layout) -> Self {
        let width = short(layout.width);
        Self {
            width,
            signed: false,
            encoding: None,
            runs: vec![(0, ones(width).into())],
            values: None,
            gaps: false,
            output: stored(width).to_owned(),
            input: stored(width),
            input_width: width.next_power_of_two().max(8),
        }
    }

    /// The lowest and the highest number of the [`input`](Self::input) type.
    pub fn input_bounds(&self) -> (i128, i128) {
        let half = 1i128 << (self.input_width - 1);
        match self.signed {
            true => (-half, half - 1),
            false => (0, 2 * half - 1),
        }
    }

    /// The condition that `variable`, of the input type, may not be written.
    pub fn forbids(&self, variable: &str) -> Option<String> {
        let ends = (self.runs.first()?.0, self.runs.last()?.1);
        let gap = |pair: &[(i128, i128)]| between(variable, (pair[0].1, pair[1].0), self.signed);
        let beyond = outside(variable, ends, self.input_bounds()).into_iter();
        let faults = beyond.chain(self.runs.windows(2).map(gap));
        (faults.chain(self.unlisted(variable)))
            .reduce(|one, other| [&*one, " || ", &other].concat())
    }

    /// The code of the number in `variable`, which is of the input type and fits. Unless that is
    /// [clean](Storage::store), it may have bits above the field's.
    pub fn encode(&self, body: &mut Body, variable: &str) -> (String, bool) {
        let working = working(self.input_width);
        match self.encoding {
            Some(encoding) => {
                encodings::encode(body, encoding, self.width, variable, working);
                ("code".to_owned(), true)
            }
            None => (cast(variable.to_owned(), self.input, working), !self.signed),
        }
    }

    /// The condition that the code in `variable` has no name.
    fn unlisted(&self, variable: &str) -> Option<String> {
        let values = self.values.filter(|_| self.gaps)?;
        let rows = tables::codes(&values.codes(), self.width);
        Some(format!("!{}", among(variable, &rows, self.width)?))
    }

    /// Replaces each further code of a named value in `variable` with the first.
    pub fn resolve_aliases(&self, body: &mut Body, variable: &str) {
        for value in self.values.iter().flat_map(|values| &values.values) {
            if value.codes.count() > 1 {
                let statement = format!("{variable} = {}u;", value.code);
                match among(
                    variable,
                    &tables::codes(&value.codes, self.width),
                    self.width,
                ) {
                    Some(test) => body.when(&test[1..test.len() - 1], &statement),
                    None => body.line(statement),
                }
            }
        }
    }

    /// From a code of the working type to the output type.
    fn decode(&self, code: &str) -> String {
        let (output, input) = (&self.output, self.input);
        if output == "bool" {
            format!("{code} != 0u")
        } else if self.signed && self.width < self.input_width {
            let sign = 1u64 << (self.width - 1);
            format!("({output})(({input})({code} ^ {}) - {sign})", hex(sign, 4))
        } else {
            format!("({output}){code}")
        }
    }

    /// Whether a getter returns a result, and gives the value through a pointer.
    pub fn can_fail(&self, elements: usize) -> bool {
        self.gaps || self.encoding == Some(Encoding::Bcd) || elements > 1
    }

    /// The head of a getter whose first parameter is `holder`.
    pub fn getter_head(&self, name: &str, holder: &str, elements: usize, can_fail: bool) -> Head {
        let (output, element) = (&self.output, chooser(elements).0);
        match can_fail {
            true => Head::new(RESULT, name, format!("{holder}{element}, {output} *value")),
            false => Head::new(output, name, holder),
        }
    }

    /// The statements that end a getter.
    pub fn give(&self, body: &mut Body, storage: &Storage, can_fail: bool) {
        let mut code = storage.load();
        let mut named = self.values.iter().flat_map(|values| &values.values);
        if self.gaps || self.encoding.is_some() || named.any(|value| value.codes.count() > 1) {
            body.line(format!("{} found = {code};", working(self.width)));
            code = "found".to_owned();
            self.resolve_aliases(body, &code);
        }
        let output = &self.output;
        if let Some(invalid) = (self.encoding).and_then(|it| encodings::is_invalid(it, self.width))
        {
            let refusal = format!("*value = ({output})found;\n        return REGSMITH_E_CODE;");
            body.when(&invalid, &refusal);
        }
        let value = match self.encoding {
            Some(it) => format!(
                "({output}){}",
                encodings::decode(body, it, self.width, self.input)
            ),
            None => self.decode(&code),
        };
        if !can_fail {
            return body.line(["return ", &value, ";"].concat());
        }
        body.line(format!("*value = {value};"));
        body.refuse(self.unlisted(&code), "CODE");
        body.line("return REGSMITH_OK;");
    }

    /// The head and the body of a getter.
    pub fn getter(
        &self,
        name: &str,
        holder: &str,
        elements: usize,
        storage: &Storage,
    ) -> (Head, Body) {
        let (mut body, can_fail) = (Body::default(), self.can_fail(elements));
        body.guard(elements);
        self.give(&mut body, storage, can_fail);
        (self.getter_head(name, holder, elements, can_fail), body)
    }

    /// The head of a setter whose first parameter is `holder`.
    pub fn setter_head(&self, name: &str, holder: &str, elements: usize) -> Head {
        let (value, element) = (parameter(self.input, "value"), chooser(elements).0);
        Head::new(RESULT, name, format!("{holder}{element}, {value}"))
    }

    /// The statements that store the parameter `value`, or refuse it.
    pub fn take(&self, body: &mut Body, storage: &Storage) {
        body.refuse(self.forbids("value"), "CODE");
        let (code, clean) = self.encode(body, "value");
        storage.store(body, &code, working(self.input_width), clean);
    }

    /// The head and the body of a setter, which ends with the statements of `marking`.
    pub fn setter(
        &self,
        name: &str,
        holder: &str,
        elements: usize,
        storage: &Storage,
        marking: &Body,
    ) -> (Head, Body) {
        let mut body = Body::default();
        body.guard(elements);
        self.take(&mut body, storage);
        body.append(marking);
        body.line("return REGSMITH_OK;");
        (self.setter_head(name, holder, elements), body)
    }
}
