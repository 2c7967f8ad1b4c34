//! The questions that a report answers: what is wrong, why a region has its value, and what is
//! borrowed on a line.

mod borrows;
mod line;
mod lookup;
mod region;
mod sight;
mod stretches;
mod variable;

pub use line::Line;
pub use lookup::Unanswered;
pub use sight::Sight;

use crate::json::ErrorsAnswer;
use crate::report::{Format, Report};
use crate::text::json_line;

impl Report<'_> {
    /// The errors, each with its reasons.
    pub fn errors(&self, format: Format) -> String {
        match format {
            Format::Text { color } => self.errors_as_text(color),
            Format::Json => {
                let answer: ErrorsAnswer = self.errors_answer();
                json_line(&answer)
            }
        }
    }

    /// Why a region has its value, or holds `element`. `name` is that of a region or of a variable.
    ///
    /// Of a program's variable it tells what that borrows and for how long, or else how it is borrowed.
    ///
    /// # Errors
    /// If the body has nothing of those names.
    pub fn explain_region(&self, name: &str, element: Option<&str>, format: Format) -> Result<String, Unanswered> {
        let mut answer = String::new();
        let variables = self.variables_called(name);
        if self.is_program() && element.is_none() && !variables.is_empty() {
            for variable in &variables {
                let wants_regions = self.is_full || format == Format::Json;
                if wants_regions && !variable.regions.is_empty() {
                    answer.extend(variable.regions.iter().map(|&region| self.answer_region(region, None, format)));
                } else {
                    answer += &self.answer_variable(variable, format);
                }
            }
            return Ok(answer);
        }
        let regions = self.find_regions(name)?;
        let element = element.map(|element| self.find_element(element)).transpose()?;
        for region in regions {
            answer += &self.answer_region(region, element, format);
        }
        Ok(answer)
    }
}
