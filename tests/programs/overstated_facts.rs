//! rustc accepts these, though its facts say that a loan is invalidated while it is in scope.

pub async fn across_an_await(pause: impl Future<Output = ()>) -> usize {
    let name = String::new();
    let view = &name;
    pause.await;
    view.len()
}

pub fn until_the_activation(mut items: Vec<usize>) {
    let view = &items;
    items.push(view.len());
}
