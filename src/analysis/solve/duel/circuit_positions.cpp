// Makes the children of a position by running its turn's lookahead.

#include "circuit_board.hpp"

namespace gdlz::duel {

namespace {

// Without a call, on processors that the build does not know to have an instruction for it.
std::uint32_t count_few(Bits bits) {
  bits -= bits >> 1U & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + (bits >> 2U & 0x3333333333333333U);
  return static_cast<std::uint32_t>(((bits + (bits >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >>
                                    56U);
}

class PlaneArray {
 public:
  explicit PlaneArray(std::size_t planes) : lines_(planes + 1) {}
  Bits* data() { return reinterpret_cast<Bits*>(lines_.data()); }

 private:
  struct alignas(64) Line {
    std::array<Bits, 8> words;
  };
  std::vector<Line> lines_;
};

// A node's state is followed by its legal choices, and then by its key.
class CircuitPositions final : public Positions {
 public:
  explicit CircuitPositions(const CircuitBoard& board)
      : board_(board), width_(board.width), stride_(board.plane_words), facts_(board.circuit.next.size()) {
    for (std::size_t i = 0; i < board.turns.size(); ++i) {
      const Lookahead& lookahead = board.lookaheads[i];
      const std::size_t first_mask = facts_ + board.turns[i].choices.size();
      Bench& bench =
          benches_.emplace_back(Bench{PlaneArray(first_mask + word_bits), std::vector<Bits>(width_)});
      for (std::size_t lane = 0; lane < word_bits; ++lane)
        fill(bench.in.data(), first_mask + lane, Bits{1} << lane);
      most_outputs_ = std::max(most_outputs_, lookahead.outputs);
      most_work_ = std::max(most_work_, lookahead.code->work_slots);
    }
    out_ = PlaneArray(most_outputs_);
    work_ = PlaneArray(most_work_);
  }

  // The root's key is its own state, which costs at most a second entry in the table.
  void load(View state, Nodes& root) override {
    const Circuit& circuit = board_.circuit;
    const std::optional<Row> facts = circuit.coding.encode(state);
    if (!facts) throw CircuitFault();
    const auto turn =
        std::ranges::find_if(board_.turns, [&](const Turn& some) { return fits(some.phase, *facts); });
    Network none;
    Copy value_of(circuit.network, none, constants_of(*facts, facts_));
    if (turn == board_.turns.end() || value_of(circuit.fault) != low) throw CircuitFault();
    root.make_room(1, width_ + board_.legal_words);
    std::ranges::fill(root.words, 0);
    Bits* words = root.words.data();
    std::copy_n(facts->begin(), std::min(width_, facts->size()), words);
    Node& node = root.nodes[0] = {.state = words, .key = words, .hash = hash_of_key(words, width_)};
    node.phase = static_cast<std::uint8_t>(turn - board_.turns.begin());
    node.is_decided = value_of(circuit.terminal) == high;
    if (node.is_decided) {
      node.score = score_by_model(node);
      return;
    }
    for (std::size_t i = 0; i < turn->choices.size(); ++i)
      words[width_ + i / word_bits] |= Bits{value_of(turn->choices[i]->legal)} << i % word_bits;
    find_mover(node);
  }

  void expand(const Node& node, Nodes& children) override {
    const Turn& turn = board_.turns[node.phase];
    const Lookahead& lookahead = board_.lookaheads[node.phase];
    Bench& bench = benches_[node.phase];
    Bits* in = bench.in.data();
    for (std::size_t word = 0; word < width_; ++word) {
      for (Bits changed = node.state[word] ^ std::exchange(bench.facts[word], node.state[word]); changed != 0;
           changed &= changed - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(changed));
        fill(in, word * word_bits + bit, -(node.state[word] >> bit & 1U));
      }
    }
    moves_.clear();
    std::optional<std::size_t> waiting;
    for (std::size_t word = 0; word < board_.legal_words; ++word) {
      for (Bits legal = node.state[width_ + word]; legal != 0; legal &= legal - 1) {
        const std::size_t choice = word * word_bits + static_cast<std::size_t>(std::countr_zero(legal));
        if (turn.owner_of(choice) == node.mover) {
          moves_.push_back(facts_ + choice);
        } else if (turn.count_of(1U - node.mover) > 1) {
          waiting = facts_ + choice;
        }
      }
    }
    if (waiting) fill(in, *waiting, ~Bits{0});
    const std::size_t words_each = 2 * width_ + board_.legal_words;
    children.make_room(moves_.size(), words_each);
    for (std::size_t first = 0; first < moves_.size(); first += stride_) {
      const std::size_t count = std::min(stride_, moves_.size() - first);
      for (std::size_t i = 0; i < count; ++i) in[moves_[first + i] * stride_ + i] = ~Bits{0};
      lookahead.code->run(0, in, out_.data(), work_.data());
      for (std::size_t i = 0; i < count; ++i) in[moves_[first + i] * stride_ + i] = 0;
      if (waiting && first + count == moves_.size()) fill(in, *waiting, 0);
      for (std::size_t i = 0; i < count; ++i)
        read_child(node, out_.data() + i, children.nodes[first + i],
                   children.words.data() + (first + i) * words_each);
    }
  }

  State state_of(const Node& node) const override {
    return board_.circuit.coding.decode(View(reinterpret_cast<const Word*>(node.state), width_));
  }

 private:
  // The inputs of one turn's code. Only the facts that differ from those of its last use are written.
  struct Bench {
    PlaneArray in;
    std::vector<Bits> facts;
  };

  void fill(Bits* planes, std::size_t plane, Bits word) const {
    constexpr std::size_t half = 4;
    std::fill_n(planes + plane * stride_, half, word);
    std::fill_n(planes + (plane + 1) * stride_ - half, half, word);
  }

  void read_child(const Node& parent, const Bits* column, Node& child, Bits* words) {
    const Lookahead& lookahead = board_.lookaheads[parent.phase];
    const std::size_t width = width_;
    const auto output = [column, stride = stride_](std::size_t number) { return column[number * stride]; };
    if (output(Lookahead::fault) != 0) throw CircuitFault();
    for (std::size_t i = 0; i < width; ++i) words[i] = output(Lookahead::images + i);
    child = {.state = words};
    if (output(Lookahead::terminal) != 0) {
      ending_.clear();
      for (std::size_t i = lookahead.ending; i < lookahead.threats[0]; ++i)
        ending_.push_back(static_cast<Word>(output(i)));
      child.is_decided = true;
      child.score = score_of_ending(child);
      return;
    }
    child.phase = static_cast<std::uint8_t>(parent.phase + 1U == board_.turns.size() ? 0 : parent.phase + 1);
    for (std::size_t i = 0; i < board_.legal_words; ++i)
      words[width + i] = lookahead.legal + i < lookahead.ending ? output(lookahead.legal + i) : 0;
    find_mover(child);
    if (output(Lookahead::triumph + child.mover) != 0) {
      std::optional<Score>& score = triumphs_[child.mover];
      if (!score) score = earlier(board_.outcomes.score_of(board_.triumphant[child.mover]));
      child.is_decided = true;
      child.score = *score;
      return;
    }
    std::size_t least = Lookahead::images;
    for (std::size_t image = least + width; image < lookahead.legal; image += width) {
      std::size_t i = 0;
      while (i + 1 < width && output(image + i) == output(least + i)) ++i;
      least = output(image + i) < output(least + i) ? image : least;
    }
    Bits* key = words + width + board_.legal_words;
    for (std::size_t i = 0; i < width; ++i) key[i] = output(least + i);
    child.key = key;
    child.hash = hash_of_key(key, width);
    for (std::size_t i = lookahead.threats[parent.mover]; i < lookahead.threats[parent.mover + 1U]; ++i)
      child.threats += count_few(output(i));
  }

  void find_mover(Node& node) const {
    const Turn& turn = board_.turns[node.phase];
    std::array<std::uint64_t, 2> counts{};
    for (std::size_t i = 0; i < board_.legal_words; ++i) {
      const auto first = static_cast<Bits>(board_.first_agents[node.phase][i]);
      counts[0] += count_few(node.state[width_ + i] & first);
      counts[1] += count_few(node.state[width_ + i] & ~first);
    }
    const std::span own(counts.data(), board_.circuit.choices.size());
    if (own.front() == 0 || own.back() == 0) throw CircuitFault();
    node.mover = mover_among(own, turn.count_of(1) > turn.count_of(0) ? 1 : 0);
    node.replies = static_cast<std::uint32_t>(counts[node.mover]);
  }

  Score score_by_model(const Node& node) const try {
    const State state = state_of(node);
    return board_.outcomes.score_of({board_.model.rewards(state), board_.model.winners(state)});
  } catch (const Error&) {
    throw CircuitFault();
  }

  Score score_of_ending(const Node& node) {
    if (const std::optional<std::size_t> known = endings_.find(ending_)) return scores_[*known];
    std::size_t first = 0;
    for (const auto& goals : board_.circuit.goals) {
      std::size_t holding = 0;
      for (const std::size_t end = first + goals.size(); first < end; ++first)
        holding += Layout::prop(ending_, first) ? 1U : 0U;
      if (holding != 1) throw CircuitFault();
    }
    scores_.push_back(score_by_model(node));
    return scores_[endings_.insert(ending_)];
  }

  const CircuitBoard& board_;
  std::size_t width_;
  std::size_t stride_;  // the words of a plane
  std::size_t facts_;
  std::size_t most_outputs_ = 0;
  std::size_t most_work_ = 0;
  std::vector<Bench> benches_;  // by turn
  PlaneArray out_{0};
  PlaneArray work_{0};
  std::vector<std::size_t> moves_;  // their planes
  Row ending_;
  RowSet endings_;
  std::vector<Score> scores_;  // by ending
  std::array<std::optional<Score>, 2> triumphs_;
};

}  // namespace

std::unique_ptr<Positions> CircuitBoard::positions() const {
  return std::make_unique<CircuitPositions>(*this);
}

}  // namespace gdlz::duel
