#include "facts_world.hpp"

#include <fmt/format.h>

#include <deque>
#include <nlohmann/json.hpp>
#include <sstream>

#include "gdlz/kernel/base/limits.hpp"
#include "recorded_world.hpp"
#include "vocabulary.hpp"

namespace gdlz::goals {
namespace {

using nlohmann::json;

void require_keys(const json& object, const std::vector<std::string>& known) {
  for (const auto& member : object.get_ref<const json::object_t&>()) {
    if (std::ranges::count(known, member.first) == 0)
      throw Error({}, fmt::format("a trace has no key '{}' there", member.first),
                  did_you_mean(member.first, known));
  }
}

// Facts are split at spaces, so a name with one inside could never be met in them.
std::string one_word(const std::string& name) {
  std::istringstream words(name);
  std::string word;
  if (std::string second; words >> word && !(words >> second)) return word;
  throw Error({}, fmt::format("'{}' is no name", name), "a name in a trace is one word, such as red_ball");
}

class FactsWorld final : public RecordedWorld {
 public:
  explicit FactsWorld(const json& trace) {
    require_keys(trace, {"types", "predicates", "states"});
    using Lists = std::map<std::string, std::vector<std::string>>;
    Lists types;
    for (const auto& [type, members] : trace.value("types", Lists()))
      std::ranges::transform(members, std::back_inserter(types[one_word(type)]), one_word);
    add_types(types);
    const std::set<Object> typed = objects_;
    for (const std::string& example : trace.value("predicates", std::vector<std::string>()))
      atom_of(example, false);
    for (const json& state : trace.at("states").get_ref<const json::array_t&>()) {
      const std::size_t number = states();
      try {
        add_state(state);
      } catch (const Error& error) {
        throw Error({}, fmt::format("state {} of the trace: {}", number, error.what()),
                    error.diagnostics()[0].hint);
      } catch (const json::exception&) {
        throw Error({}, fmt::format("state {} of the trace has the wrong form", number),
                    R"(a state reads {"facts": ["on a b"], "values": {"distance a b": 2}, "seconds": 0})");
      }
    }
    warn_of_misspellings(typed);
  }

  std::size_t states() const override { return seconds_.size(); }
  Rational seconds_at(std::size_t state) const override { return seconds_[state]; }

  void check(const std::string& name, std::size_t arity, bool is_function) override {
    if (forms_.contains({name, arity, is_function})) return;
    const std::string hint = is_function ? "" : "one that never holds is listed under \"predicates\"";
    if (!is_function && misuse(name, arity, false).empty())
      return warn(fmt::format("the trace never mentions '{}', so it is false throughout", name), hint);
    throw Error({},
                fmt::format("the trace has no {} '{}' with {}", is_function ? "values of" : "predicate", name,
                            counted(arity, "argument")),
                hint);
  }

  Objects members(const std::string& type) override {
    if (const auto found = types_.find(type); found != types_.end()) return found->second;
    if (objects_.contains(intern(type))) return {intern(type)};
    throw Error(fmt::format("the trace has no type '{}'", type));
  }

  Object named(const std::string& name) override {
    if (!objects_.contains(intern(name)))
      throw Error({}, fmt::format("the trace has no object '{}'", name), "list it under \"types\"");
    return intern(name);
  }

  Truths predicate(Object name, const Objects& arguments, Window window) override {
    Truths truths = Truths::everywhere_known(Column(window.size));
    for (const std::size_t state : facts_[{name, arguments}]) {
      if (state >= window.first && state - window.first < window.size) truths.holds.set(state - window.first);
    }
    return truths;
  }

  Series function(Object name, const Objects& arguments, Window window) override {
    const Series& all = values_[{name, arguments}];
    auto next = std::ranges::upper_bound(all, window.first, {}, &Series::value_type::first);
    Series series{{0, next == all.begin() ? Value() : std::prev(next)->second}};
    for (; next != all.end() && next->first - window.first < window.size; ++next)
      series.emplace_back(next->first - window.first, next->second);
    return series;
  }

  std::string type_of(Object object) override {
    std::pair<std::size_t, std::string> smallest{~std::size_t{0}, ""};
    for (const auto& [name, members] : types_) {
      if (std::ranges::count(members, object) > 0) smallest = std::min(smallest, {members.size(), name});
    }
    return smallest.second;
  }

