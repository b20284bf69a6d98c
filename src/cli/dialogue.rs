//! `--interactive`: the user decides on each severe or non-critical finding.

use std::io::{self, BufRead, Write};

use crate::engine::{FileOutcome, RuleCount};
use crate::finding::{Class, Rule};
use crate::report::{display_path, left_out, write_finding};

/// The user has ended the run.
pub struct Aborted;

pub struct Dialogue {
    color: bool,
    accepted_rules: Vec<Rule>,
    /// The number of findings that were accepted.
    pub accepted: u64,
}

impl Dialogue {
    pub fn new(color: bool) -> Self {
        Self {
            color,
            accepted_rules: Vec::new(),
            accepted: 0,
        }
    }

    /// Takes the findings that the user accepts out of an outcome.
    pub fn review(&mut self, outcome: &mut FileOutcome) -> Result<(), Aborted> {
        let mut ending = Ok(());
        outcome.findings.retain(|finding| {
            if ending.is_err() || !is_negotiable(finding.rule, finding.class) {
                return true;
            }
            let color = self.color;
            let answer = self.accepts(finding.rule, |out| write_finding(finding, color, out));
            let is_accepted = matches!(answer, Ok(true));
            ending = answer.map(drop);
            let tally = (outcome.counts.iter_mut()).find(|tally| tally.rule == finding.rule);
            if let Some(tally) = tally.filter(|_| is_accepted) {
                self.strike(tally, 1);
                outcome.standing.accept(finding);
            }
            !is_accepted
        });
        ending?;
        let path = display_path(&outcome.path);
        for tally in &mut outcome.counts {
            let show = |out: &mut dyn Write| writeln!(out, "{path}: {}\n", left_out(tally));
            if tally.omitted > 0
                && is_negotiable(tally.rule, tally.class)
                && self.accepts(tally.rule, show)?
            {
                let omitted = std::mem::take(&mut tally.omitted);
                self.strike(tally, omitted);
            }
        }
        Ok(())
    }

    fn strike(&mut self, tally: &mut RuleCount, findings: u64) {
        tally.total -= findings;
        self.accepted += findings;
    }

    /// A terminal that has gone away accepts nothing.
    fn accepts(
        &mut self,
        rule: Rule,
        show: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<bool, Aborted> {
        if self.accepted_rules.contains(&rule) {
            return Ok(true);
        }
        let answer = show(&mut io::stderr()).and_then(|()| self.ask(rule));
        answer.ok().flatten().ok_or(Aborted)
    }

    /// `None` ends the run.
    fn ask(&mut self, rule: Rule) -> io::Result<Option<bool>> {
        loop {
            write!(
                io::stderr(),
                "Accept and go on? [y] yes, [a] all of {rule}, [s] skip, [q] abort: "
            )?;
            let mut answer = Vec::new();
            let length = io::stdin().lock().read_until(b'\n', &mut answer)?;
            writeln!(io::stderr())?;
            match answer.trim_ascii().to_ascii_lowercase().as_slice() {
                _ if length == 0 => return Ok(None),
                b"y" | b"yes" => return Ok(Some(true)),
                b"a" | b"all" => {
                    self.accepted_rules.push(rule);
                    return Ok(Some(true));
                }
                b"s" | b"skip" => return Ok(Some(false)),
                b"q" | b"quit" | b"abort" | b"n" | b"no" => return Ok(None),
                _ => {}
            }
        }
    }
}

/// Nothing can go on after a critical fault, whatever class it was given, and a warning needs no consent.
fn is_negotiable(rule: Rule, class: Class) -> bool {
    rule.class() != Class::Critical && matches!(class, Class::Severe | Class::NonCritical)
}
