//! A `Problem` that exists is valid: the builder refuses the rest, and never panics.

use region_ir::{
    BodyKind, Bound, BuildError, LoanFacts, MemberId, Point, PointRun, ProblemBuilder, Region, Universe, limits,
};

fn refusal(fill: impl FnOnce(&mut ProblemBuilder)) -> BuildError {
    let mut body = ProblemBuilder::new("f", BodyKind::Function);
    fill(&mut body);
    body.build().unwrap_err()
}

#[test]
fn foreign_indices_are_refused() {
    let (own, region, point) = (Region::STATIC, Region::new(7), Point::new(7));
    let uses: [&dyn Fn(&mut ProblemBuilder); 6] = [
        &|it| _ = it.outlives(own, region),
        &|it| it.known(region, own),
        &|it| it.name(region, "'a"),
        &|it| _ = it.member(own, [region]),
        &|it| _ = it.type_test("T", own, Bound::Any(vec![Bound::Region(region)])),
        &|it| _ = it.loan(LoanFacts::new("L", region, point)),
    ];
    uses.into_iter().for_each(|it| assert_eq!(refusal(it), BuildError::UnknownRegion(region)));
    assert_eq!(refusal(|it| it.live(own, point)), BuildError::UnknownPoint(point));
    assert_eq!(refusal(|it| it.edge(point, point)), BuildError::UnknownPoint(point));
    assert!(matches!(refusal(|it| it.live(own, PointRun::from_indices(0..u32::MAX))), BuildError::UnknownPoint(_)));
}

#[test]
fn senseless_declarations_are_refused() {
    assert_eq!(refusal(|it| _ = [it.universal("'a"), it.universal("'a")]), BuildError::DuplicateName("'a".into()));
    assert_eq!(refusal(|it| _ = it.external("'x")), BuildError::ExternalOutsideClosure("'x".into()));
    assert_eq!(refusal(|it| _ = it.placeholder(Universe::ROOT)), BuildError::RootPlaceholder("'?1".into()));
    assert_eq!(refusal(|it| _ = it.member(Region::STATIC, [])), BuildError::NoChoices(MemberId::new(0)));
    let backwards = refusal(|it| _ = [it.statements(1, 0..=2), it.statements(0, 0..=2)]);
    assert_eq!(backwards, BuildError::StatementsOutOfOrder { block: 0 });
    let assumed = refusal(|it| {
        let variable = it.variable();
        it.known(variable, Region::STATIC);
    });
    assert_eq!(assumed, BuildError::KnownOfNonUniversal("'?1".into()));
}

#[test]
fn limits_are_kept() {
    assert!(matches!(
        refusal(|it| _ = it.statements(0, 0..=u32::MAX)),
        BuildError::TooLarge { limit: limits::POINTS, .. }
    ));
    let deep = (0..=limits::NESTING).fold(Bound::Empty, |bound, _| Bound::All(vec![bound]));
    assert!(matches!(
        refusal(|it| _ = it.type_test("T", Region::STATIC, deep)),
        BuildError::TooLarge { limit: limits::NESTING, .. }
    ));
}
