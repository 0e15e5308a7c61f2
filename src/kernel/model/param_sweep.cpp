#include "gdlz/kernel/model/param_sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {

namespace {

bool has_items(Expr value) { return value->is(Kind::Members) && !value->operands.empty(); }

}  // namespace

ParamSweep::ParamSweep(std::string param, Expr given, bool of_length)
    : param_(std::move(param)), of_length_(of_length) {
  if (has_items(given) && !given->last()->is_constant()) throw Error("a nested list cannot be swept");
  if (given->is(Kind::Members))
    std::ranges::transform(given->operands, std::back_inserter(items_.emplace()), &Node::value);
}

std::optional<ParamSweep> ParamSweep::over(const std::string& name, const Params& params) {
  if (params.contains(name)) return ParamSweep(name, params.at(name), false);
  for (const auto& [param, value] : params) {
    if (has_items(value) && (name == "len(" + param + ")" || name == "heaps"))
      return ParamSweep(param, value, true);
    for (std::size_t i = 0; value->is(Kind::Members) && i < value->operands.size(); ++i) {
      if (name != fmt::format("{}[{}]", param, i + 1)) continue;
      ParamSweep sweep(param, value, false);
      sweep.item_ = i;
      return sweep;
    }
  }
  return {};
}

std::vector<std::string> ParamSweep::names_in(const Params& params) {
  std::vector<std::string> names;
  for (const auto& [param, value] : params) {
    names.push_back(param);
    if (has_items(value)) names.insert(names.end(), {param + "[1]", "len(" + param + ")"});
  }
  return names;
}

std::vector<Integer> ParamSweep::items_at(const Integer& value, std::vector<Integer> items) const {
  if (of_length_ && (value < 1 || value > limits::variables))
    throw Error("a list cannot have the length " + value.str());
  if (item_ && *item_ >= items.size()) throw Error(fmt::format("'{}' has no item {}", param_, *item_ + 1));
  std::vector<Integer> list(of_length_ ? value.to_size() : items.size(), value);
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (of_length_ || item_.value_or(i) != i) list[i] = items[i % items.size()];
  }
  return list;
}

Settings ParamSweep::at(const Integer& value, Settings settings) const {
  return at({this, 1}, {&value, 1}, std::move(settings));
}

Settings ParamSweep::at(std::span<const ParamSweep> sweeps, std::span<const Integer> values,
                        Settings settings) {
  std::map<std::string, std::vector<Integer>> lists;
  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    const ParamSweep& sweep = sweeps[i];
    settings[sweep.param_] = values[i].str();
    if (!sweep.items_) continue;
    std::vector<Integer>& list = lists.try_emplace(sweep.param_, *sweep.items_).first->second;
    list = sweep.items_at(values[i], list);
    std::vector<std::string> texts;
    std::ranges::transform(list, std::back_inserter(texts), &Integer::str);
    settings[sweep.param_] = fmt::format("[{}]", fmt::join(texts, ", "));
  }
  return settings;
}

std::vector<Integer> read_sweep_values(const std::string& text) {
  constexpr std::size_t most_values = 1000;
  const auto wrong = [&] {
    return Error({}, fmt::format("'{}' is not a list of values to sweep over", text),
                 "write NAME=1..8, NAME=10..100:10 or NAME=1,2,4,8");
  };
  std::vector<Integer> values;
  for (const std::string& part : split(text, ',')) {
    const std::size_t colon = part.find(':');
    const std::string ends = part.substr(0, colon);
    const std::optional<Interval> range =
        Interval::parse(ends.find("..") == std::string::npos ? fmt::format("{0}..{0}", ends) : ends);
    const Integer step = colon == std::string::npos ? 1 : Integer::parse(part.substr(colon + 1)).value_or(0);
    if (!range || step < 1) throw wrong();
    for (Integer value = range->low; value <= range->high; value += step) {
      if (values.size() == most_values)
        throw Error(fmt::format("a sweep has at most {} values", most_values));
      values.push_back(value);
    }
  }
  if (values.empty()) throw wrong();
  return values;
}

}  // namespace gdlz
