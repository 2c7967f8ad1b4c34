//! Prints seeded random problems in the notation, for `tests/mutants/run`.

use region_ir::formats::notation;
use tests::generate;

const OF_EACH_KIND: u32 = 700;

fn main() {
    let mut plans = generate::sample(generate::anything(), OF_EACH_KIND);
    plans.extend(generate::sample(generate::with_members(), OF_EACH_KIND));
    plans.extend(generate::sample(generate::with_loans(), OF_EACH_KIND));
    for (index, plan) in plans.iter().enumerate() {
        println!("{}", notation::write(&plan.build_as(&format!("generated{index}"))));
    }
}
