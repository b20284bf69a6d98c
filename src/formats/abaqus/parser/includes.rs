//! Putting the included files in the places of their `*INCLUDE` lines, within bounds.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::keyword::Keyword;
use super::outline::{Paragraph, paragraphs};
use crate::finding::{Draft, Stopped};
use crate::formats::abaqus::line::{KeywordLine, Stretch, is_placeholder, key};
use crate::formats::abaqus::{INCLUDE_CYCLE, MISSING_INCLUDE};
use crate::memory::Growing;
use crate::reading::Context;
use crate::reading::search::{Miss, Place, Search, real_path, written_path};
use crate::reading::text::{describe_damage, lfs_pointer};
use crate::rules::file;
use crate::source::lines::line_end;
use crate::source::{Encoding, FileId, Source, Span, damage, decode_lossless};
use crate::wording::quote;

/// With its includes in place, a deck may be this much longer than [`MOST_GROWTH`] times its files.
const SPARE_BYTES: u64 = 32 << 20;
const MOST_GROWTH: u64 = 32;
/// A keyword line counts as this many bytes more, for the memory that it takes.
const BYTES_PER_KEYWORD: u64 = 128;
/// Whatever `limits.nesting` allows, the stack must hold it.
const DEEPEST: usize = 256;

/// A deck with its includes in place.
#[derive(Default)]
pub struct Outline {
    /// Each keyword line in the order in which a solver meets it, with the index of its first data.
    pub keywords: Vec<(Keyword, Span, usize)>,
    pub data: Vec<Span>,
    /// Each name of a file, with that file if it was read.
    pub includes: Vec<(Span, Option<FileId>)>,
}

struct Reader<'r, 'c> {
    deck: &'r Source,
    context: &'r mut Context<'c>,
    /// Set up at the first include, which most meshes never come to.
    search: Option<Search<'c>>,
    /// What each name has led to, by its place.
    targets: HashMap<Span, Option<FileId>>,
    /// By real path; `None` for what cannot be read.
    files: HashMap<PathBuf, Option<FileId>>,
    paragraphs: Vec<Rc<[Paragraph]>>,
    /// The files that are being read, the deck first.
    open: Vec<FileId>,
    /// How much more text may be put in place.
    room: u64,
    outline: Outline,
}

/// Reads a deck's `text` and attaches the files that it includes, so that their ids count from 1.
pub fn expand(deck: &Source, text: &[u8], context: &mut Context<'_>) -> Result<Outline, Stopped> {
    let mut reader = Reader {
        deck,
        context,
        search: None,
        targets: HashMap::new(),
        files: HashMap::new(),
        paragraphs: Vec::new(),
        open: Vec::new(),
        room: SPARE_BYTES,
        outline: Outline::default(),
    };
    reader.add(deck, text, FileId::default());
    reader.insert(FileId::default(), text)?;
    Ok(reader.outline)
}

/// The folder of the repository or configuration that a file belongs to, or else its own.
pub fn project_of(folder: &Path) -> PathBuf {
    let folder = real_path(folder).unwrap_or_else(|| folder.to_owned());
    let marked = |mark: &str| folder.ancestors().find(|above| above.join(mark).exists());
    let project = marked(".git").or_else(|| marked("meshvet.toml"));
    project.unwrap_or(&folder).to_owned()
}

fn folder_of(source: &Source) -> &Path {
    source.path().parent().unwrap_or(Path::new(""))
}

/// A file's name without the quotes round it.
pub fn unquoted(name: &[u8]) -> &[u8] {
    match name {
        [b'"', name @ .., b'"'] | [b'\'', name @ .., b'\''] => name,
        _ => name,
    }
}

