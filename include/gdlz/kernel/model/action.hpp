#pragma once

#include <boost/container/small_vector.hpp>
#include <string>
#include <vector>

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/base/random.hpp"
#include "gdlz/kernel/logic/signature.hpp"

namespace gdlz {

struct Action {
  std::size_t symbol = 0;  // in Signature::actions
  boost::container::small_vector<Integer, 2> arguments;

  std::string str(const Signature& signature) const;
  friend bool operator==(const Action&, const Action&) = default;
  friend bool operator<(const Action& a, const Action& b) {
    return a.symbol != b.symbol ? a.symbol < b.symbol : a.arguments < b.arguments;
  }
};

// The actions of one symbol whose parameters lie in the given intervals.
struct ActionBox {
  std::size_t symbol = 0;
  boost::container::small_vector<Interval, 2> sides;

  Integer size() const;
  bool contains(const Action& action) const;
  std::string str(const Signature& signature) const;  // reduce(1, 1..5)
};

// A finite set of actions, of any size. Its order is that of its boxes, the last parameter running fastest.
class ActionSet {
 public:
  // The box shares no action with those added before.
  void add(ActionBox box);
  void add(std::size_t symbol) { add({symbol, {}}); }
  void insert(const Action& action);
  void clear();

  const std::vector<ActionBox>& boxes() const { return boxes_; }
  const Integer& size() const { return size_; }
  bool empty() const { return boxes_.empty(); }
  bool contains(const Action& action) const;
  Action at(Integer position) const;
  Action sample(Random& random) const { return at(size_ == 1 ? Integer() : random.integer_below(size_)); }
  // An action whose parameters lie at the ends of their intervals.
  Action sample_corner(Random& random) const;
  // For a set that fits in memory.
  std::vector<Action> members() const;

  // The same set, sorted and with neighbouring boxes joined.
  ActionSet tidied() const;
  // Its first boxes, for a message.
  std::string str(const Signature& signature, std::size_t most_boxes = 24) const;

 private:
  std::vector<ActionBox> boxes_;
  Integer size_;
};

}  // namespace gdlz
