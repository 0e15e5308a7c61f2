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
  }
  return {};
}

std::vector<std::string> ParamSweep::names_in(const Params& params) {
  std::vector<std::string> names;
  for (const auto& [param, value] : params) {
    names.push_back(param);
    if (has_items(value)) names.push_back("len(" + param + ")");
  }
  return names;
}

Settings ParamSweep::at(const Integer& value, Settings settings) const {
  settings[param_] = value.str();
  if (!items_) return settings;
  if (of_length_ && (value < 1 || value > limits::variables))
    throw Error("a list cannot have the length " + value.str());
  std::vector<std::string> list(of_length_ ? value.to_size() : items_->size(), value.str());
  for (std::size_t i = 0; of_length_ && i < list.size(); ++i) list[i] = (*items_)[i % items_->size()].str();
  settings[param_] = fmt::format("[{}]", fmt::join(list, ", "));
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
