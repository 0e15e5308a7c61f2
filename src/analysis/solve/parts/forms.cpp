#include "forms.hpp"

namespace gdlz::parts {

namespace {

std::uint64_t pair_of(Form a, Form b) { return std::uint64_t{a} << 32U | b; }

}  // namespace

std::size_t Forms::bytes() const {
  constexpr std::size_t for_a_form = 300;
  constexpr std::size_t for_a_pair = 40;
  return forms_.size() * for_a_form + (order_.size() + sums_.size()) * for_a_pair;
}

Form Forms::intern(Options options) {
  constexpr std::uint32_t largest = 1 << 15;
  const auto [known, is_new] = numbers_.try_emplace(options, forms_.size());
  if (!is_new) return known->second;
  Entry entry{std::move(options)};
  for (const Agent agent : {0U, 1U}) {
    for (const Form option : entry.options.at(agent)) {
      entry.size = std::min(largest, entry.size + size(option));
      if (!wins_first(option, 1 - agent)) entry.wins_first.at(agent) = true;
    }
  }
  forms_.push_back(std::move(entry));
  return known->second;
}

bool Forms::is_as_good(Form a, Form b, Agent agent) {
  if (a == b) return true;
  if (agent == 1) std::swap(a, b);
  if ((wins_first(b, 0) && !wins_first(a, 0)) || (wins_first(a, 1) && !wins_first(b, 1))) return false;
  if (const auto known = order_.find(pair_of(a, b)); known != order_.end()) return known->second;
  const bool holds =
      std::ranges::none_of(options(a, 1), [&](Form right) { return is_as_good(b, right, 0); }) &&
      std::ranges::none_of(options(b, 0), [&](Form left) { return is_as_good(left, a, 0); });
  return order_[pair_of(a, b)] = holds;
}

void Forms::drop_dominated(std::vector<Form>& options, Agent agent) {
  std::vector<Form> kept;
  for (const Form option : options) {
    if (std::ranges::any_of(kept, [&](Form other) { return is_as_good(other, option, agent); })) continue;
    std::erase_if(kept, [&](Form other) { return is_as_good(option, other, agent); });
    kept.push_back(option);
  }
  std::ranges::sort(kept);
  options = std::move(kept);
}

Form Forms::canonical(Options options) {
  budget_.check_time();
  for (const Agent agent : {0U, 1U}) drop_dominated(options.at(agent), agent);
  // It has the value of the result, and serves only for comparisons.
  const Form whole = intern(options);
  for (const Agent agent : {0U, 1U}) {
    std::vector<Form> open = std::exchange(options.at(agent), {});
    while (!open.empty()) {
      const Form option = open.back();
      open.pop_back();
      const std::vector<Form>& replies = this->options(option, 1 - agent);
      const auto reversing =
          std::ranges::find_if(replies, [&](Form reply) { return is_as_good(whole, reply, agent); });
      if (reversing == replies.end()) {
        options.at(agent).push_back(option);
      } else {
        std::ranges::copy(this->options(*reversing, agent), std::back_inserter(open));
      }
    }
    drop_dominated(options.at(agent), agent);
  }
  return intern(std::move(options));
}

Form Forms::sum(Form a, Form b) {
  if (a > b) std::swap(a, b);
  if (a == zero) return b;
  if (const auto known = sums_.find(pair_of(a, b)); known != sums_.end()) return known->second;
  Options both;
  for (const Agent agent : {0U, 1U}) {
    for (const Form option : options(a, agent)) both.at(agent).push_back(sum(option, b));
    for (const Form option : options(b, agent)) both.at(agent).push_back(sum(a, option));
  }
  const Form result = canonical(std::move(both));
  return sums_[pair_of(a, b)] = result;
}

Form Forms::negative(Form form) {
  if (forms_[form].negative) return *forms_[form].negative;
  Options swapped;
  for (const Agent agent : {0U, 1U}) {
    for (const Form option : options(form, agent)) swapped.at(1 - agent).push_back(negative(option));
    std::ranges::sort(swapped.at(1 - agent));
  }
  return *(forms_[form].negative = intern(std::move(swapped)));
}

}  // namespace gdlz::parts
