//! The reverse SCC graph: for each SCC, those that must outlive it.

use region_ir::{Region, Scc};

use crate::rows::Rows;
use crate::{Fold, Folded, Sccs};

/// The DAG of [`Sccs`] with its edges turned round.
#[derive(Clone, Copy, Debug)]
pub struct ReverseSccs<'a> {
    pub(crate) sccs: &'a Sccs,
    /// Without the edges of `'static`'s SCC.
    pub(crate) predecessors: &'a Rows<Scc>,
}

impl<'a> ReverseSccs<'a> {
    /// The other SCCs that have an edge to `scc`, in order. The last is that of `'static`.
    pub fn predecessors(self, scc: Scc) -> impl Iterator<Item = Scc> + Clone + 'a {
        let top = self.sccs.scc(Region::STATIC);
        self.predecessors.row(scc).chain((scc != top).then_some(top))
    }

    /// Folds a value over each SCC and all that reach it, in one linear pass.
    pub fn fold<F: Fold>(self, fold: &mut F) -> Folded<F::Value> {
        let mut folded = Folded::default();
        // Filled from the last SCC to the first, and turned round at the end.
        let (values, last) = (&mut folded.values, self.sccs.count() - 1);
        for scc in self.sccs.all().rev() {
            let mut regions = self.sccs.regions(scc);
            let first = regions.next().expect("an SCC has a region");
            let mut value = fold.start(first);
            for region in regions {
                let own = fold.start(region);
                value = fold.merge(value, own);
            }
            for before in self.predecessors(scc) {
                value = fold.merge(value, values[last - before.index()]);
            }
            values.push(fold.finish(first, value));
        }
        values.reverse();
        folded
    }
}
