//! The legacy form: keywords in any layout, each followed by values in text or big-endian binary.

mod arrays;
mod attributes;
mod extent;
mod header;
mod keyword;
mod mesh;

pub use header::{is_signed, recognise};

use super::truncated;
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::vtk::model::{Content, Model, Piece};
use crate::formats::vtk::{BYTE_ORDER, UNPORTABLE};
use crate::reading::binary::ByteOrder;
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::reading::run::{Word, Words};
use crate::reading::{Context, Count};
use crate::rules::{file, syntax};
use crate::source::lines::{last_line, line_end, lines, next_line, trimmed};
use crate::source::{Source, Span, decode_lossless, number};
use crate::wording::{nearest, quote};
use header::Header;
use keyword::{KEYWORDS, Keyword, Vocabulary};

struct Parser<'a, 'h> {
    text: &'a [u8],
    at: usize,
    header: &'h Header,
    /// `None` in a text file.
    order: Option<ByteOrder>,
    sink: Sink,
    piece: Piece<'a>,
    /// The name and word of the keyword that is being read.
    keyword: (&'static str, Span),
    /// The keywords of the mesh so far.
    seen: Vec<(Keyword, Span)>,
    /// Whether a `POINT_DATA` or `CELL_DATA` has ended the mesh.
    is_in_data: bool,
    /// Whether the first list of cells, and the first reals, make sense only as little-endian.
    swapped: [Option<(bool, Span)>; 2],
}

/// Why a section was given up. The cause has been reported.
enum Abort {
    Section,
    File(Stopped),
}

pub fn parse<'a>(
    source: &'a Source,
    context: &mut Context<'_>,
) -> Result<Option<Model<'a>>, Stopped> {
    let mut text = context.bytes(source)?;
    let order = header::is_binary(text).then_some(ByteOrder::Big);
    match order {
        Some(_) if text.contains(&0) => source.mark_binary(),
        Some(_) => {}
        None => text = context.text(source)?,
    }
    context.require_plain_encoding(source);
    let Some(header) = header::parse(text, &mut context.sink)? else {
        return Ok(None);
    };
    let mut parser = Parser::new(text, &header, order, &context.sink);
    let mut outcome = parser.read_body();
    if let Some((true, span)) = parser.swapped[0].or(parser.swapped[1]) {
        context.sink.report(BYTE_ORDER, || {
            Draft::new(span, "the binary data are little-endian, but legacy files are big-endian")
                .help("swap the bytes of each value when writing, or write a `.vtu`, which states its byte order")
        });
        parser = Parser::new(text, &header, Some(ByteOrder::Little), &context.sink);
        outcome = parser.read_body();
    }
    context.sink.absorb(parser.sink);
    outcome?;
    parser.piece.blocks.sort_by_key(|block| block.family);
    Ok(Some(Model {
        extension: "vtk",
        heading: header.signature,
        content: Content::Pieces(vec![parser.piece]),
    }))
}

impl<'a, 'h> Parser<'a, 'h> {
    fn new(text: &'a [u8], header: &'h Header, order: Option<ByteOrder>, sink: &Sink) -> Self {
        Self {
            text,
            at: header.end,
            header,
            order,
            sink: sink.fork(),
            piece: Piece {
                dataset: header.dataset,
                heading: header.heading,
                ..Piece::default()
            },
            keyword: Default::default(),
            seen: Vec::new(),
            is_in_data: false,
            swapped: [None; 2],
        }
    }

    fn read_body(&mut self) -> Result<(), Stopped> {
        // Even of an empty dataset, VTK writes the points or dimensions.
        if self.peek().is_none() {
            let draft = truncated(self.header.heading, "its dataset");
            return Err(self.sink.stop(file::TRUNCATED, draft));
        }
        while let Some(word) = self.peek() {
            match self.read_section(word) {
                Ok(()) => {}
                Err(Abort::File(stopped)) => return Err(stopped),
                Err(Abort::Section) => {
                    self.piece.is_damaged = true;
                    self.skip_section(self.at.max(word.end()));
                }
            }
        }
        Ok(())
    }

