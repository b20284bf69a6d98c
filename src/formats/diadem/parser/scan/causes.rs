//! Why a value of an ASCII file cannot be read, in words.

use super::faults::{Case, Problem, is_title};
use crate::finding::Draft;
use crate::formats::diadem::model::Notation;
use crate::formats::diadem::parser::time_format::{BadDate, TimeFormat};
use crate::source::misprint::Misprint;
use crate::source::number;
use crate::wording::{count, quote};

/// A finding without its place, and the name of the habit if a locale or an export causes it.
pub type Explanation = (Option<&'static str>, Draft);

pub const OTHER_SEPARATOR: &str = "other separator";

impl Case<'_> {
    pub fn explain(&self, notation: &Notation, token: &[u8]) -> Explanation {
        let stored = self.placed.stored;
        let role = format!("value {} of {}", self.fault.index + 1, stored.channel);
        if let Some(explanation) = other_separator(notation, self, token) {
            return explanation;
        }
        let (habit, draft) = match (self.fault.problem, &notation.time) {
            (Problem::EndlessLine, _) => {
                let message = format!(
                    "{role} does not end within the first {} MiB of its line",
                    super::BYTES_PER_WINDOW >> 20
                );
                return (
                    None,
                    Draft::unplaced(message)
                        .help("check the file's line ends, and the data type in key 214"),
                );
            }
            (Problem::ShortLine { columns }, _) => {
                (None, short_line(notation, &role, columns, token))
            }
            _ if token.is_empty() => {
                let help = "put the value back, or write the NoValue for one that was not measured";
                (None, Draft::unplaced(format!("{role} is empty")).help(help))
            }
            _ if token.starts_with(b"\"") => {
                let draft = Draft::unplaced(format!(
                    "{role} stands in quotation marks: {}",
                    quote(token)
                ));
                (
                    Some("quotation marks"),
                    draft.help("export the values without quotation marks"),
                )
            }
            (_, Some(format)) => (None, bad_date(format, &role, token)),
            (_, None) => bad_number(notation, &role, token),
        };
        if self.fault.index > 0 || !is_title(token) || self.spoils_channel() {
            return (habit, draft);
        }
        let line = self.placed.run.position(self.values).saturating_add(1);
        let remedy = draft.help.as_deref().unwrap_or_default();
        let help =
            format!("if the values start below a title, write `221,{line}`; otherwise {remedy}");
        (
            habit,
            draft
                .related(stored.first.span, "the channel starts at this line")
                .help(help),
        )
    }
}

fn short_line(notation: &Notation, role: &str, columns: u64, line: &[u8]) -> Draft {
    if line.is_empty() {
        return Draft::unplaced(format!("the line for {role} is empty"))
            .help("remove the line, or put its values back");
    }
    let label = notation.column.map(|column| {
        (
            column.number.span,
            format!("the channel is in column {}", column.number.value),
        )
    });
    Draft::unplaced(format!(
        "the line has {}, so {role} is missing",
        count(columns, "column")
    ))
    .related_all(label)
    .help("put the value back; if no line has it, correct key 223")
}

