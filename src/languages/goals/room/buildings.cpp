#include "buildings.hpp"

namespace gdlz::goals {

void Buildings::update(const std::vector<const Body*>& changed, const Body* agent) {
  if (agent != nullptr) handled_.insert(agent->touching.begin(), agent->touching.end());
  for (const Body* body : changed) {
    if (!handled_.contains(body->id)) continue;
    const bool is_held = agent != nullptr && agent->lists(body->id);
    if (is_held) leave(body->id);
    if (is_held || body->moves) {
      unsettled_.insert(body->id);
      continue;
    }
    const bool settles = unsettled_.erase(body->id) > 0;
    std::map<std::string, std::size_t> by_name;
    for (const Object other : body->touching) {
      if (slot_of_.contains(other)) by_name[name(slot_of_[other])] = slot_of_[other];
    }
    if (!settles && slot_of_.contains(body->id)) by_name[name(slot_of_[body->id])] = slot_of_[body->id];
    std::vector<std::size_t> touched;
    for (const auto& entry : by_name) touched.push_back(entry.second);
    if (settles) settle(*body, touched);
    if (slot_of_.contains(body->id)) merge(touched);
  }
}

void Buildings::settle(const Body& body, const std::vector<std::size_t>& touched) {
  const auto own = slot_of_.find(body.id);
  if (!touched.empty()) {
    if (own != slot_of_.end() && touched == std::vector{own->second}) return;
    leave(body.id);
    return join(body, touched[0]);
  }
  if (own != slot_of_.end() && members_[own->second].size() == 1) return;
  const auto free = std::ranges::find_if(members_, [](const auto& members) { return members.empty(); });
  if (free == members_.end()) return;
  join(body, static_cast<std::size_t>(free - members_.begin()));
}

void Buildings::join(const Body& body, std::size_t slot) {
  std::erase_if(members_[slot], [&](const Body* member) { return member->id == body.id; });
  members_[slot].push_back(&body);
  slot_of_[body.id] = slot;
}

void Buildings::leave(Object object) {
  if (const auto own = slot_of_.extract(object))
    std::erase_if(members_[own.mapped()], [&](const Body* member) { return member->id == object; });
}

void Buildings::merge(const std::vector<std::size_t>& slots) {
  for (std::size_t i = 1; i < slots.size(); ++i) {
    for (const Body* member : std::exchange(members_[slots[i]], {})) join(*member, slots[0]);
  }
}

}  // namespace gdlz::goals
