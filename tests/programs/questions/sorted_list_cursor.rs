struct Link {
    rank: u32,
    next: Option<Box<Link>>,
}
fn cut_from(list: &mut Option<Box<Link>>, limit: u32) {
    let mut slot = list;
    while let Some(link) = slot {
        if link.rank >= limit {
            break;
        }
        slot = &mut link.next;
    }
    *slot = None;
}
fn main() {
    let mut list = [9, 5, 2].into_iter().fold(None, |next, rank| Some(Box::new(Link { rank, next })));
    cut_from(&mut list, 6);
    let mut at = &list;
    while let Some(link) = at {
        println!("{}", link.rank);
        at = &link.next;
    }
}
//@ cause: 7,11
//@ prints: 2
//@ prints: 5
//@ fix: test-then-borrow
//@ edition: 2021
