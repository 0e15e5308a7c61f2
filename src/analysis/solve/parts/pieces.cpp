#include "pieces.hpp"

#include "gdlz/analysis/solve/alpha_beta.hpp"
#include "set.hpp"

namespace gdlz::parts {

namespace {

// The moves in the order that they have on a board that a symmetry has turned, each with its literals in that
// order.
using Mirror = std::vector<std::pair<std::uint32_t, LocalMove>>;

Mirror mirror_of(const LocalGame& game, const duel::Symmetry& symmetry) {
  const auto image = [&](Literal literal) { return 2 * symmetry[literal / 2] + literal % 2; };
  Mirror mirror;
  for (LocalMove move : game.moves) {
    for (Literals* literals : {&move.needs, &move.gives}) std::ranges::sort(*literals, {}, image);
    mirror.emplace_back(mirror.size(), std::move(move));
  }
  const auto is_before = [&](const Literals& a, const Literals& b) {
    return std::ranges::lexicographical_compare(a, b, {}, image, image);
  };
  std::ranges::stable_sort(mirror, [&](const auto& a, const auto& b) {
    return a.second.needs != b.second.needs ? is_before(a.second.needs, b.second.needs)
                                            : is_before(a.second.gives, b.second.gives);
  });
  return mirror;
}

template <std::size_t width>
class PiecesOfWidth final : public Pieces {
 public:
  PiecesOfWidth(const LocalGame& game, const Budget& budget)
      : facts_(game.circuit.next.size()), names_(facts_) {
    constexpr std::size_t most_mirrors = 8;
    for (const LocalMove& move : game.moves) {
      Rule& rule = rules_.emplace_back(Rule{.owner = move.owner});
      for (const Literal need : move.needs) rule.needs.add(need);
      for (const Literal need : move.needs) rule.reads.add(need);
      for (const Literal need : move.needs) rule.reads.add(need ^ 1U);
      for (const Literal given : move.gives) rule.gives.add(given);
      for (const Literal given : move.gives) rule.takes.add(given ^ 1U);
      owned_.at(move.owner).add(rules_.size() - 1);
    }
    for (std::size_t a = 0; a < rules_.size(); ++a) {
      for (std::size_t b = 0; b < rules_.size(); ++b) {
        if (!(rules_[a].gives & rules_[b].reads).any()) continue;
        rules_[a].affected.add(b);
        rules_[a].joined.add(b);
        rules_[b].joined.add(a);
      }
    }
    for (const duel::Symmetry& symmetry : duel::find_symmetries(game.circuit, most_mirrors, budget))
      mirrors_.push_back(mirror_of(game, symmetry));
  }

  PieceList split(View facts) override {
    Lying whole{owned_[0] | owned_[1]};
    for (std::size_t fact = 0; fact < facts_; ++fact)
      whole.literals.add(2 * fact + (Layout::prop(facts, fact) ? 0 : 1));
    return split(whole, true);
  }

  void options(Piece piece, Agent agent, std::vector<Option>& found) const override {
    const Lying lying = lying_of(piece);
    Members legal;
    lying.moves.for_each([&](std::uint32_t move) {
      if (lying.literals.includes(rules_[move].needs)) legal.add(move);
    });
    (legal & owned_.at(agent)).for_each([&](std::uint32_t move) {
      const Members next = played(lying.literals, move);
      int promise = 0;
      (rules_[move].affected & lying.moves).for_each([&](std::uint32_t other) {
        const int change = (next.includes(rules_[other].needs) ? 1 : 0) - (legal.has(other) ? 1 : 0);
        promise += rules_[other].owner == agent ? change : -change;
      });
      found.push_back({move, promise});
    });
  }

  PieceList after(Piece piece, std::uint32_t move, bool in_all_mirrors) override {
    const Lying lying = lying_of(piece);
    return split({lying.moves, played(lying.literals, move)}, in_all_mirrors);
  }

  std::size_t facts(Piece piece) const override { return entries_[piece].facts; }
  std::size_t bytes() const override {
    constexpr std::size_t in_the_index = 32;
    return lying_.bytes() + entries_.capacity() * sizeof(Entry) + entries_.size() * in_the_index;
  }

 private:
  using Members = Set<width>;
  struct Rule {
    Agent owner;
    Members needs, reads, gives, takes;  // literals
    Members affected, joined;            // moves
  };
  // A piece where it lies. Its number is that of the first one of its shape.
  struct Lying {
    Members moves;
    Members literals;
  };
  struct Entry {
    Piece first;
    std::uint16_t facts;
    std::uint16_t mirror;  // in which its shape is known
  };
  using Shape = std::vector<std::uint32_t>;

  Members played(const Members& literals, std::uint32_t move) const {
    return (literals - rules_[move].takes) | rules_[move].gives;
  }
  Lying lying_of(Piece piece) const {
    std::array<Word, 2 * width> words{};
    std::ranges::copy(lying_[piece], words.begin());
    return std::bit_cast<Lying>(words);
  }

