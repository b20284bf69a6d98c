//! Whose data each section holds. Only the header says so, and it may be wrong.

use super::line::Line;
use super::section::Expected;
use super::{Parser, data};
use crate::finding::{Draft, Stopped};
use crate::formats::ucd::{Count, Model, Owner};
use crate::wording::count;

impl<'a> Parser<'a, '_, '_> {
    /// Reads the data sections that `values` announces, and any that follow unannounced.
    pub fn data(
        &mut self,
        model: &mut Model,
        values: [Count; 3],
        is_last: bool,
    ) -> Result<(), Stopped> {
        let is_announced = |owner: &Owner| values[*owner as usize].value > 0;
        let mut open = &Owner::ALL[..if self.is_in_step { 2 } else { 3 }];
        // LaGriT may write this for node data that it leaves out.
        if let Some(zero) = self
            .peek()
            .filter(|line| line.content() == b"0" && !is_announced(&Owner::Node))
        {
            self.at = zero.after();
        }
        while let Some(&earliest) = open.first() {
            let announced = open.iter().copied().find(is_announced);
            let line = self
                .peek()
                .filter(|line| !(self.is_in_step && line.is_step()));
            let Some(line) = line.filter(|line| announced.is_some() || line.starts_data()) else {
                break;
            };
            let (owner, section) = self.data_section(
                line,
                announced.unwrap_or(earliest),
                open,
                model,
                values,
                is_last,
            );
            for &skipped in open
                .iter()
                .filter(|&&other| other < owner && is_announced(&other))
            {
                self.report_absent(skipped, values[skipped as usize], model);
            }
            self.hashed_labels.extend(section.hashed_labels);
            let owner_ids = model.records(owner).map(|records| records.ids.as_slice());
            self.leave(
                &section.rows,
                section.end,
                &format!("{} data row", owner.noun()),
                owner_ids,
            )?;
            if let Some(draft) = section.disagreement {
                model.report_miscount(&mut self.context.sink, || draft);
            }
            model.data.push((owner, section.rows));
            open = &open[open.partition_point(|&other| other <= owner)..];
        }
        for owner in open.iter().copied().filter(|owner| {
            is_announced(owner) && expected_rows(model, *owner, values[*owner as usize]).value > 0
        }) {
            if self.peek().is_none() && !model.has_odd_header {
                let message = format!(
                    "the file ends before the {} data that it announces",
                    owner.noun()
                );
                return Err(self.truncated(message, Some(values[owner as usize])));
            }
            self.report_absent(owner, values[owner as usize], model);
        }
        Ok(())
    }

    /// Reads a section as the data of `likely`, unless its rows show another of the `open` owners.
    fn data_section(
        &mut self,
        line: Line<'a>,
        likely: Owner,
        open: &[Owner],
        model: &Model,
        values: [Count; 3],
        is_last: bool,
    ) -> (Owner, data::DataSection) {
        let read_as = |owner: Owner| {
            let has_more_data = values[owner as usize + 1..]
                .iter()
                .any(|values| values.value > 0);
            let expected = Expected {
                count: expected_rows(model, owner, values[owner as usize]),
                is_in_step: self.is_in_step,
                is_last: is_last && !has_more_data,
                has_more_data,
            };
            let mut sink = self.context.sink.fork();
            let ids = model.records(owner).map_or(&[][..], |records| &records.ids);
            let section = data::read(
                line,
                (owner, ids),
                values[owner as usize],
                expected,
                &mut sink,
            );
            (owner, section, sink)
        };
        let first_try = read_as(likely);
        let (rows, length) = (first_try.1.rows.ids.len(), first_try.1.values);
        let has_its_rows =
            |owner: Owner| rows == model.records(owner).map_or(1, |records| records.ids.len());
        let fits_better = |&other: &Owner| {
            let announced = |owner: Owner| values[owner as usize].value;
            let is_followed =
                || Line::first(self.text, first_try.1.end).is_some_and(Line::starts_data);
            let has_its_length =
                announced(likely) != length && [0, length].contains(&announced(other));
            !has_its_rows(likely)
                && has_its_rows(other)
                && (has_its_length || other < likely && is_followed())
        };
        let (owner, section, sink) = open
            .iter()
            .copied()
            .find(fits_better)
            .map(read_as)
            .unwrap_or(first_try);
        self.context.sink.absorb(sink);
        (owner, section)
    }

    fn report_absent(&mut self, owner: Owner, values: Count, model: &Model) {
        model.report_miscount(&mut self.context.sink, || {
            Draft::new(
                values.span,
                format!(
                    "the header announces {} data of {}, but there are none",
                    owner.noun(),
                    count(values.value, "value")
                ),
            )
            .help("put the section back, or write 0 if it is not meant to be there")
        });
    }
}

/// How many rows an owner's data must have: where its count is in doubt, the smaller number.
fn expected_rows(model: &Model, owner: Owner, values: Count) -> Count {
    match model.records(owner) {
        Some(records) => Count {
            value: records
                .announced
                .value
                .min(records.ids.len() + records.unreadable),
            ..records.announced
        },
        None => Count { value: 1, ..values },
    }
}
