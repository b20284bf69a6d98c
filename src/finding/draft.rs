//! A finding as a parser or rule states it: in byte spans, before lines and columns are known.

use super::{Figure, Habit};
use crate::source::Span;
use crate::wording::quote;

/// The most related places that one finding labels.
const MOST_RELATED: usize = 8;

/// The text and places of a finding.
///
/// Messages start in lower case, have no full stop, and name things as the file does.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub span: Option<Span>,
    pub message: String,
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub help: Option<String>,
    pub fix: Option<DraftFix>,
    pub suggestion: Option<String>,
    pub figure: Option<Box<Figure>>,
    /// The records that this one fault spoils. A baseline that knows a finding of the rule at each
    /// of them knows this one.
    pub effects: Vec<Span>,
    /// Where 0.1.0 may have put this finding. A baseline that knows one of the rule at any of these
    /// places knows this one.
    pub former_places: Vec<Span>,
    /// With this, the message of a finding that stands for several cases gives their number itself.
    pub habit: Option<Box<Habit>>,
    pub amount: Option<u64>,
}

/// Replacements in the file that holds the finding.
#[derive(Clone, Debug)]
pub struct DraftFix {
    pub title: String,
    /// In order and apart; never none. Each is right by itself, so the first few can be offered alone.
    pub edits: Vec<(Span, Vec<u8>)>,
}

impl Draft {
    pub fn new(span: impl Into<Span>, message: impl Into<String>) -> Self {
        Self {
            span: Some(span.into()),
            ..Self::unplaced(message)
        }
    }

    /// A finding whose message quotes its span of `text`, and goes on with `predicate`.
    pub fn quoting(text: &[u8], span: Span, predicate: &str) -> Self {
        Self::new(span, format!("{} {predicate}", quote(span.of(text))))
    }

    /// A finding about a file that has no content to point at.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            ..Self::default()
        }
    }

    /// Puts a few words under the finding's own span.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Labels another place that takes part in the fault.
    pub fn related(self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.related_all([(span.into(), label.into())])
    }

    /// Labels another place, if there is one.
    pub fn related_if(self, span: Option<Span>, label: &str) -> Self {
        self.related_all(span.map(|span| (span, label.into())))
    }

    /// Labels the first few of `places`; the others are never built.
    pub fn related_all(mut self, places: impl IntoIterator<Item = (Span, String)>) -> Self {
        let room = MOST_RELATED - self.related.len();
        self.related.extend(places.into_iter().take(room));
        self
    }

    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// States the size of a fault that can grow while its line stays the same: the uses of a
    /// missing name, the records that a count misses. A baseline fails when it has grown.
    pub fn amount(mut self, amount: impl TryInto<u64>) -> Self {
        self.amount = amount.try_into().ok();
        self
    }

    /// Offers an edit. Only for a fault with one right answer, where no data can be lost.
    pub fn fix(
        self,
        title: impl Into<String>,
        span: impl Into<Span>,
        replacement: impl Into<Vec<u8>>,
    ) -> Self {
        self.fix_all(title, [(span.into(), replacement.into())])
    }

    /// As [`Self::fix`], with an edit for each case that the finding stands for.
    pub fn fix_all(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, Vec<u8>)>,
    ) -> Self {
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|(span, _)| *span);
        self.fix = (!edits.is_empty()).then(|| DraftFix {
            title: title.into(),
            edits,
        });
        self
    }

    /// Gives the words for when this case is the first of many that become one finding. Its own
    /// message then becomes the label.
    pub fn habit(mut self, habit: Habit) -> Self {
        self.habit = Some(Box::new(habit));
        self
    }

    /// Guesses what should stand in place of the finding's own span, such as the nearest known name.
    /// Only an editor offers it, for a person to choose.
    pub fn suggest(mut self, replacement: Option<impl Into<String>>) -> Self {
        self.suggestion = replacement.map(Into::into);
        self
    }

    /// Adds the data for a picture.
    pub fn figure(mut self, figure: Option<Figure>) -> Self {
        self.figure = figure.map(Box::new);
        self
    }

    pub fn formerly_at(mut self, places: impl IntoIterator<Item = Span>) -> Self {
        self.former_places.extend(places);
        self
    }
}
