//! The toy language. It has one statement a line.

use region_report::{Place, SourceFile};

/// `pair`, `pair.0`, or `*p.0` for the field of what `p` refers to.
pub(crate) struct Path<'t> {
    pub(crate) name: &'t str,
    pub(crate) is_through_a_reference: bool,
    pub(crate) fields: Vec<u32>,
}

pub(crate) enum Value<'t> {
    /// `1`
    Number,
    /// `&x`
    Borrow(Path<'t>),
    /// `&mut x`
    BorrowMutably(Path<'t>),
    /// `p`
    Copy(Path<'t>),
}

pub(crate) enum Action<'t> {
    /// `let p = VALUE`, which may shadow an earlier `p`.
    Let(Path<'t>, Value<'t>),
    /// `p = VALUE`
    Assign(Path<'t>, Value<'t>),
    /// `print p`
    Print(Path<'t>),
    /// `run || STATEMENT; STATEMENT`, a closure that is called at once.
    Run(Vec<Statement<'t>>),
}

pub(crate) struct Statement<'t> {
    pub(crate) action: Action<'t>,
    pub(crate) place: Place,
}

pub(crate) fn parse(file: &SourceFile) -> Result<Vec<Statement<'_>>, String> {
    statements(file, 0, file.text(), '\n')
}

/// `text` begins `offset` bytes into the file.
fn statements<'t>(
    file: &SourceFile,
    mut offset: usize,
    text: &'t str,
    separator: char,
) -> Result<Vec<Statement<'t>>, String> {
    let mut statements = Vec::new();
    for piece in text.split(separator) {
        let code = piece.trim();
        let start = offset + piece.len() - piece.trim_start().len();
        offset += piece.len() + 1;
        if !code.is_empty() {
            statements
                .push(Statement { action: action(file, start, code)?, place: file.place(start..start + code.len()) });
        }
    }
    Ok(statements)
}

fn action<'t>(file: &SourceFile, start: usize, code: &'t str) -> Result<Action<'t>, String> {
    if let Some(body) = code.strip_prefix("run ||") {
        return Ok(Action::Run(statements(file, start + code.len() - body.len(), body, ';')?));
    }
    match code.split_whitespace().collect::<Vec<&str>>()[..] {
        ["let", name, "=", ref source @ ..] => Ok(Action::Let(path(name)?, value(source)?)),
        [target, "=", ref source @ ..] => Ok(Action::Assign(path(target)?, value(source)?)),
        ["print", source] => Ok(Action::Print(path(source)?)),
        _ => Err(format!("`{code}` is no statement")),
    }
}

fn value<'t>(words: &[&'t str]) -> Result<Value<'t>, String> {
    match *words {
        ["&mut", owner] => Ok(Value::BorrowMutably(path(owner)?)),
        [word] if word.parse::<u64>().is_ok() => Ok(Value::Number),
        [word] => word.strip_prefix('&').map_or_else(|| path(word).map(Value::Copy), |it| path(it).map(Value::Borrow)),
        _ => Err(format!("`{}` is no value", words.join(" "))),
    }
}

fn path(text: &str) -> Result<Path<'_>, String> {
    let mut parts = text.trim_start_matches('*').split('.');
    let name = parts.next().unwrap_or_default();
    let fields =
        parts.map(|part| part.parse().map_err(|_| format!("`{part}` is no field"))).collect::<Result<_, _>>()?;
    Ok(Path { name, is_through_a_reference: text.starts_with('*'), fields })
}
