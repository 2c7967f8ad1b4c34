use std::borrow::Cow;
pub struct Name(Cow<'static, str>);
impl From<Cow<'static, str>> for Name {
    fn from(text: Cow<'_, str>) -> Self {
        Name(text)
    }
}
//@ repaired: fn from(text: Cow<'static, str>)
