//! Shapes of input that have each been too much for rustc once, at any size.
//!
//! Regions are numbered as they are declared, after `'static`.

use region_ir::{BodyKind, LoanFacts, Point, PointRun, Problem, ProblemBuilder, Region};

pub struct Shape {
    pub name: &'static str,
    pub build: fn(usize) -> Problem,
    /// The larger of the benchmark's two sizes.
    pub size: usize,
}

pub const ALL: [Shape; 10] = [
    Shape { name: "chain", build: chain, size: 10_000_000 },
    Shape { name: "cycle", build: cycle, size: 10_000_000 },
    Shape { name: "known-chain", build: known_chain, size: 6_400 },
    Shape { name: "known-pairs", build: known_pairs, size: 50_000 },
    Shape { name: "short-lives", build: short_lives, size: 100_000 },
    Shape { name: "members", build: members, size: 100_000 },
    Shape { name: "errors", build: errors, size: 50_000 },
    Shape { name: "requirements", build: requirements, size: 50_000 },
    Shape { name: "few-values", build: few_values, size: 1_000_000 },
    Shape { name: "isolated-points", build: isolated_points, size: 20_000 },
];

fn function(points: usize) -> ProblemBuilder {
    let mut body = ProblemBuilder::new("shape", BodyKind::Function);
    body.statements(0, 0..=points as u32 - 1);
    body
}

/// `size` variables, each of which outlives the next. Returns the first and the last.
fn link(body: &mut ProblemBuilder, size: usize) -> (Region, Region) {
    let first = body.variable();
    let mut last = first;
    for _ in 1..size {
        let shorter = body.variable();
        body.outlives(last, shorter);
        last = shorter;
    }
    (first, last)
}

fn universals(body: &mut ProblemBuilder, size: usize) -> Vec<Region> {
    (0..size).map(|index| body.universal(&format!("'u{index}"))).collect()
}

/// The last of a chain is live at point 1.
pub fn chain(size: usize) -> Problem {
    let mut body = function(3);
    let (_, last) = link(&mut body, size);
    body.live(last, Point::new(1));
    body.build().unwrap()
}

/// The first of a ring is live at point 1.
pub fn cycle(size: usize) -> Problem {
    let mut body = function(3);
    let (first, last) = link(&mut body, size);
    body.outlives(last, first);
    body.live(first, Point::new(1));
    body.build().unwrap()
}

/// Each universal region is known to outlive the next, and has to.
pub fn known_chain(size: usize) -> Problem {
    let mut body = function(3);
    for pair in universals(&mut body, size).windows(2) {
        body.known(pair[0], pair[1]);
        body.outlives(pair[0], pair[1]);
    }
    body.build().unwrap()
}

/// `size` pairs, each stated ten times. Every universal region is known to outlive the one two
/// further on, and the first has to outlive the second.
pub fn known_pairs(size: usize) -> Problem {
    let mut body = function(3);
    let regions = universals(&mut body, size / 10 + 2);
    for index in (0..size).map(|count| count % (size / 10)) {
        body.known(regions[index], regions[index + 2]);
    }
    body.outlives(regions[0], regions[1]);
    body.build().unwrap()
}

/// Region `n + 1` is live at the points `n` to `n + 2`, and outlives the next unless `n % 4 == 3`.
pub fn short_lives(size: usize) -> Problem {
    let mut body = function(size + 2);
    for index in 0..size {
        let region = body.variable();
        body.live(region, PointRun::new(Point::new(index), Point::new(index + 2)));
        if index % 4 > 0 {
            body.outlives(region - 1, region);
        }
    }
    body.build().unwrap()
}

/// Every region of a chain below `'u0` is a member of `['u1, 'u0, 'static]`.
pub fn members(size: usize) -> Problem {
    let mut body = function(3);
    let bounds = universals(&mut body, 2);
    let (first, _) = link(&mut body, size);
    body.outlives(bounds[0], first);
    for index in 0..size {
        body.member(first + index, [bounds[1], bounds[0], Region::STATIC]);
    }
    body.build().unwrap()
}