  // A move that could not be played even if no literal were ever taken back is dropped.
  Members moves_to_come(const Lying& lying) const {
    Members reached = lying.literals;
    Members found;
    for (Members open = lying.moves; open.any();) {
      Members woken;
      open.for_each([&](std::uint32_t move) {
        if (!reached.includes(rules_[move].needs)) return;
        found.add(move);
        if (!reached.includes(rules_[move].gives)) woken = woken | rules_[move].affected;
        reached = reached | rules_[move].gives;
      });
      open = (woken & lying.moves) - found;
    }
    return found;
  }

  PieceList split(const Lying& whole, bool in_all_mirrors) {
    PieceList pieces;
    const Members alive = moves_to_come(whole);
    Members placed;
    alive.for_each([&](std::uint32_t seed) {
      if (placed.has(seed)) return;
      Members moves;
      Members read;
      Members reached;
      for (reached.add(seed); !moves.includes(reached);) {
        const Members open = reached - moves;
        moves = reached;
        open.for_each([&](std::uint32_t move) {
          reached = reached | (rules_[move].joined & alive);
          read = read | rules_[move].reads;
        });
      }
      placed = placed | moves;
      pieces.push_back(number_of({moves, whole.literals & read}, in_all_mirrors));
    });
    return pieces;
  }

  // The moves in a mirror's order, with the facts renamed in the order of their first use, and each literal
  // marked by whether it holds. Equal shapes are the same game.
  void describe(const Lying& lying, std::size_t mirror, Shape& shape) {
    constexpr std::uint32_t first_name = 3;
    shape.clear();
    lying.literals.for_each([&](Literal literal) { names_[literal / 2] = 0; });
    std::uint32_t next = first_name;
    const auto write = [&](Literal literal) {
      if (names_[literal / 2] == 0) names_[literal / 2] = std::exchange(next, next + 2);
      shape.push_back(names_[literal / 2] + (lying.literals.has(literal) ? 1 : 0));
    };
    for (const auto& [number, move] : mirrors_[mirror]) {
      if (!lying.moves.has(number)) continue;
      shape.push_back(static_cast<std::uint32_t>(move.owner));
      for (const Literal need : move.needs) write(need);
      shape.push_back(first_name - 1);
      for (const Literal given : move.gives) {
        if (lying.literals.has(given) || lying.literals.has(given ^ 1U)) write(given);
      }
    }
  }

  Piece number_of(const Lying& lying, bool in_all_mirrors) {
    constexpr std::size_t few_facts = 24;
    const auto words = std::bit_cast<std::array<Word, 2 * width>>(lying);
    const auto number = static_cast<Piece>(lying_.insert(View(words.data(), words.size())));
    if (number < entries_.size()) return entries_[number].first;
    Entry entry{number, 0, 0};
    lying.literals.for_each([&](Literal /*literal*/) { ++entry.facts; });
    describe(lying, 0, shape_);
    for (std::uint16_t mirror = 1; mirror < mirrors_.size() && (in_all_mirrors || entry.facts <= few_facts);
         ++mirror) {
      describe(lying, mirror, other_shape_);
      if (other_shape_ >= shape_) continue;
      shape_.swap(other_shape_);
      entry.mirror = mirror;
    }
    const std::uint32_t hash = hash_of(0, shape_);
    const Piece known = shapes_.find(hash, [&](Piece other) {
      describe(lying_of(other), entries_[other].mirror, other_shape_);
      return other_shape_ == shape_;
    });
    if (known == HashIndex::none) shapes_.add(hash, number);
    entry.first = std::min(known, number);
    return entries_.emplace_back(entry).first;
  }

  std::size_t facts_;
  std::vector<Rule> rules_;
  std::array<Members, 2> owned_;
  std::vector<Mirror> mirrors_;
  RowSet lying_;
  std::vector<Entry> entries_;
  HashIndex shapes_;
  std::vector<std::uint32_t> names_;  // by fact
  Shape shape_;
  Shape other_shape_;
};

}  // namespace

std::unique_ptr<Pieces> pieces_of(const LocalGame& game, const Budget& budget) {
  constexpr std::size_t narrow = 4;
  constexpr std::size_t wide = 24;
  const std::size_t width = words_for(std::max(game.moves.size(), 2 * game.circuit.next.size()));
  if (width <= narrow) return std::make_unique<PiecesOfWidth<narrow>>(game, budget);
  if (width <= 2 * narrow) return std::make_unique<PiecesOfWidth<2 * narrow>>(game, budget);
  if (width <= wide) return std::make_unique<PiecesOfWidth<wide>>(game, budget);
  throw Unsuited("the game has too many moves or facts");
}

}  // namespace gdlz::parts
