//! The conflict rule of `region-places`, against a model that lists the cells of memory which each side touches.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::sample::select;
use region_infer::{RegionError, solve};
use region_ir::{BodyKind, ProblemBuilder, Region};
use region_places::{Access, Borrow, Place, PlaceError, Places, Pointer, Position};

/// The type at each depth of the one variable. Each has two parts, except a pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Layer {
    Struct,
    WithDestructor,
    Union,
    Array,
    Box,
    Mutable,
    Shared,
}

const LAYERS: [Layer; 7] =
    [Layer::Struct, Layer::WithDestructor, Layer::Union, Layer::Array, Layer::Box, Layer::Mutable, Layer::Shared];

/// Which part is taken at each depth. In an array, 2 is an index that is not known.
type Path = Vec<u32>;

fn is_pointer(layer: Layer) -> bool {
    matches!(layer, Layer::Box | Layer::Mutable | Layer::Shared)
}

/// The cells that `path` may be, with those within for as long as `goes_on` says so.
fn cells(layers: &[Layer], path: &[u32], goes_on: impl Fn(&[Layer]) -> bool) -> BTreeSet<Path> {
    let (mut all, mut level) = (BTreeSet::new(), vec![Path::new()]);
    for depth in 0..=layers.len() {
        if depth >= path.len() {
            all.extend(level.clone());
        }
        if depth == layers.len() || (depth >= path.len() && !goes_on(&layers[path.len()..=depth])) {
            break;
        }
        let parts = match (layers[depth], path.get(depth)) {
            (layer, _) if is_pointer(layer) => vec![0],
            (Layer::Array, Some(2)) | (_, None) => vec![0, 1],
            (_, Some(part)) => vec![part % 2],
        };
        level = level.iter().flat_map(|cell| parts.iter().map(move |&part| [&cell[..], &[part]].concat())).collect();
    }
    all
}

fn is_forbidden(layers: &[Layer], borrow: Borrow, borrowed: &[u32], access: Access, accessed: &[u32]) -> bool {
    if layers[..borrowed.len()].contains(&Layer::Shared) || (borrow == Borrow::Shared && access == Access::Read) {
        return false;
    }
    let touched = cells(layers, accessed, |passed| match access {
        Access::Write => !is_pointer(passed[passed.len() - 1]),
        Access::Drop => passed.contains(&Layer::WithDestructor) || passed[passed.len() - 1] != Layer::Mutable,
        _ => true,
    });
    // Two fields of one union share their memory, whatever lies within them.
    let part_at_a_union = (0..borrowed.len().min(accessed.len())).any(|depth| {
        let around = |path: &[u32]| cells(layers, &path[..depth], |_| false);
        layers[depth] == Layer::Union
            && borrowed[depth] % 2 != accessed[depth] % 2
            && !around(borrowed).is_disjoint(&around(accessed))
    });
    let held = if borrowed.len() > accessed.len() {
        cells(layers, borrowed, |_| false)
    } else {
        cells(layers, borrowed, |_| true)
    };
    part_at_a_union || !held.is_disjoint(&touched)
}

fn place(places: &mut Places<'_>, mut place: Place, layers: &[Layer], path: &[u32], region: Region) -> Place {
    for (&layer, &part) in layers.iter().zip(path) {
        if layer == Layer::WithDestructor {
            places.has_destructor(place);
        }
        place = match layer {
            Layer::Struct | Layer::WithDestructor => places.field(place, part % 2),
            Layer::Union => places.union_field(place, part % 2),
            Layer::Array if part == 2 => places.elements(place, Position::Any),
            Layer::Array => places.elements(place, Position::FromStart { offset: part, of: 2 }),
            Layer::Box => places.deref(place, Pointer::Box),
            Layer::Mutable => places.deref(place, Pointer::Mutable(region)),
            Layer::Shared => places.deref(place, Pointer::Shared(region)),
        };
    }
    place
}

#[test]
fn an_access_breaks_a_loan_if_it_touches_a_cell_that_the_loan_holds() {
    let accesses = select(&[Access::Read, Access::Write, Access::DeepWrite, Access::Move, Access::Drop][..]);
    let sides = (select(&[Borrow::Shared, Borrow::Mutable][..]), vec(0..3u32, 0..5), accesses, vec(0..3u32, 0..5));
    let mut forbidden = 0;
    for case in tests::generate::sample((vec(select(&LAYERS[..]), 4), sides), 20_000) {
        let (layers, (borrow, borrowed, access, accessed)) = &case;
        let mut body = ProblemBuilder::new("f", BodyKind::Function);
        let [first, second, third] = ["1", "2", "3"].map(|name| body.point(name));
        body.edge(first, second);
        body.edge(second, third);
        let (inner, region) = (body.variable(), body.variable());
        let mut places = Places::new(&mut body);
        let (variable, holder) = (places.variable("v", [inner]), places.variable("r", [region]));
        let [lent, touched] = [borrowed, accessed].map(|path| place(&mut places, variable, layers, path, inner));
        places.borrow(first, lent, *borrow, region);
        places.access(first, holder, Access::Write);
        places.access(second, touched, *access);
        places.access(third, holder, Access::Read);
        let borrows = places.finish().unwrap();
        let problem = body.build().unwrap();
        let solution = solve(&problem);

        let expected = is_forbidden(layers, *borrow, borrowed, *access, accessed);
        let is_found =
            solution.errors().any(|error| matches!(error, RegionError::Loan { point, .. } if point == second));
        assert_eq!(is_found, expected, "{case:?}");
        assert_eq!(borrows.blocking(&solution, second, touched, *access).count(), usize::from(expected), "{case:?}");
        forbidden += usize::from(expected);
    }
    assert!((4000..16_000).contains(&forbidden), "{forbidden}");
}

#[test]
fn what_makes_no_sense_is_refused_by_name() {
    let refusal = |state: &dyn Fn(&mut Places<'_>, Place)| {
        let mut body = ProblemBuilder::new("f", BodyKind::Function);
        body.point("only");
        let mut places = Places::new(&mut body);
        let variable = places.variable("v", []);
        state(&mut places, variable);
        places.finish().unwrap_err()
    };
    assert_eq!(refusal(&|places, v| places.access(7.into(), v, Access::Read)), PlaceError::UnknownPoint(7.into()));
    let mixed = refusal(&|places, v| _ = (places.field(v, 0), places.deref(v, Pointer::Box)));
    assert_eq!(mixed, PlaceError::MixedProjections("v".to_owned()));
    let partial = refusal(&|places, v| {
        let field = places.field(v, 0);
        places.access(0.into(), field, Access::EndStorage);
    });
    assert_eq!(partial, PlaceError::NotAVariable("v.0".to_owned()));
}
