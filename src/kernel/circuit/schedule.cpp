#include "schedule.hpp"

#include <algorithm>
#include <optional>

namespace gdlz::circuit {
namespace {

Truth with_operand_negated(Truth truth, std::size_t position) {
  unsigned result = 0;
  for (unsigned row = 0; row < 8; ++row) result |= (unsigned{truth} >> (row ^ 1U << position) & 1U) << row;
  return static_cast<Truth>(result);
}

// A node's value has the node's number; copies come after those.
class Scheduler {
 public:
  Scheduler(const Logic& logic, std::vector<Cut> cuts)
      : cuts_(std::move(cuts)),
        is_ready_(cuts_.size()),
        is_inverted_(cuts_.size()),
        has_slot_(cuts_.size()),
        first_output_(cuts_.size()) {
    for (const Logic::Node& node : logic.nodes()) {
      is_ready_[result_.slots.size()] = has_slot_[result_.slots.size()] = node.is == Logic::Is::Input;
      result_.slots.push_back(node.slot);
    }
  }

  void add_stage(const Outputs& outputs) {
    result_.stages.emplace_back();
    for (const Output& output : outputs) {
      const std::uint32_t node = node_of(output.signal);
      if (!is_ready_[node] && first_output_[node] == nullptr) first_output_[node] = &output;
    }
    for (const Output& output : outputs) {
      const std::uint32_t node = node_of(output.signal);
      compute(node);
      if (first_output_[node] == &output) continue;
      const Cut copy = node == 0 ? Cut() : Cut{{node}, 1, 0xAA};
      result_.stages.back().push_back({adjusted(copy, is_negated(output.signal)),
                                       static_cast<std::uint32_t>(result_.slots.size()), true});
      result_.slots.push_back(output.slot);
    }
  }

  Schedule finish(std::uint32_t first_free) {
    has_slot_.resize(result_.slots.size(), true);
    result_.work_slots = first_free;
    std::vector<std::uint32_t> free;
    std::vector<std::size_t> last_stage(result_.slots.size());
    std::vector<bool> is_scratch(result_.slots.size());
    // Going backwards, a value takes a slot at its last use and gives it back where it is made.
    for (std::size_t stage = result_.stages.size(); stage-- > 0;) {
      for (auto gate = result_.stages[stage].rbegin(); gate != result_.stages[stage].rend(); ++gate) {
        if (is_scratch[gate->value]) free.push_back(result_.slots[gate->value].index);
        gate->must_store = gate->must_store || last_stage[gate->value] > stage;
        for (const std::uint32_t value : gate->function.nodes()) {
          if (has_slot_[value]) continue;
          if (free.empty()) free.push_back(result_.work_slots++);
          result_.slots[value] = {Slot::Work, free.back()};
          free.pop_back();
          has_slot_[value] = is_scratch[value] = true;
          last_stage[value] = stage;
        }
      }
    }
    return std::move(result_);
  }

 private:
  Cut adjusted(Cut cut, bool negated) const {
    for (std::size_t i = 0; i < cut.size; ++i) {
      if (is_inverted_[cut.leaves[i]]) cut.truth = with_operand_negated(cut.truth, i);
    }
    cut.truth = negated ? static_cast<Truth>(~cut.truth) : cut.truth;
    return cut;
  }

  // Depth first, which keeps few values alive at a time.
  void compute(std::uint32_t root) {
    for (std::vector<std::uint32_t> open{root}; !open.empty();) {
      const std::uint32_t node = open.back();
      const std::size_t waiting = open.size();
      for (const std::uint32_t leaf : cuts_[node].nodes()) {
        if (!is_ready_[node] && !is_ready_[leaf]) open.push_back(leaf);
      }
      if (open.size() > waiting) continue;
      open.pop_back();
      if (is_ready_[node]) continue;
      const Output* output = first_output_[node];
      is_ready_[node] = true;
      is_inverted_[node] =
          output != nullptr ? is_negated(output->signal) : (adjusted(cuts_[node], false).truth & 1U) != 0;
      has_slot_[node] = output != nullptr;
      if (output != nullptr) result_.slots[node] = output->slot;
      result_.stages.back().push_back({adjusted(cuts_[node], is_inverted_[node]), node, output != nullptr});
    }
  }

  std::vector<Cut> cuts_;
  std::vector<bool> is_ready_;
  std::vector<bool> is_inverted_;
  std::vector<bool> has_slot_;
  std::vector<const Output*> first_output_;
  Schedule result_;
};

}  // namespace

Schedule schedule(const Logic& logic, const std::vector<Outputs>& stages, std::size_t most_leaves,
                  std::uint32_t first_free) {
  Signals roots;
  for (const Outputs& outputs : stages)
    std::ranges::transform(outputs, std::back_inserter(roots), &Output::signal);
  Scheduler scheduler(logic, cover(logic, roots, most_leaves));
  for (const Outputs& outputs : stages) scheduler.add_stage(outputs);
  return scheduler.finish(first_free);
}

}  // namespace gdlz::circuit
