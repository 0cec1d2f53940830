//! A bus's frames as the calculator takes them. `assets/types.d.ts` describes each part.

use regsmith_core::map::{Frame, Framing, Step, Word};
use serde_json::{Value, json};

use crate::read::keys::{COVERS, keyword};

pub(super) fn framing(Framing { frames, crc, .. }: &Framing<'_>) -> Value {
    let word = |word: &Word| {
        let top = word.bits(crc, 0).saturating_sub(1);
        match *word {
            Word::Constant(value, _) => json!(["constant", top, 0, value]),
            Word::Address(msb, lsb) => json!(["address", msb, lsb, 0]),
            Word::Status(msb, lsb) => json!(["status", msb, lsb, 0]),
            Word::Big(msb, lsb) => json!(["big", msb, lsb, 0]),
            Word::Little(msb, lsb) => json!(["little", msb, lsb, 0]),
            Word::Burst => json!(["burst", top, 0, 0]),
            Word::Data => json!(["data", top, 0, 0]),
            Word::Checked => json!(["checked", top, 0, 0]),
            Word::Check => json!(["check", top, 0, 0]),
            Word::Pad(_) => json!(["pad", top, 0, 0]),
        }
    };
    let line = |words: &[Word]| Value::from_iter(words.iter().map(word));
    let step = |it: &Step<'_>| json!({"send": line(it.send), "receive": line(it.receive), "wait": it.wait});
    let frame = |it: Frame<'_>| {
        let steps = Value::from_iter(it.steps.iter().map(step));
        json!({"steps": steps, "bursts": it.bursts, "command": it.command})
    };
    json!({
        "frames": Value::from_iter(frames.iter().map(|pair| pair.map(frame).to_vec())),
        "crc": {
            "width": crc.width,
            "polynomial": crc.polynomial,
            "init": crc.init,
            "reflect": crc.reflect,
            "xor": crc.xor,
            "covers": keyword(&COVERS, crc.covers),
            "every": crc.every,
            "little": crc.little_endian,
        },
    })
}
