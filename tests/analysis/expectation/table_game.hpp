#pragma once

#include <fmt/ranges.h>

#include <array>

#include "testing.hpp"

namespace gdlz::test {

// A random game that is a table of places, from which a plain solver can work without the library.
struct TableGame {
  struct Shape {
    bool has_cycles;
    std::size_t most_choices;
    bool is_constant_sum;
    bool is_in_turns;
  };
  struct Place {
    std::array<std::size_t, 3> choices{1, 1, 1};  // of A, B and chance
    std::vector<std::size_t> next;                // by joint action; none at an end
    std::array<int, 2> rewards{};

    std::size_t after(std::size_t a, std::size_t b, std::size_t draw) const {
      return next[(a * choices[1] + b) * choices[2] + draw];
    }
  };

  std::vector<Place> places;

  TableGame(std::uint64_t seed, const Shape& shape) {
    Random random(seed);
    const std::size_t open = 2 + random.below(7);
    places.resize(open + 2 + random.below(3));
    for (std::size_t at = 0; at < places.size(); ++at) {
      Place& place = places[at];
      place.rewards[0] = static_cast<int>(random.below(21)) - 10;
      place.rewards[1] = shape.is_constant_sum ? 4 - place.rewards[0] : static_cast<int>(random.below(9));
      if (at >= open) continue;
      place.choices = {1 + random.below(shape.most_choices), 1 + random.below(shape.most_choices),
                       random.below(2) == 0 ? 1 : 2 + random.below(2)};
      if (shape.is_in_turns) place.choices.at(random.below(2)) = 1;
      while (place.next.size() < place.choices[0] * place.choices[1] * place.choices[2]) {
        const std::size_t first = shape.has_cycles ? 0 : at + 1;
        const bool stays = shape.has_cycles && random.below(3) == 0;
        place.next.push_back(first + random.below((stays ? open : places.size()) - first));
      }
    }
  }

  std::string text() const {
    std::string rules =
        "agents A, B; chance Die; vars at; actions pick(n); initial <-> at = 0;\n"
        "forall r in {A, B, Die}: legal(pick^r(0));\n";
    for (std::size_t at = 0; at < places.size(); ++at) {
      const auto& [choices, next, rewards] = places[at];
      if (next.empty()) {
        rules += fmt::format("at = {} -> terminal & reward(A) = {} & reward(B) = {};\n", at, rewards[0],
                             rewards[1]);
        continue;
      }
      for (std::size_t mover = 0; const char* name : {"A", "B", "Die"})
        rules += fmt::format("forall n in 1..{}: at = {} -> legal(pick^{}(n));\n", choices.at(mover++) - 1,
                             at, name);
      rules += fmt::format(
          "param from{0} = {1}; forall a, b, c in int: at = {0} & does(pick^A(a)) & does(pick^B(b)) & "
          "does(pick^Die(c)) -> at' = from{0}[(a * {2} + b) * {3} + c + 1];\n",
          at, next, choices[1], choices[2]);
    }
    return rules;
  }

  // An agent's matrix in a place, given the values of all places.
  template <class Number>
  std::vector<std::vector<Number>> matrix(std::size_t at, Agent agent,
                                          const std::vector<Number>& values) const {
    const Place& place = places[at];
    std::vector rows(place.choices.at(agent), std::vector<Number>(place.choices.at(1 - agent)));
    for (std::size_t own = 0; own < rows.size(); ++own) {
      for (std::size_t other = 0; other < rows[own].size(); ++other) {
        Number sum = 0;
        for (std::size_t draw = 0; draw < place.choices[2]; ++draw)
          sum = sum + values[agent == 0 ? place.after(own, other, draw) : place.after(other, own, draw)];
        rows[own][other] = sum / static_cast<int>(place.choices[2]);
      }
    }
    return rows;
  }

  // The values when play is cut off after so many moves, and is then worth `endless`.
  template <class Number, class Solve>
  std::vector<Number> values_within(std::size_t moves, Agent agent, const Number& endless,
                                    const Solve& solve) const {
    std::vector<Number> values;
    for (const Place& place : places)
      values.push_back(place.next.empty() ? Number(place.rewards.at(agent)) : endless);
    for (std::vector<Number> before; moves-- > 0 && before != values;) {
      before = values;
      for (std::size_t at = 0; !places[at].next.empty(); ++at) values[at] = solve(matrix(at, agent, before));
    }
    return values;
  }
};

template <class Number>
Number maximin(const std::vector<std::vector<Number>>& rows) {
  std::vector<Number> worst;
  for (const std::vector<Number>& row : rows) worst.push_back(std::ranges::min(row));
  return std::ranges::max(worst);
}

inline std::size_t place_in(const StateGraph& graph, StateId id) {
  return graph.model().layout().var(graph.state(id), 0).to_size();
}

inline Rational distance(const Rational& a, const Rational& b) { return std::max(a + -b, b + -a); }

}  // namespace gdlz::test
