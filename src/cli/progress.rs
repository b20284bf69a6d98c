//! A line on the terminal that shows that a long run is alive.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::report::display_path;

const FIRST_AFTER: Duration = Duration::from_secs(1);
const THEN_EVERY: Duration = Duration::from_millis(200);

/// Keeps the line within a narrow terminal, where a wrapped one could not be erased.
const LONGEST_NAME: usize = 24;

const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Default)]
pub struct Progress(Mutex<State>);

#[derive(Default)]
struct State {
    total: usize,
    started: usize,
    name: String,
}

impl Progress {
    /// Does `work`, and draws its progress on standard error if that is wanted and it takes long.
    pub fn during<T>(is_wanted: bool, work: impl FnOnce(&Self) -> T) -> T {
        let progress = &Self::default();
        thread::scope(|scope| {
            // Dropping the sender wakes the drawing thread at once, so a short run never waits.
            let (_running, ended) = mpsc::channel();
            if is_wanted {
                let _ =
                    thread::Builder::new().spawn_scoped(scope, move || progress.draw_until(&ended));
            }
            work(progress)
        })
    }

    pub fn expect(&self, files: usize) {
        self.state().total = files;
    }

    pub fn start(&self, path: &Path) {
        let name = display_path(path.file_name().unwrap_or_default().as_ref());
        let mut state = self.state();
        state.started += 1;
        state.name = name.chars().take(LONGEST_NAME).collect();
    }

    fn draw_until(&self, ended: &Receiver<()>) {
        let start = Instant::now();
        let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !goes_on(FIRST_AFTER) {
            return;
        }
        loop {
            let line = format!(
                "{ERASE_LINE}[{} s] {}",
                start.elapsed().as_secs(),
                self.describe()
            );
            let _ = io::stderr().write_all(line.as_bytes());
            if !goes_on(THEN_EVERY) {
                break;
            }
        }
        let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }

    fn describe(&self) -> String {
        match &*self.state() {
            State { started: 0, .. } => "Gathering the input".into(),
            State {
                total,
                started,
                name,
            } => format!("Checking file {started} of {total}: {name}"),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
