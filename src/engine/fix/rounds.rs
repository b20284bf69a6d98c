//! Mending content in memory, where each edit must prove itself in a new check.

use std::collections::HashMap;
use std::io;

use super::edit::{self, Edit};
use crate::finding::Rule;

/// Bounds the time that a file can take, far above what real faults need.
const MOST_CHECKS: usize = 1000;

/// What a check says of some content.
pub struct Verdict {
    pub cases: Cases,
    pub edits: Vec<Edit>,
}

/// The number of cases of each rule.
pub type Cases = HashMap<Rule, u64>;

/// Applies edits in rounds until none is left that helps. Returns the content and their rules.
pub fn mend(
    stored: &[u8],
    judge: impl Fn(Vec<u8>) -> io::Result<Verdict>,
) -> io::Result<(Vec<u8>, Vec<Rule>)> {
    let mut content = stored.to_vec();
    let mut verdict = judge(content.clone())?;
    let (mut mended, mut checks) = (Vec::new(), 0);
    loop {
        let offered = std::mem::take(&mut verdict.edits);
        let mut kept: Vec<&Edit> = Vec::new();
        // A batch that fails is halved until the harmful edits stand alone.
        let mut batches = vec![&offered[..]];
        while let Some(batch) = batches
            .pop()
            .filter(|batch| !batch.is_empty() && checks < MOST_CHECKS)
        {
            checks += 1;
            let next = judge(edit::apply(&content, kept.iter().copied().chain(batch)))?;
            if helps(batch, &verdict.cases, &next.cases) {
                kept.extend(batch);
                verdict = next;
            } else if batch.len() > 1 {
                let (first, second) = batch.split_at(batch.len() / 2);
                batches.extend([second, first]);
            }
        }
        if kept.is_empty() {
            return Ok((content, mended));
        }
        mended.extend(kept.iter().map(|edit| edit.rule));
        content = edit::apply(&content, kept);
    }
}

/// Whether each edit has taken away a case of its rule, and no other has come.
pub fn helps<'a>(edits: impl IntoIterator<Item = &'a Edit>, before: &Cases, after: &Cases) -> bool {
    let mut allowed = before.clone();
    for edit in edits {
        allowed
            .entry(edit.rule)
            .and_modify(|cases| *cases = cases.saturating_sub(1));
    }
    after
        .iter()
        .all(|(rule, cases)| cases <= allowed.get(rule).unwrap_or(&0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::syntax::{COUNT_MISMATCH, UNKNOWN_KEYWORD};

    /// Each small letter is a finding with a fix, and `!` one of another rule.
    fn judge(content: Vec<u8>) -> io::Result<Verdict> {
        let mut verdict = Verdict {
            cases: HashMap::new(),
            edits: Vec::new(),
        };
        for (at, byte) in content.iter().enumerate() {
            let (rule, replacement) = match byte {
                b'a' => (UNKNOWN_KEYWORD, Some("AA")),
                b'b' => (UNKNOWN_KEYWORD, Some("!")),
                b'c' => (UNKNOWN_KEYWORD, Some("d")),
                b'd' => (UNKNOWN_KEYWORD, Some("c")),
                b'e' => (
                    UNKNOWN_KEYWORD,
                    Some("E").filter(|_| !content.contains(&b'a')),
                ),
                b'!' => (COUNT_MISMATCH, None),
                _ => continue,
            };
            *verdict.cases.entry(rule).or_default() += 1;
            let edit = |text: &str| Edit {
                rule,
                range: at..at + 1,
                replacement: text.into(),
            };
            verdict.edits.extend(replacement.map(edit));
        }
        Ok(verdict)
    }

    #[test]
    fn an_edit_that_adds_or_only_moves_a_finding_is_dropped_alone() {
        assert_eq!(
            mend(b"a b a c a", judge).unwrap(),
            (b"AA b AA c AA".to_vec(), vec![UNKNOWN_KEYWORD; 3])
        );
    }

    #[test]
    fn an_edit_that_another_makes_possible_follows_in_the_next_round() {
        assert_eq!(
            mend(b"e a", judge).unwrap(),
            (b"E AA".to_vec(), vec![UNKNOWN_KEYWORD; 2])
        );
    }
}
