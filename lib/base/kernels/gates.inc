// Circuit simulation: each gate is one pass over its rows.

void simulate_gates(std::span<const RowGate> gates, Word* rows, std::size_t words) {
  const WideTag tag;
  for (const RowGate& gate : gates) {
    const Word* left = rows + gate.left / 2 * words;
    const Word* right = rows + gate.right / 2 * words;
    const Word negate_left = all_if(gate.left % 2 != 0);
    const Word negate_right = all_if(gate.right % 2 != 0);
    Word* result = rows + gate.row * words;
    std::size_t w = 0;
    for (; w + lanes_of<WideTag> <= words; w += lanes_of<WideTag>) {
      const auto a = hn::Xor(hn::LoadU(tag, left + w), hn::Set(tag, negate_left));
      const auto b = hn::Xor(hn::LoadU(tag, right + w), hn::Set(tag, negate_right));
      hn::StoreU(hn::And(a, b), tag, result + w);
    }
    for (; w < words; ++w) result[w] = (left[w] ^ negate_left) & (right[w] ^ negate_right);
  }
}
