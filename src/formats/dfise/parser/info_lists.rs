//! The lists in `Info`, against the blocks that they announce.

use super::document::Document;
use super::syntax::{Block, Item};
use crate::finding::{Draft, Sink};
use crate::formats::dfise::INFO_MISMATCH;
use crate::reading::Count;
use crate::reading::count::stale;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;
use crate::wording::{count, quote};

/// The keys of `Info` that speak of one kind of block.
pub struct InfoLists {
    block: &'static str,
    noun: &'static str,
    count: &'static str,
    names: &'static str,
    attributes: &'static str,
    /// The key in each block that `attributes` repeats.
    attribute: &'static str,
}

pub const REGIONS: InfoLists = InfoLists {
    block: "Region",
    noun: "region",
    count: "nb_regions",
    names: "regions",
    attributes: "materials",
    attribute: "material",
};
pub const DATASETS: InfoLists = InfoLists {
    block: "Dataset",
    noun: "dataset",
    count: "nb_datasets",
    names: "datasets",
    attributes: "functions",
    attribute: "function",
};
pub const CELL_DATASETS: InfoLists = InfoLists {
    attributes: "properties",
    attribute: "property",
    ..DATASETS
};

/// One of the blocks.
pub struct Member<'a> {
    pub keyword: Span,
    pub name: Option<Item<'a>>,
    pub attribute: Option<Item<'a>>,
}

impl<'a> Member<'a> {
    pub fn of(block: &Block<'a>, attribute: Option<Item<'a>>) -> Self {
        Self {
            keyword: block.keyword.span,
            name: block.argument,
            attribute,
        }
    }
}

/// One of the places that tell how many blocks there are.
struct Witness {
    number: u64,
    span: Span,
    claim: String,
}

