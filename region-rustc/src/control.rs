//! Following work that takes a while, and stopping it, from another thread.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// A handle on the work that is done with some [`Options`](crate::Options). Its clones are the same handle.
#[derive(Clone, Default)]
pub struct Control {
    is_cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
}

impl Control {
    /// A handle whose `listener` is told what is being waited for, in a few words.
    pub fn with_listener(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Control { is_cancelled: Arc::default(), listener: Some(Arc::new(listener)) }
    }

    /// Kills the compilers that run for this work, which then ends with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn tell(&self, news: &str) {
        if let Some(listener) = &self.listener {
            listener(news);
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Control").field("is_cancelled", &self.is_cancelled()).finish_non_exhaustive()
    }
}
