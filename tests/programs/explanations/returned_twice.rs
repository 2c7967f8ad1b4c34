// The return must be numbered once at most.
pub struct Inner<'a>(pub &'a str);
pub struct Outer<'a> {
    pub inner: Inner<'a>,
}

impl<'a> From<&'a str> for Inner<'a> {
    fn from(text: &'a str) -> Self {
        Inner(text)
    }
}

impl<'a> Outer<'a> {
    pub fn new(text: &str) -> Self {
        Outer { inner: Inner::from(text) }
    }
}
//@ never: (?s)\(\d+\) lifetime `.a` required.*\(\d+\) returned here
