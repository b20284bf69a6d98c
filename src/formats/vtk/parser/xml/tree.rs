//! The elements of an XML file, once it is known to be well formed. No entity is expanded.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::errors::{Error, IllFormedError, SyntaxError};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::finding::{Draft, Stopped};
use crate::formats::vtk::parser::truncated;
use crate::memory::Growing;
use crate::reading::{Context, Count};
use crate::rules::file;
use crate::source::lines::last_line;
use crate::source::{Span, damage, decode_lossless, number};
use crate::wording::{quote, shorten};

/// Arrays lie this deep below the root, and nothing below them is kept.
const DEEPEST: usize = 4;

#[derive(Default)]
pub struct Element<'a> {
    pub name: &'a [u8],
    /// The start tag.
    pub tag: Span,
    /// The offset after the end tag.
    pub end: usize,
    /// The first text in it that is not blank.
    pub text: Range<usize>,
    pub children: Vec<Element<'a>>,
    attributes: Vec<(&'a [u8], Count<&'a [u8]>)>,
}

impl<'a> Element<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.name == name.as_bytes()
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.is(name))
    }

    pub fn children(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(name))
    }

    /// An attribute's value as it is written.
    pub fn attribute(&self, name: &str) -> Option<Count<&'a [u8]>> {
        let found = self
            .attributes
            .iter()
            .find(|(key, _)| *key == name.as_bytes());
        found.map(|(_, value)| *value)
    }

    pub fn string(&self, name: &str) -> Option<String> {
        let written = decode_lossless(self.attribute(name)?.value);
        Some(unescape(&written).map_or_else(|_| written.clone(), Cow::into_owned))
    }

    /// The digits that an attribute starts with, which is all that VTK reads of a count.
    pub fn count(&self, name: &str) -> Option<Count> {
        let Count { value, span } = self.attribute(name)?;
        let value = value.trim_ascii();
        let digits = value
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || **byte == b'+')
            .count();
        Some(Count {
            value: number::integer(&value[..digits])? as u64,
            span,
        })
    }
}

/// The root element. An `AppendedData` ends the XML, and is its last child.
pub fn parse<'a>(bytes: &'a [u8], context: &mut Context<'_>) -> Result<Element<'a>, Stopped> {
    let appended = memchr::memmem::find(bytes, b"<AppendedData");
    let tag_end = appended.and_then(|at| Some(at + memchr::memchr(b'>', &bytes[at..])? + 1));
    let text = &bytes[..tag_end.unwrap_or(bytes.len())];
    if let Some(damage) = damage::find(text, 0..text.len()) {
        return Err(context.damaged(damage, 0));
    }
    let most = context.options.limits.nesting;
    let (rule, draft) = match as_utf8(text)
        .map_err(Fault::Corrupt)
        .and_then(|xml| read(text, &xml, most))
    {
        Ok(root) => return Ok(root),
        Err(Fault::Corrupt(draft)) => (file::CORRUPT, *draft),
        Err(Fault::Cut(within)) => (file::TRUNCATED, truncated(last_line(text), &within)),
        Err(Fault::Deep(tag)) => {
            let draft = Draft::new(
                tag,
                format!("elements lie more than {most} deep in each other"),
            );
            (file::LIMIT_EXCEEDED, draft.help("raise `limits.nesting`"))
        }
    };
    Err(context.sink.stop(rule, draft))
}

enum Fault {
    Corrupt(Box<Draft>),
    Cut(String),
    Deep(Span),
}

fn corrupt(span: impl Into<Span>, problem: &str, help: &str) -> Fault {
    let draft = Draft::new(span, format!("the XML is not well formed: {problem}"));
    Fault::Corrupt(draft.help(help).into())
}

fn left_open(element: &Element<'_>) -> Fault {
    let problem = format!("{} is still open at `AppendedData`", quote(element.name));
    let help = "restore its end tag; the appended data come last in `VTKFile`";
    corrupt(element.tag, &problem, help)
}

/// The text for the XML reader, with every offset kept.
fn as_utf8(text: &[u8]) -> Result<Cow<'_, str>, Box<Draft>> {
    let error = match str::from_utf8(text) {
        Ok(xml) => return Ok(xml.into()),
        Err(error) => error,
    };
    let declaration = text[..memchr::memchr(b'>', text).unwrap_or_default()].to_ascii_lowercase();
    if error.error_len().is_none() || memchr::memmem::find(&declaration, b"iso-8859-1").is_some() {
        return Ok(text
            .iter()
            .map(|&byte| if byte.is_ascii() { byte.into() } else { '_' })
            .collect());
    }
    let at = error.valid_up_to();
    Err(Draft::new(
        at..at + 1,
        "this byte is not UTF-8, so VTK reads nothing of the file",
    )
    .help("save the file as UTF-8, or declare `encoding=\"ISO-8859-1\"` in its first line")
    .into())
}

