pub fn largest(readings: Vec<u32>) -> u32 {
    let best = readings.iter().max();
    let shown = best.unwrap_or(&0);
    drop(readings);
    *shown
}
