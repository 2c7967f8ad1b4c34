//! What a report asks of the compiler or tool that made the problem.

use std::sync::Arc;

use region_infer::{RegionError, Step};
use region_ir::{Loan, MemberId, MovePath, OutlivesId, Point, Region, TypeTestId, Variable};
use region_places::Borrows;

use crate::diagnostic::Remark;
use crate::source::{Place, SourceFile};

/// A part of a problem, whose place or name a front end may know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// The whole body.
    Body,
    /// A region; its place is where it is declared.
    Region(Region),
    /// The statement that a region is live.
    Live(Region),
    /// A point; its name is the code that runs there.
    Point(Point),
    /// An outlives constraint.
    Outlives(OutlivesId),
    /// A member constraint.
    Member(MemberId),
    /// A type test.
    TypeTest(TypeTestId),
    /// A variable of the program.
    Variable(Variable),
    /// A loan; its name is that of what it borrows.
    Loan(Loan),
    /// The statement that a loan is invalidated.
    Invalidation(Loan),
    /// The statement that a move path is moved; its name is that of the path.
    Move(MovePath),
    /// The statement that a move path is accessed.
    Access(MovePath),
}

/// A part of an explanation that a front end may put in its own words.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Topic<'a> {
    /// Neighbouring steps of a chain, each caused by an outlives constraint. Leave out what tells nothing.
    Steps(&'a [Step]),
    /// Where a chain starts at a universal region or a placeholder. The step is the chain's first.
    Start(Region, Option<&'a Step>),
    /// Where a chain ends at a universal region or a placeholder. The step is the chain's last.
    End(Region, Option<&'a Step>),
    /// All the steps by which a placeholder comes to hold something besides itself.
    NotGeneral(&'a [Step]),
    /// The taking of a borrow.
    Borrow(Loan),
    /// The later use of a variable that keeps a region alive.
    Use(Variable, Point),
    /// The later drop of a variable that keeps a region alive.
    Drop(Variable, Point),
    /// How to mend an error. Each remark's text becomes a help.
    Advice(RegionError),
}

/// A variable that the programmer wrote.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceVariable {
    /// Its name, which other variables may have too.
    pub name: String,
    /// Its type, as the programmer would write it.
    pub ty: String,
    /// Where it is declared.
    pub place: Option<Place>,
    /// The regions in its type.
    pub regions: Vec<Region>,
    /// The loans that borrow it, or a part of it.
    pub loans: Vec<Loan>,
}

/// Says where the parts of one body's problem are written, and what they are called.
///
/// Only [`file`](Self::file) and [`place`](Self::place) are needed. The crate's front page has an example.
pub trait FrontEnd {
    /// The file that places call `name`.
    fn file(&self, name: &str) -> Option<Arc<SourceFile>>;

    /// Where `item` is written. A constraint of any kind without a place is shown at the span or the point of its origin.
    fn place(&self, item: Item) -> Option<Place>;

    /// What to call `item` in a sentence, such as ``the lifetime of `x` ``. The problem's own name is the default.
    fn name(&self, _item: Item) -> Option<String> {
        None
    }

    /// What `region-places` has made of the body. A loan error then says which access has met which borrow.
    fn borrows(&self) -> Option<&Borrows> {
        None
    }

    /// The input that the body came from, for the JSON's `source`.
    fn source(&self) -> String {
        self.place(Item::Body).map(|place| place.file).unwrap_or_default()
    }

    /// The remarks for `topic`, in place of the general ones.
    fn tell(&self, _topic: Topic<'_>) -> Option<Vec<Remark>> {
        None
    }

    /// The variables that people can ask about. The problem's own are the default.
    fn variables(&self) -> Option<Vec<SourceVariable>> {
        None
    }

    /// Where the variable is declared that `name` means at `word`, which is not its declaration.
    fn variable_at(&self, _name: &str, _word: &Place) -> Option<Place> {
        None
    }

    /// The place by whose first line `point` is shown as alive; none for a point that is mere glue.
    fn line(&self, point: Point) -> Option<Place> {
        self.place(Item::Point(point))
    }

    /// Whether the input is constraints rather than a program, so that its reader knows regions and points by name.
    fn is_constraints(&self) -> bool {
        false
    }

    /// Whether a macro or the compiler made the body. The page opens on another one if it can.
    fn is_generated(&self) -> bool {
        false
    }
}

/// The front end of a problem that has no source text. Its string is the name of the input.
#[derive(Clone, Debug, Default)]
pub struct Unplaced(pub String);

impl FrontEnd for Unplaced {
    fn file(&self, _: &str) -> Option<Arc<SourceFile>> {
        None
    }

    fn place(&self, _: Item) -> Option<Place> {
        None
    }

    fn source(&self) -> String {
        self.0.clone()
    }

    fn is_constraints(&self) -> bool {
        true
    }
}