fn read<'a>(text: &'a [u8], xml: &str, most_nesting: usize) -> Result<Element<'a>, Fault> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().check_comments = true;
    let (mut open, mut root, mut has_entities) = (Vec::<Element<'a>>::new(), None, false);
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader
            .read_event()
            .map_err(|error| misread(text, start, &error))?;
        let range = start..reader.buffer_position() as usize;
        let content = crate::source::lines::trimmed(text, range.clone());
        let mut closes = 0;
        match event {
            Event::Start(ref tag) | Event::Empty(ref tag) if root.is_none() => {
                if open.len() >= most_nesting {
                    return Err(Fault::Deep(content));
                }
                open.push(element(text, xml, tag, content, has_entities)?);
                closes = match tag.name().0 {
                    "AppendedData" => match &open[..] {
                        [_, .., unclosed, _] => return Err(left_open(unclosed)),
                        _ => open.len(),
                    },
                    _ => usize::from(matches!(event, Event::Empty(_))),
                };
            }
            Event::End(_) => closes = 1,
            Event::Decl(_) if start > 0 => {
                return Err(corrupt(
                    content,
                    "something stands before the declaration",
                    "make `<?xml` the very first characters",
                ));
            }
            Event::DocType(_) => has_entities = true,
            Event::GeneralRef(_) if !has_entities && unescape(&xml[range.clone()]).is_err() => {
                return Err(corrupt(
                    content,
                    "this entity is not defined",
                    "write `&amp;` for `&`",
                ));
            }
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) => {}
            Event::Eof => {
                let within = open
                    .last()
                    .map(|last| format!("the element {}", quote(last.name)));
                return root.ok_or_else(|| Fault::Cut(within.unwrap_or("its header".into())));
            }
            _ if content.start == content.end => {}
            _ => match open.last_mut() {
                Some(parent) if parent.text.is_empty() => {
                    parent.text = content.start as usize..content.end as usize
                }
                Some(_) => {}
                None => {
                    let line = content.start as usize
                        ..crate::source::lines::line_end(text, content.start as usize)
                            .min(range.end);
                    return Err(corrupt(
                        line,
                        "this stands outside the root element",
                        "remove it; a file holds one `VTKFile`",
                    ));
                }
            },
        }
        for _ in 0..closes {
            let closed = open.pop().map(|closed| Element {
                end: range.end,
                ..closed
            });
            let is_kept = open.len() <= DEEPEST;
            match open.last_mut() {
                Some(parent) => parent
                    .children
                    .with_room(1)
                    .extend(closed.filter(|_| is_kept)),
                None => root = closed,
            }
        }
    }
}

fn misread(text: &[u8], start: usize, error: &Error) -> Fault {
    let rest = &text[start..];
    let tag = start
        ..start
            + 1
            + rest
                .iter()
                .skip(1)
                .take_while(|byte| !b"<>\r\n".contains(byte))
                .count();
    let tag = tag.start..tag.end.min(text.len());
    match error {
        Error::Syntax(SyntaxError::UnclosedComment) => Fault::Cut("a comment".into()),
        Error::Syntax(_) if !rest.contains(&b'>') => Fault::Cut("a tag".into()),
        Error::IllFormed(IllFormedError::MismatchedEndTag { expected, .. }) => {
            let problem = format!(
                "this end tag stands where that of {} is due",
                quote(expected)
            );
            corrupt(
                tag,
                &problem,
                "restore the tag that is lost, or remove the spare one",
            )
        }
        _ => corrupt(
            tag,
            &shorten(error.to_string().as_bytes()),
            "close each tag and quote, and write `&amp;` for `&` and `&lt;` for `<`",
        ),
    }
}

fn element<'a>(
    text: &'a [u8],
    xml: &str,
    tag: &BytesStart<'_>,
    span: Span,
    has_entities: bool,
) -> Result<Element<'a>, Fault> {
    // The reader lends parts of `xml`, so their addresses give their places.
    let place = |part: &str| {
        let start = (part.as_ptr() as usize).wrapping_sub(xml.as_ptr() as usize);
        Span::from(start..start.saturating_add(part.len()))
    };
    let is_name = |name: &str| {
        let is_letter = |letter: char| {
            letter.is_alphanumeric() || "_:-.".contains(letter) || !letter.is_ascii()
        };
        name.chars().all(is_letter) && name.starts_with(|first: char| !first.is_ascii_digit())
    };
    let broken = || {
        corrupt(
            span,
            "this tag cannot be read",
            "write `<Name key=\"value\" other=\"value\">`, with each key once and a blank before it",
        )
    };
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|_| broken())?;
        let (key, value) = (place(attribute.key.0), place(&attribute.value));
        if !is_name(attribute.key.0)
            || !text[..key.start as usize]
                .last()
                .is_some_and(u8::is_ascii_whitespace)
        {
            return Err(broken());
        }
        if attribute.value.contains('<') || !has_entities && unescape(&attribute.value).is_err() {
            return Err(corrupt(
                value,
                "this value has a bare `&` or `<`",
                "write `&amp;` for `&`, and `&lt;` for `<`",
            ));
        }
        attributes.push_with_room((
            key.of(text),
            Count {
                value: value.of(text),
                span: value,
            },
        ));
    }
    let name = Some(tag.name().0)
        .filter(|name| is_name(name))
        .ok_or_else(broken)?;
    Ok(Element {
        name: place(name).of(text),
        tag: span,
        attributes,
        ..Element::default()
    })
}
