// The mistake is `label: &str`. The field `owner` has no part in it.
pub struct Tree<'a>(pub &'a str);

pub struct Leaf<'b, 'a: 'b> {
    pub label: &'a str,
    pub owner: &'b Tree<'a>,
}

impl<'b, 'a: 'b> Leaf<'b, 'a> {
    pub fn new(label: &str, owner: &'b Tree<'a>) -> Self {
        Self { label, owner }
    }
}
//@ hides: as long as another lifetime
