#include "sweep.hpp"

#include "gdlz/base/limits.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

std::vector<Integer> parse_values(const std::string& text) {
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
        parse_interval(ends.find("..") == std::string::npos ? fmt::format("{0}..{0}", ends) : ends);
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

}  // namespace

Sweep::Sweep(const std::string& text, const Game& game)
    : name_(text.substr(0, text.find('='))), param_(name_) {
  values_ = parse_values(text.substr(std::min(text.size(), name_.size() + 1)));
  const std::map<std::string, Expr> params = game.params();
  std::vector<std::string> known{"bounds"};
  for (const auto& [name, value] : params) {
    known.push_back(name);
    if (!value->is(Kind::Members) || value->operands.empty()) continue;
    known.push_back("len(" + name + ")");
    if (over_ == Over::Length || (name_ != known.back() && (name_ != "heaps" || params.contains(name_))))
      continue;
    over_ = Over::Length;
    param_ = name;
  }
  if (params.contains(param_)) {
    if (Expr given = params.at(param_); given->is(Kind::Members)) {
      std::ranges::transform(given->operands, std::back_inserter(items_.emplace()), &Node::value);
    }
  } else if (name_ == "bounds") {
    over_ = Over::Bounds;
  } else {
    throw Error({}, fmt::format("there is no '{}' to sweep over", name_),
                fmt::format("this game has {}", fmt::join(known, ", ")));
  }
}

Arguments Sweep::at(const Integer& value, Arguments arguments) const {
  if (over_ == Over::Bounds) {
    arguments.values["--bounds"] = {
        Interval{arguments.interval("--bounds").value_or(Interval{0, 0}).low, value}.str()};
    return arguments;
  }
  if (over_ == Over::Length && (value < 1 || value > limits::variables))
    throw Error("a list cannot have the length " + value.str());
  const std::vector<Integer> items = items_.value_or(std::vector<Integer>());
  std::vector<std::string> list(over_ == Over::Length ? value.to_size() : items.size(), value.str());
  for (std::size_t i = 0; over_ == Over::Length && i < list.size(); ++i)
    list[i] = items[i % items.size()].str();
  arguments.values["--set"].push_back(param_ + "=" +
                                      (items_ ? fmt::format("[{}]", fmt::join(list, ", ")) : value.str()));
  return arguments;
}

}  // namespace gdlz::cli
