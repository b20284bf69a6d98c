//! Finds the few entities among millions whose mark stands out.

/// The positions of the `marks` that `fit`, in order. Runs without any are passed over with
/// vector instructions.
pub fn positions<T>(marks: &[T], fit: impl Fn(&T) -> bool + Copy) -> impl Iterator<Item = usize> {
    const RUN: usize = 128;
    let runs = marks.chunks(RUN).zip((0..).step_by(RUN));
    runs.filter(move |(run, _)| run.iter().fold(false, |any, mark| any | fit(mark)))
        .flat_map(|(run, first)| run.iter().zip(first..))
        .filter_map(move |(mark, position)| fit(mark).then_some(position))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_mark_at_either_end_of_a_run() {
        let (mut marks, places) = ([false; 600], [0, 127, 128, 511, 599]);
        places.iter().for_each(|&place| marks[place] = true);
        assert_eq!(Vec::from_iter(positions(&marks, |&mark| mark)), places);
    }
}
