//! A list for each SCC, all in one array.

use region_ir::Scc;

#[derive(Clone, Debug)]
pub(crate) struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Rows<T> {
    /// Groups the pairs by a counting sort, which keeps their order within a row.
    pub(crate) fn group(rows: usize, pairs: impl Iterator<Item = (Scc, T)> + Clone) -> Self {
        let mut starts = vec![0u32; rows + 2];
        let mut items: Vec<T> = pairs.clone().map(|it| it.1).collect();
        pairs.clone().for_each(|(row, _)| starts[row.index() + 2] += 1);
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        for (row, item) in pairs {
            let next = &mut starts[row.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Rows { starts, items }
    }

    pub(crate) fn row(&self, scc: Scc) -> std::iter::Copied<std::slice::Iter<'_, T>> {
        let (start, end) = (self.starts[scc.index()], self.starts[scc.index() + 1]);
        self.items[start as usize..end as usize].iter().copied()
    }
}
