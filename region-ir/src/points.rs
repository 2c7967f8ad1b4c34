//! The points of a body and their names. A block's statements take one row, however many they are.

use std::fmt;
use std::ops::RangeInclusive;

use crate::texts::Texts;
use crate::{Point, PointRun};

/// The points that a body declares.
#[derive(Clone, Debug, Default)]
pub struct Points {
    segments: Vec<Segment>,
    /// The indices of the segments that hold statements; ascending by block and statement.
    located: Vec<u32>,
    /// The names of the other segments.
    names: Texts,
    count: u32,
}

#[derive(Clone, Copy, Debug)]
struct Segment {
    run: PointRun,
    /// The block, and the statement that the run starts at.
    location: Option<(u32, u32)>,
}

/// A point, or neighbouring statements of one block. Displays as rustc prints it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointName<'a> {
    /// A point with a name of its own, such as `L`.
    Named(&'a str),
    /// `bb0[2]` or `bb0[2..=4]`.
    Statements {
        /// The block's number.
        block: u32,
        /// The first statement.
        first: u32,
        /// The last statement.
        last: u32,
    },
}

impl<'a> PointName<'a> {
    /// The inverse of `Display`: whatever does not spell statements is a name.
    pub fn parse(text: &'a str) -> Self {
        let statements = || {
            let (block, rest) = leading_number(text.strip_prefix("bb")?)?;
            let (first, rest) = leading_number(rest.strip_prefix('[')?)?;
            let (last, rest) = match rest.strip_prefix("..=") {
                Some(rest) => leading_number(rest)?,
                None => (first, rest),
            };
            (rest == "]" && first <= last).then_some(PointName::Statements { block, first, last })
        };
        statements().unwrap_or(PointName::Named(text))
    }
}

/// The decimal number that `text` starts with, and the rest.
#[inline]
pub(crate) fn leading_number(text: &str) -> Option<(u32, &str)> {
    let (mut number, mut length) = (0u32, 0);
    for digit in text.bytes().take_while(u8::is_ascii_digit) {
        number = number.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
        length += 1;
    }
    (length > 0).then(|| (number, &text[length..]))
}

impl fmt::Display for PointName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            PointName::Named(name) => f.write_str(name),
            PointName::Statements { block, first, last } if first == last => {
                write!(f, "bb{block}[{first}]")
            }
            PointName::Statements { block, first, last } => {
                write!(f, "bb{block}[{first}..={last}]")
            }
        }
    }
}

impl Points {
    /// How many points there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// Every point.
    #[inline]
    pub fn all(&self) -> PointRun {
        PointRun::from_indices(0..self.count)
    }

    /// The name of `point`.
    ///
    /// # Panics
    /// If `point` belongs to another body.
    pub fn name(&self, point: Point) -> PointName<'_> {
        self.spell(point.into()).next().expect("a point of this body")
    }

    /// The names that make up `run`: one for each named point and each block that it crosses.
    pub fn spell(&self, run: PointRun) -> impl Iterator<Item = PointName<'_>> {
        let wanted = run.indices();
        let from = self.segments.partition_point(|it| it.run.indices().end <= wanted.start);
        (from..self.segments.len()).map_while(move |index| {
            let Segment { run, location } = self.segments[index];
            let held = run.indices();
            let (start, end) = (held.start.max(wanted.start), held.end.min(wanted.end));
            (start < end).then(|| match location {
                None => PointName::Named(self.names.get(index).unwrap_or_default()),
                Some((block, base)) => PointName::Statements {
                    block,
                    first: base + (start - held.start),
                    last: base + (end - 1 - held.start),
                },
            })
        })
    }

    /// The points that `name` stands for, if the body has them all. A named point is found by a scan.
    pub fn find(&self, name: PointName<'_>) -> Option<PointRun> {
        match name {
            PointName::Named(name) => self.names.iter().find(|it| it.1 == name).map(|it| self.segments[it.0].run),
            PointName::Statements { block, first, last } => {
                let segment = |index: &u32| self.segments[*index as usize];
                // In a dump, block `n` is segment `n`.
                let Segment { run, location } = match self.segments.get(block as usize) {
                    Some(it) if it.location == Some((block, 0)) && it.run.indices().len() > last as usize => *it,
                    _ => {
                        let reached = |it: &u32| segment(it).location <= Some((block, first));
                        segment(self.located[..self.located.partition_point(reached)].last()?)
                    }
                };
                let (_, base) = location.filter(|it| it.0 == block && first <= last)?;
                let held = run.indices();
                (((last - base) as usize) < held.len())
                    .then(|| PointRun::from_indices(held.start + (first - base)..held.start + (last - base) + 1))
            }
        }
    }

    pub(crate) fn push_named(&mut self, name: &str) -> Point {
        self.names.set(self.segments.len(), name);
        let run = self.allot(1);
        self.segments.push(Segment { run, location: None });
        run.first()
    }

    /// Returns `None` if the statements do not come after all earlier ones.
    pub(crate) fn push_statements(&mut self, block: u32, statements: RangeInclusive<u32>) -> Option<PointRun> {
        let (first, last) = statements.into_inner();
        let count = last.checked_sub(first)?.saturating_add(1);
        if let Some(&index) = self.located.last() {
            let Segment { run: before, location } = self.segments[index as usize];
            let (its_block, base) = location?;
            let next = (its_block, u64::from(base) + before.indices().len() as u64);
            if (block, u64::from(first)) < next {
                return None;
            }
            if (block, u64::from(first)) == next && index as usize + 1 == self.segments.len() {
                let run = self.allot(count);
                self.segments[index as usize].run.absorb(run);
                return Some(run);
            }
        }
        let run = self.allot(count);
        self.located.push(self.segments.len() as u32);
        self.segments.push(Segment { run, location: Some((block, first)) });
        Some(run)
    }

    /// Saturates, and leaves it to validation to refuse the count.
    fn allot(&mut self, count: u32) -> PointRun {
        let start = self.count;
        self.count = start.saturating_add(count);
        PointRun::from_indices(start..self.count)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|it| it.1)
    }
}
