//! A borrow checker for a toy language, through the libraries alone: `cargo run --example toy_front_end [FILE]`.
//!
//! `parse` reads the program. `lower` says what it does to which place. `region-places` and the solver do
//! the rest, and a `Report` words the errors on the toy's own source.

mod lower;
mod parse;

use std::error::Error;
use std::sync::Arc;

use region_places::Borrows;
use region_report::{Format, FrontEnd, Item, Place, Report, SourceFile};

use parse::Statement;

struct Toy<'a> {
    file: Arc<SourceFile>,
    program: &'a [Statement<'a>],
    borrows: Borrows,
}

impl FrontEnd for Toy<'_> {
    fn file(&self, _name: &str) -> Option<Arc<SourceFile>> {
        Some(self.file.clone())
    }

    /// A constraint needs no place here, since its origin has a span.
    fn place(&self, item: Item) -> Option<Place> {
        match item {
            Item::Point(point) => Some(self.program[point.index()].place.clone()),
            _ => None,
        }
    }

    fn borrows(&self) -> Option<&Borrows> {
        Some(&self.borrows)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = match std::env::args().nth(1) {
        Some(path) => SourceFile::new(&path, std::fs::read_to_string(&path)?),
        None => SourceFile::new("sample.toy", include_str!("sample.toy")),
    };
    let file = Arc::new(file);
    let program = parse::parse(&file)?;
    let (problem, borrows) = lower::lower(&program)?;
    let solution = region_infer::solve(&problem);
    let toy = Toy { file: file.clone(), program: &program, borrows };
    print!("{}", Report::new(&solution, &toy).errors(Format::PLAIN));
    Ok(())
}
