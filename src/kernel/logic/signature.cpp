#include "gdlz/kernel/logic/signature.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {
namespace {

std::string member_name(const Signature& signature, const Family& family, std::size_t slot, char open,
                        char close) {
  if (family.domains.empty()) return family.name;
  std::vector<std::string> subscripts;
  for (const Integer& value : family.subscripts_of(slot)) {
    subscripts.push_back(signature.value_name(family.domains[subscripts.size()], value));
  }
  return fmt::format("{}{}{}{}", family.name, open, fmt::join(subscripts, ", "), close);
}

}  // namespace

bool is_reserved_word(std::string_view name) {
  static constexpr std::array<std::string_view, 12> words{"always", "and",     "eventually",  "exists",
                                                          "forall", "in",      "next",        "not",
                                                          "or",     "release", "strong_next", "until"};
  return std::ranges::binary_search(words, name);
}

std::string as_name(std::string_view name) {
  return name_length(name) == name.size() && !is_reserved_word(name) ? std::string(name)
                                                                     : fmt::format("\"{}\"", name);
}

Domain::Domain(std::vector<Integer> members, bool of_names)
    : size_(members.size()), of_names_(of_names), members_(std::move(members)), by_value_(size_) {
  std::iota(by_value_.begin(), by_value_.end(), 0);
  std::ranges::sort(by_value_, {}, [this](std::size_t position) { return members_[position]; });
  if (size_ > 0 && std::ranges::is_sorted(members_) && members_.back() - members_.front() + 1 == size_) {
    low_ = members_.front();
    members_.clear();
  }
}

std::optional<std::size_t> Domain::position_of(const Integer& value) const {
  if (is_range()) {
    const Integer position = value - low_;
    return position.sign() >= 0 && position < size_ ? std::optional(position.to_size()) : std::nullopt;
  }
  const auto found =
      std::ranges::lower_bound(by_value_, value, {}, [this](std::size_t at) { return members_[at]; });
  return found != by_value_.end() && members_[*found] == value ? std::optional(*found) : std::nullopt;
}

IntegerSet Domain::values() const {
  if (is_range()) return IntegerSet({low_, low_ + size_ - 1});
  IntegerSet all;
  for (const Integer& member : members_) all = all | IntegerSet(Range::point(member));
  return all;
}

std::size_t Family::size() const {
  std::size_t product = 1;
  for (const Domain& domain : domains) product *= domain.size();
  return product;
}

std::optional<std::size_t> Family::slot_of(std::span<const Integer> subscripts) const {
  std::size_t offset = 0;
  for (std::size_t i = 0; i < domains.size(); ++i) {
    const auto position = domains[i].position_of(subscripts[i]);
    if (!position) return {};
    offset = offset * domains[i].size() + *position;
  }
  return first + offset;
}

std::vector<Integer> Family::subscripts_of(std::size_t slot) const {
  std::vector<Integer> subscripts(domains.size());
  std::size_t offset = slot - first;
  for (std::size_t i = domains.size(); i-- > 0;) {
    subscripts[i] = domains[i].at(offset % domains[i].size());
    offset /= domains[i].size();
  }
  return subscripts;
}

std::size_t Families::add(std::string name, std::vector<Domain> domains) {
  families_.push_back({std::move(name), std::move(domains), slots_});
  slots_ += families_.back().size();
  return families_.size() - 1;
}

const Family& Families::owner_of(std::size_t slot) const {
  return *std::prev(std::ranges::upper_bound(families_, slot, {}, &Family::first));
}

std::string ActionSymbol::str() const {
  return parameters.empty() ? name : fmt::format("{}({})", name, fmt::join(parameters, ", "));
}

std::size_t Signature::add_action(ActionSymbol action) {
  action_numbers.emplace(action.name, actions.size());
  actions.push_back(std::move(action));
  return actions.size() - 1;
}

std::optional<std::size_t> Signature::find_action(std::string_view name) const {
  const auto found = action_numbers.find(name);
  return found != action_numbers.end() ? std::optional(found->second) : std::nullopt;
}

std::vector<std::string> Signature::action_names() const {
  std::vector<std::string> all;
  std::ranges::transform(actions, std::back_inserter(all), &ActionSymbol::name);
  return all;
}

std::string Signature::argument_name(std::size_t action, std::size_t position, const Integer& value) const {
  return actions[action].takes_names(position) && value >= 0 && value < names.size() ? names[value.to_size()]
                                                                                     : value.str();
}

std::string Signature::prop_name(std::size_t slot) const {
  return member_name(*this, props.owner_of(slot), slot, '(', ')');
}

std::optional<Square> Signature::square_of(std::size_t slot) const {
  if (const auto found = squares.find(slot); found != squares.end()) return found->second;
  const Family& family = props.owner_of(slot);
  if (family.domains.size() != 3 || family.domains[0].of_names() || family.domains[1].of_names()) return {};
  const std::vector<Integer> subscripts = family.subscripts_of(slot);
  return Square{family.name, subscripts[0], subscripts[1], value_name(family.domains[2], subscripts[2])};
}

std::string Signature::var_name(std::size_t slot) const {
  return member_name(*this, vars.owner_of(slot), slot, '[', ']');
}

std::string Signature::value_name(const Domain& domain, const Integer& value) const {
  return domain.of_names() ? names[value.to_size()] : value.str();
}

std::string Signature::domain_name(const Domain& domain) const {
  if (domain.is_range() && !domain.of_names()) {
    return fmt::format("{}..{}", domain.at(0).str(), (domain.at(0) + domain.size() - 1).str());
  }
  std::vector<std::string> members;
  members.reserve(domain.size());
  for (std::size_t i = 0; i < domain.size(); ++i) members.push_back(value_name(domain, domain.at(i)));
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

std::vector<std::string> Signature::agent_names() const {
  return {names.begin(), names.begin() + static_cast<std::ptrdiff_t>(agents)};
}

}  // namespace gdlz
