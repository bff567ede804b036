//! Progress on a page. The methods are those of the terminal's `Progress`.

use super::tell;
use montes_query::Budget;
use serde_json::json;
use std::time::Duration;

pub struct Progress;

fn report(stage: &str) {
    tell(json!({ "stage": stage }));
}

impl Progress {
    pub fn new(total: Option<(u64, u64)>) -> Self {
        if let Some((done, total)) = total {
            tell(json!({ "total": total - done }));
        }
        Self
    }

    pub fn budget(&self, limit: Duration) -> Budget<'_> {
        Budget::unlimited()
            .with_time_limit(limit)
            .observed_by(&report)
    }

    pub fn advance<T>(&self, items: u64, _on_screen: bool, write: impl FnOnce() -> T) -> T {
        let written = write();
        tell(json!({ "advance": items }));
        written
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        report("");
    }
}