    fn read_section(&mut self, word: Word<'a>) -> Result<(), Abort> {
        let Some(keyword) = self.take_keyword(|_| true) else {
            return self.read_stray(word);
        };
        let line = trimmed(self.text, word.start..self.line_end());
        let below = next_line(self.text, self.line_end());
        if self.text[below..].starts_with(&self.text[word.start..below])
            && self.text[below - 1] == b'\n'
            && !matches!(keyword, Keyword::Origin | Keyword::Spacing)
        {
            self.at = below;
            let span = Span::new(below as u64, below as u64 + line.end - line.start);
            self.report_doubled(span);
            return Ok(());
        }
        match keyword.belongs_to(self.piece.dataset) {
            Some(belongs) => self.read_mesh_section(keyword, belongs),
            None => self.read_data_section(keyword),
        }
    }

    /// Deals with a word that stands where a keyword is due.
    fn read_stray(&mut self, word: Word<'a>) -> Result<(), Abort> {
        let (text, end) = (self.text, line_end(self.text, word.start));
        let is_cut = |(name, _): &(&str, Keyword)| {
            keyword::starts_with(name.as_bytes(), &decode_lossless(word.text))
        };
        if word.end() == text.len() && KEYWORDS.iter().any(is_cut) {
            return Err(self.stop_inside("a keyword"));
        }
        let line = trimmed(text, word.start..end);
        let holds_data = |line: &[u8]| {
            let first = Words::new(line, 0..line.len()).next().map(|word| word.text);
            first.is_some_and(|word| {
                number::real(word).is_some()
                    || keyword::find_whole(KEYWORDS, word).is_some()
                    || word.contains(&0)
            })
        };
        let rest = &text[word.start..];
        if !self.seen.is_empty()
            && (!lines(rest).any(|line| holds_data(&rest[line])) || rest.len() < 4)
        {
            self.at = text.len();
            self.sink.report(syntax::SURPLUS_DATA, || {
                Draft::quoting(text, line, "follows the last array")
                    .help("remove it; VTK answers it with an error message")
            });
            return Ok(());
        }
        if word.text[0] == b'#' {
            self.at = end;
            self.sink
                .report_habit(syntax::MALFORMED_RECORD, "comment", || {
                    Draft::new(
                        line,
                        "the format has no comments, and VTK stops reading at this one",
                    )
                    .help("remove it, or move it to the title line")
                });
            return Ok(());
        }
        let guess = guess(KEYWORDS, word);
        let help = guess.map_or(
            "remove it, or restore the keyword line that is lost before it".into(),
            |name| format!("write `{name}`"),
        );
        self.malformed(
            Draft::quoting(
                text,
                word.span(),
                "stands where a keyword is due, and VTK stops reading at it",
            )
            .help(help)
            .suggest(guess),
        );
        // It may have been meant to open another section.
        if !guess.is_some_and(|name| {
            matches!(
                keyword::find_whole(KEYWORDS, name.as_bytes()),
                Some(Keyword::Scalars | Keyword::Attribute(_))
            )
        }) {
            self.open_section(None, word.span(), None);
        }
        Err(Abort::Section)
    }

