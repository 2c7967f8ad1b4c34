// A macro makes the impl, so only rustc has a name for the body.
macro_rules! holder {
    ($name:ident) => {
        pub struct $name<'a>(Option<&'a u8>);
        impl<'a> Iterator for $name<'a> {
            type Item = &'a u8;
            fn next(&mut self) -> Option<&'a u8> {
                let byte = *self.0?;
                Some(&byte)
            }
        }
    };
}
holder!(Once);
//@ hides: <impl at
