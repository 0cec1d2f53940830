# Every name and description here would be markup somewhere, if it were not escaped.
regsmith: 1
device: "Hostile <b>&amp;</b> [x](y)"
doc: &prose |-
  # */ <n> [3] a|b __x__ *y* `z` ~~s~~ $m$ "q" -- &lt; {{#include book.toml}} ![i](j) <!-- c --> ]]>
  </script><script>window.broken = 1</script><img src=x onerror="window.broken = 1"> \

      indented, as code would be

  1. not a list

  - nor this

  > [!NOTE]

  : no definition {#id}

  ---
source: *prose
uncertain: *prose

bus:
  i2c: {address: 0x20, doc: *prose, source: *prose, uncertain: *prose}

registers:
  "<i>reg</i> | `a` {#b}":
    address: 0
    reset: 0
    doc: *prose
    source: *prose
    uncertain: *prose
    fields:
      "{{#include x}}":
        bits: 7:4
        doc: *prose
        uncertain: *prose
        scale: {unit: "</td><b>|*u*\n\n", points: {0: 0, 3: 1, 15: 2}}
      "__init__ \"q\" \\":
        bits: 3:2
        values:
          "<u>off</u>": {code: 0, doc: *prose, uncertain: *prose}
          "on | `1`": 1
      "] <svg> #": 1
      plain: 0
  "*list*":
    address: 1
    index: ["<a>", "b|c"]
    reset: 0

rules:
  - name: "<em>rule</em> #"
    doc: *prose
    when: {plain: 1}
    require: {"__init__ \"q\" \\": "on | `1`"}

variants:
  "<s>v</s> | w": {doc: *prose, fixed: {"__init__ \"q\" \\": "<u>off</u>"}}

commands:
  "<q>go</q>": {opcode: 0x80, doc: *prose, input: {fields: {"<n>": 7:0}}}

buffers:
  "<p>fifo": {address: 0x10, doc: *prose}