  std::optional<Point> resting_place(Object object, std::size_t start, std::size_t end,
                                     const Column& /*kept*/) override {
    check("x_position", 1, true);
    Point place{};
    for (std::size_t axis = 0; axis < place.size(); ++axis) {
      const Series series = function(coordinates_.at(axis), {object}, {start, end + 1 - start});
      place.at(axis) = series[0].second.real;
      if (axis == 0 && series[0].second.is == Value::Is::Unknown) return {};
      if (std::ranges::any_of(series, [&](const auto& entry) { return entry.second.real != place.at(axis); }))
        return {};
    }
    return place;
  }

 private:
  using Atom = std::pair<Object, Objects>;

  // A member that is itself a type brings in its own members.
  void add_types(const std::map<std::string, std::vector<std::string>>& lists) {
    std::size_t entries = 0;
    for (const auto& [type, own] : lists) {
      Objects& members = types_[type];
      std::set<std::string_view> seen;
      for (std::deque<std::string_view> open(own.begin(), own.end()); !open.empty(); open.pop_front()) {
        if (++entries > limits::tokens)
          throw Error(fmt::format("the trace's types are past the limit of {} members", limits::tokens));
        const std::string name(open.front());
        if (!seen.insert(open.front()).second) continue;
        const auto subtype = lists.find(name);
        if (subtype != lists.end()) open.insert(open.end(), subtype->second.begin(), subtype->second.end());
        if (subtype == lists.end() || std::ranges::count(subtype->second, name) > 0)
          members.push_back(*objects_.insert(intern(name)).first);
      }
    }
  }

  void warn_of_misspellings(const std::set<Object>& typed) {
    constexpr std::size_t most_pairs = 1'000'000;
    if (typed.size() * (objects_.size() - typed.size()) > most_pairs) return;
    std::vector<std::string> names;
    std::ranges::transform(typed, std::back_inserter(names), [&](Object object) { return name_of(object); });
    for (const Object object : objects_) {
      const std::string hint = typed.contains(object) ? "" : did_you_mean(name_of(object), names);
      if (!hint.empty() && !Integer::parse(name_of(object)))
        warn(fmt::format("'{}' is in none of the trace's types", name_of(object)), hint);
    }
  }

  Atom atom_of(const std::string& text, bool is_function) {
    if (text.find_first_of("(),") != std::string::npos)
      throw Error(fmt::format("write '{}' as words with spaces between them", text));
    std::istringstream words(text);
    std::string name;
    words >> name;
    Atom atom{intern(name), {}};
    for (std::string word; words >> word;) atom.second.push_back(*objects_.insert(intern(word)).first);
    forms_.emplace(name, atom.second.size(), is_function);
    return atom;
  }

  static Rational number_of(const json& number) {
    return number.is_number_integer() ? Rational::parse(number.dump()).value()
                                      : Rational::of(number.get<double>());
  }

  void add_state(const json& state) {
    require_keys(state, {"facts", "values", "seconds"});
    const std::size_t number = states();
    for (const std::string& fact : state.value("facts", std::vector<std::string>()))
      facts_[atom_of(fact, false)].push_back(number);
    const json values = state.value("values", json::object());
    for (const auto& [term, value] : values.get_ref<const json::object_t&>()) {
      Series& series = values_[atom_of(term, true)];
      if (!series.empty() && series.back().first == number)
        throw Error(fmt::format("'{}' has two values in one state", term));
      series.emplace_back(
          number, value.is_string() ? Value{Value::Is::Symbol,
                                            0,
                                            {},
                                            *objects_.insert(intern(trimmed(value.get<std::string>()))).first}
                                    : Value::of(number_of(value)));
    }
    const Rational by_default = seconds_.empty() ? 0 : seconds_.back() + 1;
    seconds_.push_back(state.contains("seconds") ? number_of(state["seconds"]) : by_default);
    if (number > 0 && seconds_[number] < seconds_[number - 1])
      throw Error("its time is before that of the last state");
  }

  std::array<Object, 3> coordinates_{intern("x_position"), intern("y_position"), intern("z_position")};
  std::map<std::string, Objects> types_;
  std::set<Object> objects_;
  std::set<std::tuple<std::string, std::size_t, bool>> forms_;
  std::map<Atom, std::vector<std::size_t>> facts_;
  std::map<Atom, Series> values_;
  std::vector<Rational> seconds_;
};

}  // namespace

std::unique_ptr<World> world_of_facts(const json& trace) { return std::make_unique<FactsWorld>(trace); }

}  // namespace gdlz::goals
