#pragma once

#include "body.hpp"

namespace gdlz::goals {

// Follows which of the objects that the agent has handled stand together.
class Buildings {
 public:
  explicit Buildings(std::size_t slots) : members_(slots) {}

  // The bodies that have a record in this frame, in the order of their ids. They must stay where they are.
  void update(const std::vector<const Body*>& changed, const Body* agent);
  const std::vector<const Body*>& members(std::size_t slot) const { return members_[slot]; }
  static std::string name(std::size_t slot) { return "building_" + std::to_string(slot); }

 private:
  void settle(const Body& body, const std::vector<std::size_t>& touched);
  void join(const Body& body, std::size_t slot);
  void leave(Object object);
  void merge(const std::vector<std::size_t>& slots);

  std::vector<std::vector<const Body*>> members_;
  std::map<Object, std::size_t> slot_of_;
  std::set<Object> handled_;
  std::set<Object> unsettled_;
};

}  // namespace gdlz::goals
