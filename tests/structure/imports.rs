//! Which module of a crate names which, read from its source.

use std::collections::{BTreeMap, BTreeSet};

/// A module's path from the crate's root.
pub type Module = Vec<String>;

pub struct Import {
    pub from: Module,
    /// Where the item is defined, behind any re-exports.
    pub to: Module,
    /// The path as it is written.
    pub written: String,
}

/// A path that starts inside the crate.
struct Mention {
    from: Module,
    written: Vec<String>,
    is_use: bool,
    is_public_use: bool,
}

pub fn read(sources: &BTreeMap<Module, String>) -> Vec<Import> {
    let modules: BTreeSet<&Module> = sources.keys().collect();
    let mentions: Vec<Mention> =
        sources.iter().flat_map(|(module, text)| mentions(module, text, &modules)).collect();
    let imports = mentions.iter().filter_map(|mention| {
        let to = home(mention.absolute(), &modules, &mentions);
        // Passing on a child's item is no use of it.
        let is_export = mention.is_public_use && to.starts_with(&mention.from);
        let written = mention.written.join("::");
        (!is_export && to != mention.from).then(|| Import {
            from: mention.from.clone(),
            to,
            written,
        })
    });
    imports.collect()
}

impl Mention {
    fn absolute(&self) -> Vec<String> {
        let mut path = self.from.clone();
        for segment in &self.written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        path
    }
}

/// The module that defines what `path` leads to.
fn home(path: Vec<String>, modules: &BTreeSet<&Module>, mentions: &[Mention]) -> Module {
    let depth = (0..=path.len()).rfind(|&depth| modules.contains(&path[..depth].to_vec()));
    let (module, rest) = path.split_at(depth.unwrap_or(0));
    let is_alias =
        |it: &&Mention| it.is_use && it.from == module && it.written.last() == rest.first();
    match mentions.iter().find(is_alias).map(Mention::absolute) {
        Some(target) if !path.starts_with(&target) => {
            home([&target, &rest[1..]].concat(), modules, mentions)
        }
        _ => module.to_vec(),
    }
}

fn mentions(module: &Module, text: &str, modules: &BTreeSet<&Module>) -> Vec<Mention> {
    // A module's own tests may use anything, whichever `cfg` they are under.
    let tokens = tokens(text.split("]\nmod tests {").next().unwrap_or(text));
    let is_child = |name: &str| modules.contains(&[&module[..], &[name.to_owned()]].concat());
    let (mut mentions, mut at) = (Vec::new(), 0);
    while at + 1 < tokens.len() {
        let before = |back: usize| at.checked_sub(back).map_or("", |at| tokens[at]);
        let starts_inside =
            ["crate", "super", "self"].contains(&tokens[at]) || is_child(tokens[at]);
        if !starts_inside || tokens[at + 1] != "::" || ["::", "."].contains(&before(1)) {
            at += 1;
            continue;
        }
        let is_use = before(1) == "use";
        let is_public_use = is_use && ["pub", ")"].contains(&before(2));
        let mention = |written| Mention { from: module.clone(), written, is_use, is_public_use };
        mentions.extend(paths(&tokens, &mut at).into_iter().map(mention));
    }
    mentions
}

/// Every path of the tree, such as `a::{b, c::d}`, that starts at `at`.
fn paths(tokens: &[&str], at: &mut usize) -> Vec<Vec<String>> {
    let first = tokens[*at];
    *at += 1;
    if first == "{" {
        let mut all = Vec::new();
        while tokens[*at] != "}" {
            match tokens[*at] {
                "," => *at += 1,
                "as" => *at += 2,
                _ => all.extend(paths(tokens, at)),
            }
        }
        *at += 1;
        return all;
    }
    if tokens.get(*at) != Some(&"::") {
        return vec![vec![first.into()]];
    }
    *at += 1;
    paths(tokens, at).into_iter().map(|rest| [vec![first.into()], rest].concat()).collect()
}

/// Words and punctuation, without comments and strings.
pub fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let (len, is_kept) = match first {
            '/' if text.starts_with("//") => (text.find('\n').unwrap_or(text.len()), false),
            '\'' if text.starts_with("'\"'") => (3, false),
            '"' => (string_len(text), false),
            ':' if text.starts_with("::") => (2, true),
            _ if is_word(first) => (text.find(|c| !is_word(c)).unwrap_or(text.len()), true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        tokens.extend(is_kept.then_some(&text[..len]));
        text = &text[len..];
    }
    tokens
}

fn string_len(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.find(|c| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}
