//! Text that some tool would take for markup, and specs that hold it.

use regsmith_harness::Rng;
use serde_json::json;

/// One paragraph to a line.
const PARAGRAPHS: &str = r#"- 6 dB at the lowest code
+ 150 mV
* 2
-# numbered
1. first
2) second
.
-
---
===
***
# Title #
> [!NOTE]
: no definition {#id}
[a]: b
- [ ] task
| a | b |
```
~~~c
The "<3 V" mode, x--y, ~~s~~
The "fast" mode of standard L', ~5 ms, 50%, 'so' --- and so on...
See http://example.com/a_b#c
(https://example.com/x?a=1&b=2%20c). Or ftp://example.com/~me, or "http://example.com/q".
<https://example.com/a> http://example.com/a--b http://example.com/_a_ http://example.com/a_(b)
http://example.com/a|b*c www.example.com/a_#c file:///example/a#b some_one@example.com
&amp; &lt; &#65; &copy; (c) (tm) (r) $x$ $Id: a $ :smile: 4:2:2 [^1] ![i](j) [TOC]
@param x \brief \code @endcode \f$ {@link x} \~german #mute ::a b::c %word
C:\dir\file.h a--b.h \\host \
*/ /* /*! //! /// ??/ ??' ??= http://example.com/a//??/
{{#include book.toml}} <b>bold</b> <!-- c --> ]]>
See `mute`, then `wide sound`.
See how this is so long that a line of rustdoc's comment would end in the name `a - b`.
See `mute``wide sound` and `` `mute` `"#;

/// One paragraph for every place that takes prose.
pub const EVERYTHING: &str = r#"- "<3 V" x--y ~~s~~ L' ... *a* __b__ [c](d) a|b \| &lt; $m$ :x: @c \c # */ {{#include x}} http://example.com/a_b#c \ end"#;

/// What random paragraphs are made of, beside each sign of ASCII.
const PIECES: &str = "a b 1 12 1. é -- --- ~~ __ ** */ /* ??/ // :: ... '' `` <b> <!-- --> &lt; amp; \
    code endcode param f$ (c) x.h mute `mute` http:// http://example.com/a www.example.com";

pub fn paragraphs() -> Vec<String> {
    let signs = (b'!'..=b'~').filter(u8::is_ascii_punctuation);
    let mut pieces: Vec<String> = signs.map(|sign| char::from(sign).into()).collect();
    pieces.extend(PIECES.split(' ').chain([" "; 16]).map(String::from));
    let mut rng = Rng::with_seed(1);
    let random = (0..3000).map(|index| {
        // The long ones are wrapped, which brings their middle to the start of a line.
        let length = rng.usize(1..if index % 3 == 0 { 120 } else { 8 });
        (0..length)
            .map(|_| &*pieces[rng.usize(..pieces.len())])
            .collect::<String>()
    });
    let hostile = crate::model(include_str!("../site/hostile.yaml"));
    let hostile = hostile.notes.doc.as_deref().unwrap().split("\n\n");
    let written = PARAGRAPHS.lines().chain(hostile).map(String::from);
    let spaced = |text: String| text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let all = written.chain(random).map(spaced);
    all.filter(|text| !text.is_empty()).collect()
}

/// A chip whose description has all the [`paragraphs`].
pub fn paragraphs_spec() -> String {
    let spec = json!({
        "regsmith": 1,
        "device": "Paragraphs",
        "doc": paragraphs().join("\n\n"),
        "registers": {"only": {"address": 0, "fields": {"mute": 0, "wide sound": 1, "a - b": 2}}},
    });
    spec.to_string()
}

/// A chip with [`EVERYTHING`] between `«` and `»` in every place that takes prose.
pub fn wordy_spec() -> String {
    let text = json!(format!("«{EVERYTHING}»")).to_string();
    include_str!("../random/prose.yaml").replace("TEXT", &text)
}
