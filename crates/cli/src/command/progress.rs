//! Progress on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use montes_query::Budget;
use std::io::IsTerminal;
use std::time::Duration;

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

type Observer = Box<dyn Fn(&str) + Send + Sync>;

/// A bar or a spinner on standard error, if that is a terminal.
pub struct Progress(Option<(ProgressBar, Observer)>);

impl Progress {
    /// A bar from `done` to `total`, or a spinner if the total is not known.
    pub fn new(total: Option<(u64, u64)>) -> Self {
        Self(std::io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::with_draw_target(
                total.map(|(_, total)| total),
                ProgressDrawTarget::hidden(),
            );
            let template = if total.is_some() {
                "{bar:30} {human_pos}/{human_len}, {eta} left {wide_msg}"
            } else {
                "{spinner} {elapsed} {wide_msg}"
            };
            bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
            bar.set_position(total.map_or(0, |(done, _)| done));
            bar.reset_eta();
            let (later, told) = (bar.downgrade(), bar.clone());
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(120));
                }
            });
            (
                bar,
                Box::new(move |stage: &str| told.set_message(stage.to_owned())) as Observer,
            )
        }))
    }

    /// A budget that starts now, and reports its stages here.
    #[inline]
    pub fn budget(&self, limit: Duration) -> Budget<'_> {
        let budget = Budget::unlimited().with_time_limit(limit);
        self.0
            .as_ref()
            .map_or(budget, |(_, observer)| budget.observed_by(observer))
    }

    /// Counts finished items, and runs `write` with the bar out of the way if it is `on_screen`.
    pub fn advance<T>(&self, items: u64, on_screen: bool, write: impl FnOnce() -> T) -> T {
        let Some((bar, _)) = &self.0 else {
            return write();
        };
        bar.inc(items);
        bar.set_message(if bar.length().is_some() {
            String::new()
        } else {
            format!("{} rows done", bar.position())
        });
        if on_screen {
            bar.suspend(write)
        } else {
            write()
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((bar, _)) = &self.0 {
            bar.finish_and_clear();
        }
    }
}
