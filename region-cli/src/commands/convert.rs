//! `convert`.

use region_ir::formats::notation;
use region_ir::{Problem, ProblemBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::args::Write;
use crate::failure::{Failure, Outcome};
use crate::findings::Finding;
use crate::output::{Console, clean_lines};
use crate::session::{Session, Solved};

/// Bodies in the notation, which needs their names to differ.
#[derive(Default)]
pub struct Document {
    names: FxHashSet<String>,
    repeats: FxHashMap<String, usize>,
    pub text: String,
}

impl Document {
    pub fn add(&mut self, comments: &[String], mut problem: Problem) -> Outcome {
        let mut name = problem.name().to_owned();
        while !self.names.insert(name.clone()) {
            let repeats = self.repeats.entry(problem.name().to_owned()).or_insert(1);
            *repeats += 1;
            name = format!("{}#{repeats}", problem.name());
        }
        if name != problem.name() {
            let mut builder = ProblemBuilder::from(problem);
            builder.rename(name);
            problem = builder.build().map_err(Failure::new)?;
        }
        if self.names.len() > 1 {
            self.text.push('\n');
        }
        self.text += &clean_lines(comments.iter().map(|it| format!("# {it}")));
        self.text += &notation::write(&problem);
        Ok(())
    }
}

pub fn run(args: &Write, console: &mut Console) -> Outcome {
    let work = |solved: &Solved<'_>| {
        let lost = solved.findings.iter().filter_map(|it| match it {
            Finding::Rustc(error) => {
                Some(format!("rustc also reports, for a reason that its dump lacks: {}", error.message))
            }
            Finding::Ours(..) => None,
        });
        (lost.collect::<Vec<_>>(), solved.body.problem().clone())
    };
    let mut document = Document::default();
    Session::open(&args.job, console)?.run(console, work, |console, (comments, problem)| {
        document.add(&comments, problem)?;
        if args.output.is_none() { console.print(&std::mem::take(&mut document.text)) } else { Ok(()) }
    })?;
    console.deliver(args.output.as_deref(), &document.text)
}
