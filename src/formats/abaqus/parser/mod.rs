//! From the text of a deck to its model: first the includes are put in place, then each keyword is
//! read with its data lines.

mod blocks;
mod elements;
pub mod includes;
pub mod keyword;
mod nodes;
pub mod outline;
pub mod recognition;
mod records;
mod references;
mod scopes;
mod sets;
pub mod values;

use std::collections::HashMap;

use super::line::{KeywordLine, Stretch, data_lines, is_parameter, is_template};
use super::model::{Content, Deck, Kind, MODEL, Role, Scope};
use crate::finding::{Draft, Sink, Stopped};
use crate::memory;
use crate::parallel;
use crate::rules::syntax;
use crate::source::Span;
use crate::source::lines::{line_end, pieces_of_lines};
use includes::Outline;
use keyword::{Keyword, Unit};

/// For what a keyword line defines, and its entries in the tables of names.
const BYTES_FOR_KEYWORD: usize = 320;

struct Parser<'a, 's> {
    deck: Deck<'a>,
    sink: &'s mut Sink,
    /// The text of each file, by its id.
    texts: &'s [&'a [u8]],
    scope: usize,
    /// The part or instance that is open, and the assembly.
    inner: Option<(Unit, KeywordLine<'a>)>,
    assembly: Option<KeywordLine<'a>>,
    is_in_step: bool,
    /// CalculiX ignores parts, so a lone one without an instance is no scope.
    has_scopes: bool,
    has_elements: bool,
    has_parameters: bool,
    /// The number of nodes of each user type.
    user_elements: HashMap<String, Option<usize>>,
}

pub fn parse<'a>(
    outline: &Outline,
    texts: &[&'a [u8]],
    sink: &mut Sink,
) -> Result<Deck<'a>, Stopped> {
    let stretch = |span: Span| Stretch::new(texts[span.file.0 as usize], span);
    let lines_of = |wanted: Keyword| {
        let found = outline
            .keywords
            .iter()
            .filter(move |(keyword, ..)| *keyword == wanted);
        found.map(|(_, line, _)| KeywordLine(stretch(*line)))
    };
    let has = |keyword| lines_of(keyword).next().is_some();
    memory::require(outline.keywords.len(), BYTES_FOR_KEYWORD);
    let mut deck = Deck::default();
    deck.scopes.push(Scope::default());
    deck.line_end = match texts[0][line_end(texts[0], 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    };
    deck.facts.has_instances = has(Keyword::Begin(Unit::Instance));
    let missing = outline.includes.iter().find(|(_, file)| file.is_none());
    deck.facts.missing_include = missing.map(|(name, _)| *name);
    let user_element = |line: KeywordLine<'_>| {
        (
            line.word("TYPE"),
            line.word("NODES")
                .parse()
                .ok()
                .filter(|&nodes| nodes < 1 << 20),
        )
    };
    let mut parser = Parser {
        has_scopes: deck.facts.has_instances || lines_of(Keyword::Begin(Unit::Part)).count() > 1,
        has_elements: has(Keyword::Element),
        has_parameters: has(Keyword::Parameter),
        user_elements: lines_of(Keyword::UserElement).map(user_element).collect(),
        deck,
        sink,
        texts,
        scope: MODEL,
        inner: None,
        assembly: None,
        is_in_step: false,
    };

    let data: Vec<_> = outline.data.iter().copied().map(stretch).collect();
    let start_of = |index: usize| {
        outline
            .keywords
            .get(index)
            .map_or(data.len(), |(.., first)| *first)
    };
    parser.look_for_templates(&data[..start_of(0)]);
    for (index, &(keyword, line, first)) in outline.keywords.iter().enumerate() {
        parser.read(
            keyword,
            KeywordLine(stretch(line)),
            &data[first..start_of(index + 1)],
        )?;
    }
    parser.close_inner(None);
    parser.close_assembly(None);
    Ok(parser.deck)
}

