#pragma once

#include <array>
#include <boost/dynamic_bitset.hpp>
#include <unordered_map>

#include "gdlz/kernel/base/rational.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz::goals {

// Anything with a name: a thing, a colour, a side or a number.
using Object = std::uint32_t;
using Objects = boost::container::small_vector<Object, 6>;

struct Window {
  std::size_t first = 0;
  std::size_t size = 0;
};

// A bit for each state of a window.
using Column = boost::dynamic_bitset<>;
struct Truths {
  Column holds;
  Column known;
};

struct Value {
  enum class Is : std::uint8_t { Unknown, Measured, Exact, Symbol };

  Is is = Is::Unknown;
  double real = 0;
  Rational exact;
  Object symbol = 0;

  static Value of(const Rational& number) { return {Is::Exact, number.to_double(), number}; }
};
// Each value lasts from its state of the window until the next one's. The first is at 0.
using Series = std::vector<std::pair<std::size_t, Value>>;

using Point = std::array<double, 3>;

// Play to be scored: a sequence of states, and what the names of a game mean in them. Errors have no place.
class World {
 public:
  virtual ~World() = default;

  Object intern(const std::string& name);
  const std::string& name_of(Object object) const { return names_[object]; }

  virtual std::size_t states() const = 0;
  // Throws Error unless the predicate or function exists, with that many arguments.
  virtual void check(const std::string& name, std::size_t arity, bool is_function) = 0;
  virtual Objects members(const std::string& type) = 0;
  virtual Object named(const std::string& name) = 0;
  virtual Truths predicate(const std::string& name, const Objects& arguments, Window window) = 0;
  virtual Series function(const std::string& name, const Objects& arguments, Window window) = 0;
  virtual Rational seconds_at(std::size_t state) const { return state; }
  // The most special type that has it, or "".
  virtual std::string type_of(Object object) = 0;
  virtual Object side(Object object, Object which);
  // Where it rests between two states, or nothing if it moves. Only `kept` states count.
  virtual std::optional<Point> resting_place(Object object, std::size_t start, std::size_t end,
                                             const Column& kept);

  // What may make a score differ from the one that its author expects.
  const Diagnostics& warnings() const { return warnings_; }

 protected:
  void warn(const std::string& message, const std::string& hint);

 private:
  Diagnostics warnings_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, Object> numbers_;
};

// Propositions are predicates, variables functions and sets types. The path must outlast it, and may change.
std::unique_ptr<World> world_of_path(const Path& path);
// A recorded room trace, or a list of facts and values. `domain` names the room.
std::unique_ptr<World> read_trace(const SourcePtr& trace, const SourcePtr& rooms, const std::string& domain);
// Throws Error for the first fault in the data of rooms.
void check_rooms(const SourcePtr& rooms);
// A room in which nothing has been seen.
std::unique_ptr<World> empty_room(const SourcePtr& rooms, const std::string& domain);

}  // namespace gdlz::goals
