#pragma once

#include <array>

#include "gdlz/analysis/solve/alpha_beta.hpp"
#include "outcomes.hpp"

namespace gdlz::duel {

using Bits = std::uint64_t;

struct Node {
  const Bits* state = nullptr;
  const Bits* key = nullptr;  // a state with the same score: this one, or its image under a symmetry
  std::uint64_t hash = 0;     // of the key
  Score score = 0;            // if it is decided
  bool is_decided = false;    // the game has ended, or the mover can end it with the greatest lead
  std::uint8_t mover = 0;
  std::uint8_t phase = 0;
  // What may tell a good move: the replies to it, and the facts of which any one would let its mover win.
  std::uint32_t replies = 0;
  std::uint32_t threats = 0;
};

// The nodes point into `words`.
struct Nodes {
  std::vector<Node> nodes;
  std::vector<Bits> words;

  void make_room(std::size_t count, std::size_t words_each) {
    nodes.resize(count);
    if (words.size() < count * words_each) words.resize(count * words_each);
  }
};

inline std::uint64_t hash_of_key(const Bits* key, std::size_t width) {
  std::uint64_t hash = 0;
  for (std::size_t i = 0; i < width; ++i) hash = Random::mix(hash ^ key[i]) + 1;
  return hash;
}

inline bool is_same_key(const Bits* a, const Bits* b, std::size_t width) {
  Bits difference = 0;
  for (std::size_t i = 0; i < width; ++i) difference |= a[i] ^ b[i];
  return difference == 0;
}

// Play has gone on for longer than a search can follow, or its states have outgrown their room.
struct TooDeep : Unsuited {
  TooDeep() : Unsuited("play goes on for too long") {}
};
// The circuit cannot answer for some state, so the model must.
struct CircuitFault : std::exception {};
// A fault of the rules, in a state that is the one being expanded or follows it.
struct RuleFault : std::exception {
  // NOLINTNEXTLINE(bugprone-throw-keyword-missing): the error is kept, to be thrown with its path.
  RuleFault(Error what, State where) : error(std::move(what)), state(std::move(where)) {}
  Error error;
  State state;
  std::vector<State> trail;  // of a random match, up to the state being expanded
};

// One thread's means of going through a game. It throws Unsuited where two agents have a choice at once.
class Positions {
 public:
  virtual ~Positions() = default;
  // Replaces `root` with one node.
  virtual void load(View state, Nodes& root) = 0;
  // Replaces `children`. The node is not decided.
  virtual void expand(const Node& node, Nodes& children) = 0;
  virtual State state_of(const Node& node) const = 0;
};

// What the threads share.
class Board {
 public:
  virtual ~Board() = default;
  virtual std::unique_ptr<Positions> positions() const = 0;

  std::size_t width = 0;  // the words of a state, and of a key
  std::size_t symmetries = 1;
};

std::unique_ptr<Board> plain_board(const Model& model, View start, Outcomes& outcomes);
// Null if the game has no circuit, or too large a one.
std::unique_ptr<Board> circuit_board(const Model& model, Outcomes& outcomes, const AlphaBetaOptions& options,
                                     const Budget& budget);

// Who has a choice, given how many actions each agent has. Where nobody has one, it is `otherwise`.
inline std::uint8_t mover_among(std::span<const std::uint64_t> counts, std::uint8_t otherwise) {
  if (counts.size() == 1) return 0;
  if (counts[0] > 1 && counts[1] > 1) throw Unsuited("the agents do not take turns");
  return counts[0] > 1 ? 0 : (counts[1] > 1 ? 1 : otherwise);
}

}  // namespace gdlz::duel
