struct Hero {
    health: i32,
    regen: i32,
}
fn heal(hero: &mut Hero, amount: i32) {
    hero.health += amount;
    hero.regen -= 1;
}
fn main() {
    let mut hero = Hero { health: 10, regen: 4 };
    heal(&mut hero, hero.regen);
    println!("{} {}", hero.health, hero.regen);
}
//@ cause: 11
//@ prints: 14 3
//@ fix: hoist-argument
//@ edition: 2021