    /// Reports and passes a line that parts a heading from its second line: `name` and one word.
    fn pass_line_before(&mut self, name: &str) {
        let is_stray = |word: &Word<'_>| {
            word.start > self.line_end() && keyword::find(KEYWORDS, word.text).is_none()
        };
        let Some(word) = self
            .peek()
            .filter(|word| self.order.is_none() && is_stray(word))
        else {
            return;
        };
        let (text, end) = (self.text, line_end(self.text, word.start));
        let below = next_line(text, end);
        let words = Vec::from_iter(Words::new(text, below..line_end(text, below)).take(3));
        if matches!(words[..], [first, _] if first.text == name.as_bytes()) {
            let problem = format!("stands between {} and its {name}", self.keyword.0);
            let draft = Draft::quoting(text, trimmed(text, word.start..end), &problem);
            self.malformed(draft.help(format!("remove it, or move it below {name}")));
            self.at = end;
        }
    }

    /// Moves to the next keyword that can start a section.
    fn skip_section(&mut self, mut from: usize) {
        loop {
            self.at = self.end_of_values(from, None);
            match self
                .peek()
                .map(|word| (word, keyword::find(KEYWORDS, word.text)))
            {
                Some((
                    word,
                    None | Some((_, Keyword::Table | Keyword::Offsets | Keyword::Connectivity)),
                )) => from = line_end(self.text, word.start),
                _ => return,
            }
        }
    }

    fn words(&self) -> Words<'a> {
        Words::new(self.text, self.at..self.text.len())
    }

    fn peek(&self) -> Option<Word<'a>> {
        self.words().next()
    }

    /// The end of the line of a keyword, which is never long.
    fn line_end(&self) -> usize {
        line_end(&self.text[..self.text.len().min(self.at + 512)], self.at)
    }

    /// Takes the next word if it is a keyword that `fits`.
    fn take_keyword(&mut self, fits: impl Fn(Keyword) -> bool) -> Option<Keyword> {
        let word = self.peek()?;
        let (name, keyword) = keyword::find(KEYWORDS, word.text).filter(|entry| fits(entry.1))?;
        report_extra_letters(word, name, &mut self.sink);
        (self.at, self.keyword) = (word.end(), (name, word.span()));
        Some(keyword)
    }

    /// The next word of a keyword's line.
    fn word(&mut self) -> Result<Word<'a>, Abort> {
        let word = self
            .peek()
            .ok_or_else(|| self.stop_inside(&format!("the {} line", self.keyword.0)))?;
        self.at = word.end();
        Ok(word)
    }

    fn number<T>(
        &mut self,
        due: NumberKind,
        read: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Count<T>, Abort> {
        let (word, (name, keyword)) = (self.word()?, self.keyword);
        if let Some(value) = read(word.text) {
            return Ok(Count {
                value,
                span: word.span(),
            });
        }
        if self.text[keyword.end as usize..word.start].contains(&b'\n')
            || word.text[0].is_ascii_alphabetic() && word.text.len() > 2
        {
            self.malformed(
                Draft::new(
                    keyword,
                    format!("{name} lacks a number before {}", quote(word.text)),
                )
                .help("complete the line"),
            );
        } else if number::real(word.text).is_some() {
            self.malformed(
                Draft::quoting(
                    self.text,
                    word.span(),
                    &format!("is no number that {name} can have"),
                )
                .help("write counts as whole numbers from 0 up, and reals as C does"),
            );
        } else {
            report_bad_number(&mut self.sink, word.span(), word.text, due, || {
                format!("a number of {name}")
            });
        }
        self.at = word.start;
        Err(Abort::Section)
    }

    fn count(&mut self) -> Result<Count, Abort> {
        self.number(NumberKind::Integer, |word| {
            number::integer(word)?.try_into().ok()
        })
    }

    /// From the keyword to the last word that was taken.
    fn heading(&self) -> Span {
        Span::new(self.keyword.1.start, self.at as u64)
    }

    fn malformed(&mut self, draft: Draft) {
        self.sink.report(syntax::MALFORMED_RECORD, || draft);
    }

    fn report_doubled(&mut self, line: Span) {
        self.malformed(
            Draft::quoting(self.text, line, "stands twice").help("remove one of the two lines"),
        );
    }

    fn stop_inside(&mut self, what: &str) -> Abort {
        let span = match self.order {
            Some(_) => self.keyword.1,
            None => last_line(self.text),
        };
        Abort::File(self.sink.stop(file::TRUNCATED, truncated(span, what)))
    }
}

/// The entry of a vocabulary that a word most likely misspells.
fn guess<T>(vocabulary: Vocabulary<T>, word: Word<'_>) -> Option<&'static str> {
    nearest(
        &decode_lossless(word.text),
        vocabulary.iter().map(|entry| entry.0),
    )
}

fn report_extra_letters(word: Word<'_>, name: &str, sink: &mut Sink) {
    if word.text.len() > name.len() {
        sink.report_once(UNPORTABLE, "extra letters", || {
            Draft::new(
                word.span(),
                format!(
                    "VTK reads {} as `{name}`, and other readers refuse it",
                    quote(word.text)
                ),
            )
            .help(format!(
                "write `{name}`, and a blank before whatever follows it"
            ))
            .suggest(Some(name))
        });
    }
}
