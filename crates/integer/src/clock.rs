//! The clock. In a browser the standard library has none, and the page supplies it.

#[cfg(target_family = "wasm")]
pub use browser::Instant;
#[cfg(not(target_family = "wasm"))]
pub use std::time::Instant;

#[cfg(target_family = "wasm")]
mod browser {
    use std::time::Duration;

    #[allow(unsafe_code)]
    #[link(wasm_import_module = "montes")]
    unsafe extern "C" {
        /// The time since some fixed moment. It never decreases.
        safe fn milliseconds() -> f64;
    }

    /// The part of `std::time::Instant` that is in use.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Instant(Duration);

    impl Instant {
        pub fn now() -> Self {
            Self(Duration::from_micros((milliseconds() * 1000.0) as u64))
        }

        pub fn elapsed(&self) -> Duration {
            Self::now().saturating_duration_since(*self)
        }

        pub fn checked_add(&self, time: Duration) -> Option<Self> {
            self.0.checked_add(time).map(Self)
        }

        pub fn saturating_duration_since(&self, earlier: Self) -> Duration {
            self.0.saturating_sub(earlier.0)
        }
    }
}
