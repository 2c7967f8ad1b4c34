pub fn remember<'long, 'short>(names: &mut Vec<&'long str>, name: &'short str) {
    let trimmed = name.trim();
    names.push(trimmed);
}