/// Each of `size` universal regions has to outlive one more, through one chain of `size` links.
fn funnel(kind: BodyKind, size: usize, declare: fn(&mut ProblemBuilder, &str) -> Region) -> Problem {
    let mut body = ProblemBuilder::new("shape", kind);
    let regions: Vec<Region> = (0..=size).map(|index| declare(&mut body, &format!("'u{index}"))).collect();
    let (first, last) = link(&mut body, size);
    body.outlives(last, regions[0]);
    for &region in &regions[1..] {
        body.outlives(region, first);
    }
    body.build().unwrap()
}

pub fn errors(size: usize) -> Problem {
    funnel(BodyKind::Function, size, ProblemBuilder::universal)
}

pub fn requirements(size: usize) -> Problem {
    funnel(BodyKind::Closure, size, ProblemBuilder::external)
}

/// Three constraints for each region, to regions far apart. Only the last eight are live.
pub fn few_values(size: usize) -> Problem {
    let mut body = function(1000);
    let (first, last) = link(&mut body, size);
    for index in 0..size {
        for stride in [7_919, 104_729] {
            body.outlives(first + index, first + index + index * stride % (size - index));
        }
    }
    for index in 0..8 {
        body.live(last - index, Point::new(100 * index));
    }
    body.build().unwrap()
}

/// Region `n + 1` of a chain adds the point `2 * n`, so the values together are quadratic.
pub fn isolated_points(size: usize) -> Problem {
    let mut body = function(2 * size);
    let (first, _) = link(&mut body, size);
    for index in 0..size {
        body.live(first + index, Point::new(2 * index));
    }
    body.build().unwrap()
}

/// A row of `if`s without `else`. Loan `n` is issued at point `n`, lasts to the end, and is invalidated there.
pub fn long_loans(loan_count: usize, point_count: usize) -> Problem {
    let mut body = function(point_count);
    for index in 0..point_count - 1 {
        body.edge(Point::new(index), Point::new(index + 1));
        if index % 4 == 0 && index + 3 < point_count {
            body.edge(Point::new(index), Point::new(index + 3));
        }
    }
    let last = Point::new(point_count - 1);
    let holder = body.variable();
    body.live(holder, PointRun::new(Point::new(0), last));
    for index in 0..loan_count {
        let mut loan = LoanFacts::labelled("&x", body.variable(), Point::new(index));
        loan.invalidated.insert(last);
        body.outlives(loan.region, holder);
        body.loan(loan);
    }
    body.build().unwrap()
}

/// Borrow-checks `size` times `let x; let r = &x.0; x.1 = …; use(r)`, and gives the number of errors. Only the last
/// writes the field that is borrowed.
pub fn check_places(size: usize) -> usize {
    use region_places::{Access, Borrow, Places};
    let mut body = ProblemBuilder::new("places", BodyKind::Function);
    let points: Vec<_> = (0..4 * size).map(|_| body.labelled_point("")).collect();
    for pair in points.windows(2) {
        body.edge(pair[0], pair[1]);
    }
    let mut places = Places::new(&mut body);
    for (index, at) in points.chunks(4).enumerate() {
        let region = places.body().variable();
        let (owner, holder) = (places.variable("x", []), places.variable("r", [region]));
        let [lent, written] = [0, u32::from(index + 1 < size)].map(|field| places.field(owner, field));
        places.access(at[0], owner, Access::Write);
        places.borrow(at[1], lent, Borrow::Shared, region);
        places.access(at[1], holder, Access::Write);
        places.access(at[2], written, Access::Write);
        places.access(at[3], holder, Access::Read);
    }
    places.finish().unwrap();
    region_infer::solve(&body.build().unwrap()).errors().len()
}
