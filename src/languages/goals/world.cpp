#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

Object World::intern(const std::string& name) {
  const auto [entry, added] = numbers_.try_emplace(name, static_cast<Object>(names_.size()));
  if (added) names_.push_back(name);
  return entry->second;
}

void World::warn(const std::string& message, const std::string& hint) {
  constexpr std::size_t most = 20;
  if (warnings_.size() < most && std::ranges::count(warnings_, message, &Diagnostic::message) == 0)
    warnings_.push_back({Severity::Warning, {}, message, hint});
}

Expr World::side_of(const Operand& /*object*/, const Operand& /*which*/, const Origin& /*origin*/) {
  throw Error("only the objects of a recorded room have sides");
}

std::optional<Point> World::resting_place(Object /*object*/, std::size_t /*start*/, std::size_t /*end*/,
                                          const Column& /*kept*/) {
  throw Error("counting by positions needs a recorded room, whose objects have positions");
}

}  // namespace gdlz::goals
