//! The frames that a bus states.

use regsmith_codegen::model::{ByteOrder, FrameSet, Frames, Model, Step, Transfer, spell};
use regsmith_codegen::read::keys::{BYTE_ORDERS, COVERS, keyword};
use regsmith_core::map::{Crc, Word};
use serde_json::{Value, json};

use super::{each, frame_name, join};

/// The keys that frames add to a bus.
pub(super) fn all(model: &Model, frames: &Frames) -> Value {
    let named = each(&frames.named, |(name, own)| {
        join([json!({"name": frame_name(model, Some(*name))}), set(own)])
    });
    let rest = json!({
        "frames": named,
        "crc": frames.crc.map(crc),
        "status": frames.status.map(|id| &model[id].name.text),
    });
    join([set(&frames.own), rest])
}

fn set(frames: &FrameSet) -> Value {
    let entries = Transfer::ALL.into_iter().zip(frames).map(|(kind, frame)| {
        let number = kind.number();
        let steps = frame
            .as_ref()
            .map(|frame| each(joined(&frame.steps), |one| step(&one, number)));
        (kind.key(), steps)
    });
    entries.collect()
}

/// `steps`, with each wait in the step before it.
fn joined(steps: &[Step]) -> Vec<Step> {
    let mut joined = Vec::<Step>::new();
    for step in steps {
        match joined.last_mut() {
            Some(last) if step.only_waits() => {
                last.wait = last.wait.saturating_add(step.wait);
            }
            _ => joined.push(step.clone()),
        }
    }
    joined
}

fn step(step: &Step, number: &str) -> Value {
    json!({
        "send": spell(&step.send, number),
        "receive": spell(&step.receive, number),
        "send_words": each(&step.send, |one| word(*one, number)),
        "receive_words": each(&step.receive, |one| word(*one, number)),
        "wait_us": step.wait,
    })
}

fn word(word: Word, number: &str) -> Value {
    let (kind, slice) = match word {
        Word::Constant(..) => ("constant", None),
        Word::Address(msb, lsb) => (number, Some((msb.into(), lsb.into()))),
        Word::Status(msb, lsb) => ("status", Some((msb.into(), lsb.into()))),
        Word::Big(msb, lsb) | Word::Little(msb, lsb) => ("data", Some((msb, lsb))),
        Word::Data | Word::Checked => ("data", None),
        Word::Burst => ("burst", None),
        Word::Check => ("crc", None),
        Word::Pad(_) => ("pad", None),
    };
    json!({
        "kind": kind,
        "bits": Some(word.bits(&Crc::NONE, 0)).filter(|bits| *bits > 0),
        "msb": slice.map(|(msb, _)| msb),
        "lsb": slice.map(|(_, lsb)| lsb),
        "value": if let Word::Constant(value, _) = word { Some(value) } else { None },
    })
}

fn crc(crc: Crc) -> Value {
    let order = if crc.little_endian {
        ByteOrder::Little
    } else {
        ByteOrder::Big
    };
    json!({
        "width": crc.width,
        "polynomial": crc.polynomial,
        "init": crc.init,
        "reflect": crc.reflect,
        "xor": crc.xor,
        "covers": keyword(&COVERS, crc.covers),
        "every": Some(crc.every).filter(|every| *every > 0),
        "byte_order": keyword(&BYTE_ORDERS, order),
    })
}