/// The name of the file whose text a keyword line asks for.
fn named_file(keyword: Keyword, line: KeywordLine<'_>) -> Option<Stretch<'_>> {
    match keyword {
        Keyword::Include => line.value("INPUT").or_else(|| line.value("FILE")),
        Keyword::Node | Keyword::Element => line.value("INPUT"),
        _ => None,
    }
}

impl Reader<'_, '_> {
    fn add(&mut self, source: &Source, text: &[u8], id: FileId) {
        let paragraphs = paragraphs(text);
        // Before anything but a comment or the heading, the mark hides a keyword or a number.
        let is_harmless = || {
            let first = key(&text[..line_end(text, 0)]);
            first.is_empty() || first.starts_with("**") || first.starts_with("*HEADING")
        };
        if source.encoding() != Encoding::MarkedUtf8 || !is_harmless() {
            self.context.require_plain_encoding_of(source, id);
        }
        self.room += MOST_GROWTH * weight(text, &paragraphs);
        self.paragraphs.push(paragraphs.into());
    }

    fn insert(&mut self, file: FileId, text: &[u8]) -> Result<(), Stopped> {
        self.open.push(file);
        for Paragraph { keyword, data } in
            Rc::clone(&self.paragraphs[file.0 as usize]).iter().cloned()
        {
            if let Some((keyword, line)) = keyword {
                let line = KeywordLine(Stretch::new(text, Span::from(line).in_file(file)));
                if keyword != Keyword::Include {
                    let first_data = self.outline.data.len();
                    self.outline
                        .keywords
                        .push_with_room((keyword, line.0.span(), first_data));
                }
                match named_file(keyword, line) {
                    Some(name) => self.include(name)?,
                    None if keyword == Keyword::Include => self.report_nameless(line),
                    None => {}
                }
            }
            if !data.is_empty() {
                self.outline
                    .data
                    .push_with_room(Span::from(data).in_file(file));
            }
        }
        self.open.pop();
        Ok(())
    }

    fn include(&mut self, name: Stretch<'_>) -> Result<(), Stopped> {
        let target = match self.targets.get(&name.span()) {
            Some(&target) => target,
            None => {
                let target = self.find(name)?;
                self.targets.insert(name.span(), target);
                self.outline.includes.push_with_room((name.span(), target));
                target
            }
        };
        let Some(file) = target else { return Ok(()) };
        if self.open.contains(&file) {
            self.targets.insert(name.span(), None);
            self.context.sink.report(INCLUDE_CYCLE, || {
                let message = format!("{} includes itself through this line", quote(name.text));
                Draft::new(name.span(), message)
                    .help("remove the line, or name the file that was meant")
            });
            return Ok(());
        }
        let deepest = self.context.options.limits.nesting.min(DEEPEST);
        if self.open.len() > deepest {
            let message = format!("files include each other more than {deepest} deep");
            let help = format!("flatten the includes, or raise `limits.nesting` up to {DEEPEST}");
            return Err(self.exceed(Draft::new(name.span(), message).help(help)));
        }
        let source = Arc::clone(&self.context.attached[file.0 as usize - 1]);
        let text = self
            .context
            .bytes(&source)
            .and(Ok(source.text().unwrap_or_default()))?;
        let Some(room) = self
            .room
            .checked_sub(weight(text, &self.paragraphs[file.0 as usize]))
        else {
            let message = format!(
                "files are included so often that the deck grows to more than {MOST_GROWTH} times \
                 their size"
            );
            let help = "include each file once, and define a mesh that is used again as a part";
            return Err(self.exceed(Draft::new(name.span(), message).help(help)));
        };
        self.room = room;
        self.insert(file, text)
    }

    fn exceed(&mut self, draft: Draft) -> Stopped {
        self.context.sink.stop(file::LIMIT_EXCEEDED, draft)
    }

    /// The file of a name, which is read if it is new. One that cannot be had is reported.
    fn find(&mut self, name: Stretch<'_>) -> Result<Option<FileId>, Stopped> {
        let (own, written) = (folder_of(self.deck), written_path(unquoted(name.text)));
        let data_paths = self.context.options.data_paths.iter().map(PathBuf::as_path);
        let search = self.search.get_or_insert_with(|| {
            self.files
                .extend(real_path(self.deck.path()).map(|real| (real, Some(FileId::default()))));
            let project = project_of(own);
            let allowed = [own, &project].into_iter().chain(data_paths.clone());
            Search::within(&Vec::from_iter(allowed), self.context.cache)
        });
        let including = (name.file.0 as usize).checked_sub(1);
        let including = including.map(|index| folder_of(&self.context.attached[index]));
        let folders = Vec::from_iter([own].into_iter().chain(including).chain(data_paths));
        let problem = match search.find(&folders, &written) {
            Ok(place) if !search.is_hidden(&place) => return self.open_file(place, name),
            _ if is_placeholder(name) => return Ok(None),
            Ok(_) => "is hidden, so it was not read",
            Err(Miss::Outside) => "lies outside the project, so it was not read",
            Err(Miss::Absent(folder)) => {
                self.context.sink.report(MISSING_INCLUDE, || {
                    let near =
                        folder.and_then(|folder| near_name(search, &folder, &written, &self.files));
                    let help = near.map_or(RESTORE.into(), |near| {
                        let near = quote(near);
                        format!("the folder has {near}; if that is the file, write its name here")
                    });
                    missing(name, "does not exist").help(help)
                });
                return Ok(None);
            }
        };
        self.report_missing(name, problem, ALLOW);
        Ok(None)
    }

    fn open_file(&mut self, place: Place, name: Stretch<'_>) -> Result<Option<FileId>, Stopped> {
        if let Some(&known) = self.files.get(&place.real) {
            return Ok(known);
        }
        let id = match self.context.options.open_text(&place.path) {
            Ok(stored) => Some(self.load(stored)?),
            Err(error) => {
                let help = "put a regular file that can be read in its place";
                self.report_missing(name, &format!("cannot be read: {error}"), help);
                None
            }
        };
        self.files.insert(place.real, id);
        Ok(id)
    }

    fn load(&mut self, stored: Source) -> Result<FileId, Stopped> {
        const SUBJECT: &str = "the included file";
        let source = Arc::new(self.context.unwrap_content(stored)?);
        self.context.bytes(&source)?;
        let (id, text) = (
            self.context.attach(Arc::clone(&source)),
            source.text().unwrap_or_default(),
        );
        let pointer = damage::is_lfs_pointer(text).then(|| {
            (
                file::LFS_POINTER,
                lfs_pointer(SUBJECT, (0..line_end(text, 0)).into()),
            )
        });
        let damage = source
            .oddities()
            .search(0..text.len(), |range| damage::find(text, range))
            .next();
        if let Some((rule, mut draft)) =
            pointer.or(damage.map(|damage| describe_damage(SUBJECT, damage, 0)))
        {
            draft.span = draft.span.map(|span| span.in_file(id));
            return Err(self.context.sink.stop(rule, draft));
        }
        self.add(&source, text, id);
        Ok(id)
    }

    fn report_missing(&mut self, name: Stretch<'_>, problem: &str, help: &str) {
        (self.context.sink).report(MISSING_INCLUDE, || missing(name, problem).help(help));
    }

    fn report_nameless(&mut self, line: KeywordLine<'_>) {
        if self.targets.insert(line.0.span(), None).is_none() {
            self.outline.includes.push_with_room((line.0.span(), None));
            self.context.sink.report(MISSING_INCLUDE, || {
                Draft::new(line.0.span(), "this line names no file to include")
                    .help("write `*INCLUDE, INPUT=` and the file's name")
            });
        }
    }
}

const ALLOW: &str =
    "keep the file in the project, or add its folder to `data-paths` in meshvet.toml";

const RESTORE: &str = "restore it or correct the name; if a program writes it, run that first";

fn missing(name: Stretch<'_>, problem: &str) -> Draft {
    let message = format!("the included file {} {problem}", quote(unquoted(name.text)));
    Draft::new(name.span(), message)
}

fn weight(text: &[u8], paragraphs: &[Paragraph]) -> u64 {
    text.len() as u64 + BYTES_PER_KEYWORD * paragraphs.len() as u64
}

/// A like name among the files that have not been `read` already.
fn near_name(
    search: &Search<'_>,
    folder: &Path,
    written: &Path,
    read: &HashMap<PathBuf, Option<FileId>>,
) -> Option<String> {
    let real = real_path(folder)?;
    let near = search.near_name(folder, written, |name| !read.contains_key(&real.join(name)))?;
    Some(decode_lossless(near.as_encoded_bytes()))
}
