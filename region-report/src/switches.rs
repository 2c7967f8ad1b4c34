//! How a report's reader can ask for more.

/// What the reader has to type for each thing that a report may advise. What is `None` is not advised, so
/// a report never names an option that the running program lacks.
///
/// ```
/// let mut switches = region_report::Switches::default();
/// switches.full = Some("--explain-all");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switches {
    /// For a report that [folds nothing](crate::Report::full).
    pub full: Option<&'static str>,
    /// For the search for member choices.
    pub search: Option<&'static str>,
    /// For a higher limit on that search.
    pub search_limit: Option<&'static str>,
    /// For the loan rule of Polonius Alpha.
    pub alpha: Option<&'static str>,
    /// A whole sentence on how to report a disagreement with the compiler.
    pub reporting: Option<&'static str>,
}

/// `fact`, and after it how to get what is left out, if there is a way.
pub(crate) fn folded(fact: &str, switches: Switches) -> String {
    match switches.full {
        Some(full) => format!("{fact}, which `{full}` shows"),
        None => fact.to_owned(),
    }
}
