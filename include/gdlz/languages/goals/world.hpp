#pragma once

#include <array>
#include <unordered_map>

#include "gdlz/kernel/base/rational.hpp"
#include "gdlz/kernel/model/path.hpp"
#include "gdlz/kernel/temporal/columns.hpp"

namespace gdlz::goals {

// Anything with a name: a thing, a colour, a side or a number.
using Object = std::uint32_t;
using Objects = boost::container::small_vector<Object, 6>;

using Point = std::array<double, 3>;

// An argument of a predicate or a function.
struct Operand {
  Expr term = nullptr;  // null for one object that has no constant
  Objects objects;      // that it may stand for; a side has none
};

// What the names of a game mean, and the play to be scored. Errors have no place, unless a formula gives one.
class World : public Recording {
 public:
  Object intern(const std::string& name);
  const std::string& name_of(Object object) const { return names_[object]; }

  // The store in which a goal is lowered.
  virtual Formulas& formulas() = 0;
  virtual Objects members(const std::string& type) = 0;
  virtual Object named(const std::string& name) = 0;
  // The most special type that has it, or "".
  virtual std::string type_of(Object object) = 0;
  // A Name has its object's number. Null for an object that formulas cannot name.
  virtual Expr constant(Object object) = 0;
  // Whether a function's value may be an object.
  virtual bool has_symbolic_values() const = 0;
  // Throws Error unless the predicate or function exists, with that many arguments.
  virtual void check(const std::string& name, std::size_t arity, bool is_function) = 0;
  // The atom or term of a name that has been checked. Null if it must be given one object for each operand.
  virtual Expr apply(const Origin& name, std::span<const Operand> operands, bool is_function) = 0;
  virtual Expr side_of(const Operand& object, const Operand& which, const Origin& origin);

  virtual std::size_t states() const = 0;
  virtual std::optional<Rational> measure(Expr term, const Bindings& bindings, std::size_t state) = 0;
  virtual Rational seconds_at(std::size_t state) const { return state; }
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