impl InfoLists {
    /// Reports each disagreement, and tells whether all blocks seem to be there.
    pub fn check(
        &self,
        document: &Document<'_>,
        stated: Option<Count>,
        members: &[Member<'_>],
        sink: &mut Sink,
    ) -> bool {
        let (names, attributes) = (
            document.info.list(self.names, sink),
            document.info.list(self.attributes, sink),
        );
        if document.data.is_damaged {
            return false;
        }
        let is_whole = self.check_numbers(document, stated, members, [names, attributes], sink);
        let fits = |list: &&[Item<'_>]| list.len() == members.len();
        if names
            .filter(fits)
            .is_none_or(|names| self.check_names(names, members, sink))
        {
            self.check_attributes(attributes.filter(fits).unwrap_or_default(), members, sink);
        }
        is_whole
    }

    fn check_numbers(
        &self,
        document: &Document<'_>,
        stated: Option<Count>,
        members: &[Member<'_>],
        lists: [Option<&[Item<'_>]>; 2],
        sink: &mut Sink,
    ) -> bool {
        let found = members.len() as u64;
        let mut witnesses = Vec::new();
        witnesses.extend(stated.map(|count| Witness {
            number: count.value,
            span: count.span,
            claim: format!("`{}` is {}", self.count, count.value),
        }));
        for ((name, noun), list) in [(self.names, "name"), (self.attributes, self.attribute)]
            .into_iter()
            .zip(lists)
        {
            let listed = document.info.key(name).zip(list);
            witnesses.extend(listed.map(|(key, list)| Witness {
                number: list.len() as u64,
                span: key.span,
                claim: format!("`{name}` lists {}", count(list.len(), noun)),
            }));
        }
        let agreeing = witnesses
            .iter()
            .filter(|witness| witness.number == found)
            .count();
        for (at, witness) in witnesses.iter().enumerate() {
            // Those that agree with each other against the blocks are one fault.
            if witness.number == found
                || witnesses[..at]
                    .iter()
                    .any(|earlier| earlier.number == witness.number)
            {
                continue;
            }
            sink.report(COUNT_MISMATCH, || {
                let message = format!(
                    "{}, but there {} {}",
                    witness.claim,
                    if found == 1 { "is" } else { "are" },
                    count(found, &format!("`{}` block", self.block))
                );
                let others = witnesses[at + 1..]
                    .iter()
                    .filter(|other| other.number == witness.number);
                let draft = Draft::new(witness.span, message)
                    .amount(witness.number.abs_diff(found))
                    .related_all(others.map(|other| (other.span, other.claim.clone())));
                match stated {
                    Some(stated) if at == 0 && agreeing == 2 => {
                        stale(draft, "both lists agree with the blocks", stated, found)
                    }
                    _ => draft
                        .related_all(lists[0].and_then(|names| self.odd_one(names, members)))
                        .help(format!(
                            "`Info` needs one entry in each list for each `{}` block, in their \
                             order",
                            self.block
                        )),
                }
            });
        }
        agreeing > 0 || witnesses.iter().all(|witness| witness.number <= found)
    }

    /// The first name that has no block, or the first block that has no name.
    fn odd_one(&self, names: &[Item<'_>], members: &[Member<'_>]) -> Option<(Span, String)> {
        let alike = names
            .iter()
            .zip(members)
            .take_while(|(name, member)| member.name.is_none_or(|own| own.text == name.text))
            .count();
        match names.len().cmp(&members.len()) {
            std::cmp::Ordering::Greater => Some((
                names[alike].span,
                format!("this {} has no block", self.noun),
            )),
            std::cmp::Ordering::Less => Some((
                members[alike].keyword,
                format!("this {} is not listed", self.noun),
            )),
            std::cmp::Ordering::Equal => None,
        }
    }

    /// Tells whether the blocks are in the order of the list.
    fn check_names(&self, names: &[Item<'_>], members: &[Member<'_>], sink: &mut Sink) -> bool {
        let pairs = names
            .iter()
            .zip(members)
            .filter_map(|(listed, member)| Some((*listed, member.name?, ())));
        let differing: Vec<_> = pairs
            .filter(|(listed, own, _)| listed.text != own.text)
            .collect();
        let (shown, is_shuffled) = unless_shuffled(&differing);
        for (listed, own, _) in shown {
            sink.report(INFO_MISMATCH, || {
                let (noun, key, listed_name, own_name) =
                    (self.noun, self.names, quote(listed.text), quote(own.text));
                let (message, help) = match is_shuffled {
                    true => (
                        format!(
                            "the `{}` blocks are not in the order of `{key}`: {own_name} stands \
                             where {listed_name} is expected",
                            self.block
                        ),
                        format!(
                            "readers pair them by position; put `{key}` and `{}` in the order of \
                             the blocks",
                            self.attributes
                        ),
                    ),
                    false => (
                        format!("this {noun} is named {own_name}, but {listed_name} in `{key}`"),
                        "use the same name in both places".into(),
                    ),
                };
                Draft::new(own.span, message)
                    .related(listed.span, format!("the {noun} that is expected here"))
                    .help(help)
            });
        }
        !is_shuffled
    }

    fn check_attributes(&self, attributes: &[Item<'_>], members: &[Member<'_>], sink: &mut Sink) {
        let pairs = attributes
            .iter()
            .zip(members)
            .filter_map(|(listed, member)| Some((*listed, member.attribute?, member.name)));
        let differing: Vec<_> = pairs
            .filter(|(listed, own, _)| parts(listed.text) != parts(own.text))
            .collect();
        let (shown, is_shuffled) = unless_shuffled(&differing);
        for (listed, own, name) in shown {
            sink.report(INFO_MISMATCH, || {
                let title = name.map_or(format!("this {}", self.noun), |name| {
                    format!("{} {}", self.noun, quote(name.text))
                });
                let message = format!(
                    "the {} of {title} is {}, but {} in `{}`",
                    self.attribute,
                    quote(own.text),
                    quote(listed.text),
                    self.attributes
                );
                let help = match is_shuffled {
                    true => format!("put `{}` in the order of the blocks", self.attributes),
                    false => "readers take one or the other, or refuse the file; make both the \
                              same"
                        .into(),
                };
                Draft::new(own.span, message)
                    .related(listed.span, "its entry in `Info`")
                    .help(help)
            });
        }
    }
}

/// All pairs of a listed and an own entry, or only the first if their order alone differs.
fn unless_shuffled<'p, 'a, T>(
    pairs: &'p [(Item<'a>, Item<'a>, T)],
) -> (&'p [(Item<'a>, Item<'a>, T)], bool) {
    let texts = pairs.iter().map(|pair| (pair.0.text, pair.1.text));
    let (mut listed, mut own): (Vec<_>, Vec<_>) = texts.unzip();
    listed.sort_unstable();
    own.sort_unstable();
    let is_shuffled = !pairs.is_empty() && listed == own;
    (if is_shuffled { &pairs[..1] } else { pairs }, is_shuffled)
}

/// The names that `&` joins, whose order means nothing.
fn parts(joined: &[u8]) -> Vec<&[u8]> {
    let mut parts: Vec<_> = joined.split(|&byte| byte == b'&').collect();
    parts.sort_unstable();
    parts
}
