//! What a header gives its users, for `regsmith diff`.

use std::collections::BTreeMap;

use minijinja::context;
use serde_json::json;

use super::driver::Slots;
use super::item::{CONSTANT, Items, declared};
use super::{Header, SOUND, environment};
use crate::model::Model;
use crate::tables::Arena;

/// The public names of a chip's header, each with its type. A constant's value is no part of the API.
pub fn api(model: &Model) -> BTreeMap<String, String> {
    let arena = Arena::new();
    let header = Header::new(model, &arena);
    let slots = Slots::new(&header);
    let lists = [
        header.constants(),
        header.values(),
        header.images(),
        header.scales(),
        header.transfers(&slots),
        header.settings(&slots),
    ];
    let frame = frame(&header, &slots).expect(SOUND);
    let heads = lists.iter().flat_map(Items::heads).chain(frame.lines());
    let public = heads
        .filter_map(declared)
        .filter(|(name, _)| header.is_public(name));
    let mut api: BTreeMap<_, _> = public.map(|(name, form)| (name.to_owned(), form)).collect();

    for (named, declaration) in model.enums.iter().zip(header.enums()) {
        let (name, names) = (&named.name.text, &header.names);
        let form = json!(declaration)["integer"]
            .as_str()
            .unwrap_or("type")
            .to_owned();
        api.insert(names.type_name(name), form);
        for value in &named.values {
            api.insert(names.value(name, &value.name.text), CONSTANT.into());
        }
    }
    api
}

/// What the templates write themselves, such as `init` and `flush`. Only they know which of those
/// a chip gets.
fn frame(header: &Header<'_>, slots: &Slots) -> Result<String, minijinja::Error> {
    let mut environment = environment()?;
    environment.add_template("items", "")?;
    let context = context! { constants => "", ..header.facts(slots) };
    environment.get_template("header")?.render(context)
}

impl Header<'_> {
    fn is_public(&self, name: &str) -> bool {
        let own = [&self.names.lower, &self.names.upper].map(|prefix| name.strip_prefix(prefix));
        own.iter().flatten().any(|rest| !rest.starts_with("_P_"))
    }
}
