use std::mem::ManuallyDrop;
pub fn kept<'a, I>(items: I) -> Box<ManuallyDrop<dyn Iterator<Item = &'a u8>>>
where
    I: Iterator<Item = &'a u8> + 'a,
{
    Box::new(ManuallyDrop::new(items))
}
//@ teaches: this means `dyn Trait + 'static`
//@ repaired: dyn Iterator<Item = &'a u8> + 'a>