impl<'a> Parser<'a, '_> {
    fn read(
        &mut self,
        keyword: Keyword,
        line: KeywordLine<'a>,
        data: &[Stretch<'a>],
    ) -> Result<(), Stopped> {
        const ELEMENTS: &[Kind] = &[Kind::ElementSet, Kind::Surface, Kind::Element];
        self.look_for_templates(&[line.0]);
        // These hold free text.
        if !matches!(
            keyword,
            Keyword::Heading | Keyword::Parameter | Keyword::Step
        ) {
            self.look_for_templates(data);
        }
        let (facts, scope) = (&mut self.deck.facts, &mut self.deck.scopes[self.scope]);
        match keyword {
            Keyword::Node => self.read_nodes(line, data),
            Keyword::Element => self.read_elements(line, data)?,
            Keyword::Set(kind) => self.read_set(kind, line, data),
            Keyword::Generator(kind) => self.read_generator(kind, line),
            Keyword::Surface => self.read_surface(line, data),
            Keyword::RigidSurface => {
                self.define(Kind::Surface, line.value("NAME"), line, Content::Unknown)
            }
            Keyword::Material => {
                facts.has_section = true;
                self.define(Kind::Material, line.value("NAME"), line, Content::Unknown);
            }
            Keyword::Section => {
                facts.has_section = true;
                let role = Role::Section {
                    is_in_step: self.is_in_step,
                };
                self.refer(line.value("ELSET"), &[Kind::ElementSet], role);
                self.refer(line.value("MATERIAL"), &[Kind::Material], Role::Parameter);
            }
            Keyword::BareSection => {
                self.refer(line.value("ELSET"), &[Kind::ElementSet], Role::BareSection);
                self.refer(line.value("MATERIAL"), &[Kind::Material], Role::Unchecked);
            }
            Keyword::Property => {
                facts.has_joins = true;
                self.refer(line.value("ELSET"), &[Kind::ElementSet], Role::Property);
                self.refer(line.value("NSET"), &[Kind::NodeSet], Role::Unchecked);
            }
            Keyword::Begin(unit) => self.begin(unit, line),
            Keyword::End(unit) => self.end(unit, line),
            Keyword::BareEnd => self
                .sink
                .report_once(syntax::UNKNOWN_KEYWORD, "bare end", || {
                    Draft::new(line.0.span(), "`*END` alone is no keyword")
                        .help("remove it, or write what it ends, as in `*END STEP`")
                }),
            Keyword::Step => {
                (facts.has_step, self.is_in_step) = (true, true);
                self.close_inner(Some(line));
                self.close_assembly(Some(line));
            }
            Keyword::EndStep => self.is_in_step = false,
            Keyword::Boundary => self.read_targets(data, Kind::NodeSet.or_member(), Role::Boundary),
            Keyword::NodalLoad => self.read_targets(data, Kind::NodeSet.or_member(), Role::Load),
            Keyword::DistributedLoad => self.read_targets(data, ELEMENTS, Role::Load),
            Keyword::Film => self.read_targets(data, ELEMENTS, Role::Unchecked),
            Keyword::InitialConditions => {
                let quantity = line.word("TYPE");
                facts.has_point_values |= ["STRESS", "PLASTIC", "SOLUTION"]
                    .iter()
                    .any(|name| quantity.starts_with(name));
            }
            Keyword::System if data.iter().all(|&data| data_lines(data).next().is_none()) => {}
            Keyword::System | Keyword::NodeMap => _ = scope.moved_by.get_or_insert(line.keyword()),
            Keyword::Restart if !line.has("READ") => {}
            Keyword::Restart | Keyword::Import => _ = facts.import.get_or_insert(line.keyword()),
            Keyword::RefineMesh => facts.is_refined = true,
            Keyword::Join => {
                facts.has_joins = true;
                self.pass_over(line, data);
            }
            Keyword::Other => {
                self.deck.other_keywords.push(line.keyword());
                self.pass_over(line, &[]);
            }
            Keyword::Heading | Keyword::Parameter | Keyword::Include | Keyword::UserElement => {}
        }
        Ok(())
    }

    /// Notes the first placeholder that `*PARAMETER` does not fill in.
    fn look_for_templates(&mut self, data: &[Stretch<'a>]) {
        let has_parameters = self.has_parameters;
        let search = |piece: Stretch<'a>| {
            let has_sign = |[a, b, c]: [u8; 3]| memchr::memchr3(a, b, c, piece.text).is_some();
            let mut fields = data_lines(piece).flat_map(Stretch::fields);
            [*b"{$%", *b"@[#", *b"<<<"]
                .into_iter()
                .any(has_sign)
                .then(|| {
                    fields
                        .find(|&field| is_template(field) || !has_parameters && is_parameter(field))
                })?
        };
        for &data in data {
            if self.deck.facts.template.is_none() {
                let pieces =
                    pieces_of_lines(data.text, 0..data.text.len()).map(|piece| data.part(piece));
                self.deck.facts.template = parallel::map(pieces.collect(), search)
                    .into_iter()
                    .flatten()
                    .next();
            }
        }
    }
}
