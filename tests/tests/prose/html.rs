//! What a reader sees of a tool's HTML.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

#[derive(Default)]
pub struct Shown {
    /// The text of each paragraph and cell, with code between backticks. Any other markup stays as
    /// its tag, so that it differs from what was written.
    pub blocks: Vec<String>,
    /// The address and the text of each link in them.
    pub links: Vec<(String, String)>,
    /// What is set as code in a paragraph that starts with "See".
    pub prose_code: HashSet<String>,
}

impl Shown {
    /// From a file, or from all the pages under a folder.
    pub fn in_files(path: &Path) -> Self {
        Self::in_html(&pages(path))
    }

    pub fn in_html(html: &str) -> Self {
        let mut shown = Self::default();
        let (mut block, mut address, mut link, mut code) = (String::new(), None, 0, 0);
        for piece in html.split('<') {
            let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
            match tag.split(' ').next().unwrap_or_default() {
                "p" | "td" | "dd" | "div" => (block, address) = (String::new(), None),
                "/p" | "/td" => {
                    let words: Vec<_> = block.split_ascii_whitespace().collect();
                    shown.blocks.push(words.join(" "));
                }
                "a" => {
                    let rest = tag.split_once("href=\"").map(|(_, rest)| rest);
                    address = rest.and_then(|rest| rest.split('"').next()).map(decoded);
                    link = block.len();
                }
                "/a" => {
                    let link = address.take().map(|to| (to, block[link..].to_owned()));
                    shown.links.extend(link);
                }
                "code" => {
                    block.push('`');
                    code = block.len();
                }
                "/code" => {
                    let name = block.get(code..).filter(|_| block.starts_with("See"));
                    shown.prose_code.extend(name.map(String::from));
                    block.push('`');
                }
                "span" | "/span" | "wbr" => {}
                _ => block.extend(["<", tag, ">"]),
            }
            block += &decoded(text);
        }
        shown
    }
}

fn pages(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| pages(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// `text` without the entities that stand for plain characters.
fn decoded(text: &str) -> String {
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#x27;", "'"),
        ("&amp;", "&"),
    ];
    let decode = |text: String, (entity, plain)| text.replace(entity, plain);
    entities.into_iter().fold(text.to_owned(), decode)
}
