//! The questions that a report answers: what is wrong, why a region has its value, and what is
//! borrowed on a line.

pub(crate) mod borrows;
pub(crate) mod line;
pub(crate) mod lookup;
pub(crate) mod region;
pub(crate) mod sight;
pub(crate) mod stretches;
pub(crate) mod variable;

pub use line::Line;
pub use lookup::Unanswered;
pub use sight::Sight;

use crate::json::ErrorsAnswer;
use crate::json::explained;
use crate::report::{Format, Report};
use crate::text::json_line;
use crate::wording::errors;

pub(crate) fn errors(report: &Report<'_>, format: Format) -> String {
    match format {
        Format::Text { color } => errors::errors_as_text(report, color),
        Format::Json => {
            let answer: ErrorsAnswer = explained::errors_answer(report);
            json_line(&answer)
        }
    }
}

pub(crate) fn explain_region(
    report: &Report<'_>,
    name: &str,
    element: Option<&str>,
    format: Format,
) -> Result<String, Unanswered> {
    let mut answer = String::new();
    let variables = lookup::variables_called(report, name);
    if report.is_program() && element.is_none() && !variables.is_empty() {
        for variable in &variables {
            let wants_regions = report.is_full || format == Format::Json;
            if wants_regions && !variable.regions.is_empty() {
                answer
                    .extend(variable.regions.iter().map(|&region| region::answer_region(report, region, None, format)));
            } else {
                answer += &variable::answer_variable(report, variable, format);
            }
        }
        return Ok(answer);
    }
    let regions = lookup::find_regions(report, name)?;
    let element = element.map(|element| lookup::find_element(report, element)).transpose()?;
    for region in regions {
        answer += &region::answer_region(report, region, element, format);
    }
    Ok(answer)
}
