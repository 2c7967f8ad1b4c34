// The mistake is the elided result of `fallback`. It is called in a closure.
pub struct Table<'t> {
    rows: Vec<&'t str>,
}

impl<'t> Table<'t> {
    fn fallback(&self) -> Option<&str> {
        self.rows.first().copied()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> Option<&'t str> {
        self.rows.get(index).copied().or_else(|| self.fallback())
    }
}
//@ shows: fn fallback
