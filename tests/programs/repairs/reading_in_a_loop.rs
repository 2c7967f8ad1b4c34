mod shop {
    pub mod command {
        pub struct Command {
            #[cfg(feature = "names")]
            name: String,
            discount: u32,
            prices: Vec<u32>,
        }
        impl Command {
            fn has_discount(&self) -> bool {
                self.discount > 0
            }
            pub fn halve(&mut self) {
                for price in &mut self.prices {
                    if self.has_discount() {
                        *price /= 2;
                    }
                }
            }
        }
    }
}
pub use shop::command::Command;
//@ teaches: `has_discount` borrows all of `self`, though it uses only `discount`
//@ repaired: let answer = self.has_discount();
