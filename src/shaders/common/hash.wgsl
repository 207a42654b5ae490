// Mixes every bit of a word into every other.
fn hash(word: u32) -> u32 {
  let once = (word ^ (word >> 16u)) * 0x7feb352du;
  let twice = (once ^ (once >> 15u)) * 0x846ca68bu;
  return twice ^ (twice >> 16u);
}
