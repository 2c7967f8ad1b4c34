pub struct Buffer(Vec<u8>);

impl Buffer {
    pub fn first<'b>(&self, _proof: &'b ()) -> &'b u8 {
        unsafe { &*self.0.as_ptr() }
    }
}

pub fn read(buffer: &Buffer) -> u8 {
    let first;
    {
        let proof = ();
        first = buffer.first(&proof);
    }
    *first
}
//@ shows: if the `unsafe` code in `first` allows it