/// Notices a line that would be numbers if it were split at another character.
fn other_separator(notation: &Notation, case: &Case<'_>, token: &[u8]) -> Option<Explanation> {
    let declared = notation.column?.separator;
    let is_own_number = |field: &[u8]| notation.number(field, &mut Vec::new()).is_some();
    // An export with another separator often has another decimal sign too.
    let is_number = |field: &[u8]| {
        is_own_number(field.trim_ascii()) || number::c_real(field.trim_ascii()).is_some()
    };
    // `1,5` is one value with a decimal comma, unless no line of the file has its separator.
    let is_one_value = is_own_number(token) && !case.spoils_channel();
    let splits = |sign: &&u8| {
        let fields = || {
            token
                .split(|byte| byte == *sign)
                .filter(|field| !field.is_empty())
        };
        let numbers = fields().filter(|field| is_number(field)).count();
        match (**sign, case.fault.problem == Problem::Unreadable) {
            (sign, _) if sign == declared.value || is_one_value => false,
            // Within one field these are rather a decimal comma, or groups of thousands.
            (b',', true) => numbers > 2,
            (b' ', true) => false,
            (b' ', false) | (_, true) => numbers > 1,
            (_, false) => numbers > 0 && fields().count() > 1,
        }
    };
    let found = *b";\t,| "
        .iter()
        .find(splits)
        .filter(|_| !token.contains(&declared.value))?;
    let (found_name, declared_name) = (sign_name(found), sign_name(declared.value));
    let decimal_sign = if found == notation.decimal_sign.value {
        " and `231,46`"
    } else {
        ""
    };
    let draft = Draft::unplaced(format!(
        "the values in {} are separated by {found_name}, not by {declared_name}",
        quote(token)
    ))
    .related(declared.span, format!("the separator is {declared_name}"))
    .help(format!(
        "write `230,{found}`{decimal_sign} in each channel, or separate the values by \
         {declared_name}"
    ));
    Some((Some(OTHER_SEPARATOR), draft))
}

fn bad_number(notation: &Notation, role: &str, token: &[u8]) -> Explanation {
    let problem = format!("{role} is {}, which is not a number", quote(token));
    let signs = [
        (
            "decimal sign",
            231,
            notation.decimal_sign.value,
            &b".,"[..],
            b'.',
        ),
        ("exponent sign", 232, notation.exponent_sign, b"EeDd", b'e'),
    ];
    let as_c_reads = |byte: &u8| {
        signs
            .iter()
            .find(|(.., usual, _)| usual.contains(byte))
            .map_or(*byte, |(.., plain)| *plain)
    };
    let is_number_otherwise =
        number::c_real(&token.iter().map(as_c_reads).collect::<Vec<_>>()).is_some();
    for (name, key, declared, usual, _) in signs.into_iter().filter(|_| is_number_otherwise) {
        if let Some(&found) = token
            .iter()
            .find(|byte| usual.contains(byte) && !byte.eq_ignore_ascii_case(&declared))
        {
            let (found_name, declared_name) = (sign_name(found), sign_name(declared));
            let draft = Draft::unplaced(format!(
                "{problem}: its {name} is {found_name}, and the channel's is {declared_name}"
            ));
            return (
                Some(name),
                draft.help(format!(
                    "write {declared_name} here; if all values are written so, put \
                     `{key},{found}` in each channel"
                )),
            );
        }
    }
    let with_point: Vec<u8> = token
        .iter()
        .map(|&byte| {
            if byte == notation.decimal_sign.value {
                b'.'
            } else {
                byte
            }
        })
        .collect();
    let misprint = match Misprint::of(&with_point) {
        // Their remedies are for formats without a separator, or with integer fields.
        Misprint::CommaSeparator | Misprint::RunTogether | Misprint::RealForInteger => {
            Misprint::Unknown
        }
        misprint => misprint,
    };
    let cause = misprint
        .cause()
        .map_or(String::new(), |cause| format!(": {cause}"));
    (
        misprint.habit(),
        Draft::unplaced(problem + &cause).help(misprint.remedy()),
    )
}

fn bad_date(format: &TimeFormat, role: &str, token: &[u8]) -> Draft {
    let pattern = format
        .stated
        .as_ref()
        .map_or("`#dd.mm.yyyy hh:nn:ss`", |pattern| &pattern.value);
    let cause = match format.read(token) {
        Err(BadDate::Impossible("day", day)) => format!("but that month has no day {day}"),
        Err(BadDate::Impossible(unit, number)) => format!("but there is no {unit} {number}"),
        _ => format!("which does not follow the time format {pattern}"),
    };
    Draft::unplaced(format!("{role} is {}, {cause}", quote(token)))
        .related_all(
            format
                .stated
                .iter()
                .map(|pattern| (pattern.span, "the time format".into())),
        )
        .help("correct the date; if all dates are written so, give their format in key 110")
}

fn sign_name(sign: u8) -> String {
    match sign {
        b' ' => "a blank".into(),
        b'\t' => "a tab".into(),
        _ => quote([sign]),
    }
}
