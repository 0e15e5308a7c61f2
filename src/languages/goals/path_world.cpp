#include <fmt/format.h>

#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {
namespace {

class PathWorld final : public World {
 public:
  explicit PathWorld(const Path& path) : path_(path), model_(path.model()), signature_(model_.signature()) {
    for (const std::string& name : signature_.names) intern(name);
  }

  std::size_t states() const override { return path_.length() + 1; }

  void check(const std::string& name, std::size_t arity, bool is_function) override {
    const Family* family = find(name, is_function || is_counted(name));
    const bool is_head = !is_function && (name == "terminal" || name == "wins");
    if (!is_function && !is_head && model_.terms() != nullptr && model_.terms()->fact_names().contains(name))
      return;
    if (family == nullptr && !is_head) {
      std::vector<std::string> known;
      std::ranges::transform((is_function ? signature_.vars : signature_.props).all(),
                             std::back_inserter(known), &Family::name);
      throw Error({}, fmt::format("the game has no {} '{}'", is_function ? "variable" : "proposition", name),
                  did_you_mean(name, known));
    }
    const std::size_t wanted = is_head ? static_cast<std::size_t>(name == "wins") : family->domains.size();
    if (arity != wanted)
      throw Error(fmt::format("'{}' takes {}, not {}", name, counted(wanted, "argument"), arity));
  }

  // A set, the agents, one name or number, or the first subscripts of a variable or proposition.
  Objects members(const std::string& type) override {
    Objects all;
    const Family* family = find(type, true) != nullptr ? find(type, true) : find(type, false);
    if (const auto set = signature_.sets.find(type); set != signature_.sets.end()) {
      for (const std::size_t member : set->second) all.push_back(static_cast<Object>(member));
    } else if (type == "agents") {
      for (Object agent = 0; agent < model_.agents(); ++agent) all.push_back(agent);
    } else if (family != nullptr && !family->domains.empty()) {
      for (std::size_t i = 0; i < family->domains[0].size(); ++i)
        all.push_back(intern(signature_.value_name(family->domains[0], family->domains[0].at(i))));
    } else if (intern(type) < signature_.names.size() || Integer::parse(type)) {
      all.push_back(intern(type));
    } else {
      std::vector<std::string> known{"agents"};
      for (const auto& entry : signature_.sets) known.push_back(entry.first);
      throw Error({}, fmt::format("the game has no set '{}'", type), did_you_mean(type, known));
    }
    return all;
  }

  Object named(const std::string& name) override {
    if (intern(name) < signature_.names.size()) return intern(name);
    throw Error({}, fmt::format("the game has no name '{}'", name), did_you_mean(name, signature_.names));
  }

  Truths predicate(const std::string& name, const Objects& arguments, Window window) override {
    Truths truths{Column(window.size), ~Column(window.size)};
    const bool is_head = name == "terminal" || name == "wins";
    const bool counts = is_counted(name);
    const std::optional<std::size_t> slot = is_head ? std::nullopt : slot_of(name, arguments, counts);
    for (std::size_t i = 0; i < window.size; ++i) {
      const View state = path_.state(window.first + i);
      if (slot) truths.holds[i] = counts ? model_.layout().var(state, *slot) > 0 : Layout::prop(state, *slot);
      if (is_head)
        truths.holds[i] = arguments.empty()
                              ? model_.terminal(state)
                              : arguments[0] < model_.agents() && model_.wins(state, arguments[0]);
    }
    return truths;
  }

  Series function(const std::string& name, const Objects& arguments, Window window) override {
    const std::optional<std::size_t> slot = slot_of(name, arguments, true);
    if (!slot) throw Error(fmt::format("an index of '{}' is out of its range", name));
    Series series;
    for (std::size_t i = 0; i < window.size; ++i) {
      const Rational value = model_.layout().var(path_.state(window.first + i), *slot);
      if (series.empty() || series.back().second.exact != value) series.emplace_back(i, Value::of(value));
    }
    return series;
  }

  std::string type_of(Object object) override {
    std::pair<std::size_t, std::string> smallest{~std::size_t{0}, object < model_.agents() ? "agents" : ""};
    for (const auto& [name, set] : signature_.sets) {
      if (std::ranges::count(set, object) > 0) smallest = std::min(smallest, {set.size(), name});
    }
    return smallest.second;
  }

 private:
  // Whether `name` is a variable that counts copies of an atom, as in a BTL world. Used as a predicate, it
  // holds when the count is above 0.
  bool is_counted(const std::string& name) const {
    return signature_.counts_copies && find(name, true) != nullptr;
  }

  const Family* find(const std::string& name, bool is_function) const {
    const std::vector<Family>& families = (is_function ? signature_.vars : signature_.props).all();
    const auto found = std::ranges::find(families, name, &Family::name);
    return found != families.end() ? &*found : nullptr;
  }

  std::optional<std::size_t> slot_of(const std::string& name, const Objects& arguments,
                                     bool is_function) const {
    if (!is_function && model_.terms() != nullptr) {
      std::string text = name;
      for (const Object argument : arguments) text += " " + name_of(argument);
      return model_.terms()->find_fact("(" + text + ")", {});
    }
    const Family& family = *find(name, is_function);
    std::vector<Integer> subscripts;
    for (const Object argument : arguments) {
      const bool is_name = argument < signature_.names.size();
      if (is_name != family.domains[subscripts.size()].of_names() ||
          (!is_name && !Integer::parse(name_of(argument))))
        return {};
      subscripts.push_back(is_name ? argument : *Integer::parse(name_of(argument)));
    }
    return family.slot_of(subscripts);
  }

  const Path& path_;
  const Model& model_;
  const Signature& signature_;
};

}  // namespace

std::unique_ptr<World> world_of_path(const Path& path) { return std::make_unique<PathWorld>(path); }

}  // namespace gdlz::goals
