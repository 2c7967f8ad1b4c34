pub struct Node { value: u8, next: Option<Box<Node>> }
pub fn cut(mut cursor: &mut Option<Box<Node>>) {
    while let Some(node) = cursor {
        if node.value > 9 { break }
        cursor = &mut node.next;
    }
    *cursor = None;
}
