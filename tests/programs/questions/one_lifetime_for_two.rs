struct Entry<'t> {
    title: &'t str,
    votes: u32,
}
fn better<'t>(left: &'t Entry<'t>, right: &'t Entry<'t>) -> &'t str {
    if left.votes >= right.votes { left.title } else { right.title }
}
fn winner<'t>(pair: &[Entry<'t>]) -> &'t str {
    better(&pair[0], &pair[1])
}
fn main() {
    let title = {
        let pair = vec![Entry { title: "tea", votes: 3 }, Entry { title: "coffee", votes: 5 }];
        winner(&pair)
    };
    println!("{title}");
}
//@ cause: 5
//@ prints: coffee
//@ fix: separate-lifetimes
//@ edition: 2021
