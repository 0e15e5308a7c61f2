#include "game_world.hpp"

#include <fmt/format.h>

namespace gdlz::goals {
namespace {

bool is_one_object(const Operand& operand) { return operand.objects.size() == 1; }

}  // namespace

GameWorld::GameWorld(Formulas& formulas, TermLookup* terms, const Path* path)
    : formulas_(formulas), signature_(formulas.signature()), terms_(terms), path_(path) {
  for (const std::string& name : signature_.names) intern(name);
  if (path != nullptr) recording_.emplace(*path);
}

bool GameWorld::is_counted(const std::string& name) const {
  return signature_.counts_copies && find(name, true) != nullptr;
}

const Family* GameWorld::find(const std::string& name, bool is_function) const {
  const std::vector<Family>& families = (is_function ? signature_.vars : signature_.props).all();
  const auto found = std::ranges::find(families, name, &Family::name);
  return found != families.end() ? &*found : nullptr;
}

void GameWorld::check(const std::string& name, std::size_t arity, bool is_function) {
  const Family* family = find(name, is_function || is_counted(name));
  const bool is_head = !is_function && (name == "terminal" || name == "wins");
  if (!is_function && !is_head && terms_ != nullptr && terms_->fact_names().contains(name)) return;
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
Objects GameWorld::members(const std::string& type) {
  Objects all;
  const Family* family = find(type, true) != nullptr ? find(type, true) : find(type, false);
  if (const auto set = signature_.sets.find(type); set != signature_.sets.end()) {
    for (const std::size_t member : set->second) all.push_back(static_cast<Object>(member));
  } else if (type == "agents") {
    for (Object agent = 0; agent < signature_.agents; ++agent) {
      if (!signature_.chance.contains(agent)) all.push_back(agent);
    }
  } else if (family != nullptr && !family->domains.empty()) {
    for (std::size_t i = 0; i < family->domains[0].size(); ++i)
      all.push_back(intern(signature_.value_name(family->domains[0], family->domains[0].at(i))));
  } else if (constant(intern(type)) != nullptr) {
    all.push_back(intern(type));
  } else {
    std::vector<std::string> known{"agents"};
    for (const auto& entry : signature_.sets) known.push_back(entry.first);
    throw Error({}, fmt::format("the game has no set '{}'", type), did_you_mean(type, known));
  }
  return all;
}

// Where facts are terms, any word may be part of one, and the lookup of the fact finds a misspelling.
Object GameWorld::named(const std::string& name) {
  if (intern(name) < signature_.names.size() || terms_ != nullptr) return intern(name);
  throw Error({}, fmt::format("the game has no name '{}'", name), did_you_mean(name, signature_.names));
}

std::string GameWorld::type_of(Object object) {
  std::pair<std::size_t, std::string> smallest{~std::size_t{0}, object < signature_.agents ? "agents" : ""};
  for (const auto& [name, set] : signature_.sets) {
    if (std::ranges::count(set, object) > 0) smallest = std::min(smallest, {set.size(), name});
  }
  return smallest.second;
}

Expr GameWorld::constant(Object object) {
  if (object < signature_.names.size()) return formulas_.name(object);
  const std::optional<Integer> number = Integer::parse(name_of(object));
  return number ? formulas_.number(*number) : nullptr;
}

bool GameWorld::lies_within(const Operand& operand, const Domain& domain) {
  return std::ranges::all_of(operand.objects, [&](Object object) {
    Expr own = constant(object);
    return own != nullptr && own->is(Kind::Name) == domain.of_names() && domain.position_of(own->value);
  });
}

Expr GameWorld::apply(const Origin& name, std::span<const Operand> operands, bool is_function) {
  if (is_function) return member_of(name, operands, true);
  if (name.name == "terminal") return formulas_.make(Kind::Terminal);
  if (name.name != "wins")
    return terms_ != nullptr ? fact(name.name, operands) : member_of(name, operands, false);
  if (!is_one_object(operands[0])) return nullptr;
  const Object agent = operands[0].objects[0];
  return agent < signature_.agents ? formulas_.make(Kind::Wins, {formulas_.name(agent)})
                                   : formulas_.truth(false);
}

// A proposition is false for objects outside its domains. A variable has no value there.
Expr GameWorld::member_of(const Origin& name, std::span<const Operand> operands, bool is_function) {
  const bool is_variable = is_function || is_counted(name.name);
  const Family& family = *find(name.name, is_variable);
  const auto number =
      static_cast<std::size_t>(&family - (is_variable ? signature_.vars : signature_.props).all().data());
  Exprs subscripts;
  for (const Operand& operand : operands) {
    const Domain& domain = family.domains[subscripts.size()];
    if (!lies_within(operand, domain)) {
      if (!is_one_object(operand)) return nullptr;
      if (!is_function) return formulas_.truth(false);
      if (operand.term == nullptr || (operand.term->sort != Sort::Number) != domain.of_names())
        throw Error(fmt::format("an index of '{}' is out of its range", name.name));
    }
    subscripts.push_back(operand.term);
  }
  Expr member = formulas_.make(is_variable ? Kind::VariableAt : Kind::PropAt, subscripts, number, &name);
  return is_variable && !is_function ? formulas_.make(Kind::Greater, {member, formulas_.number(0)}) : member;
}

Expr GameWorld::fact(const std::string& name, std::span<const Operand> operands) {
  if (!std::ranges::all_of(operands, is_one_object)) return nullptr;
  std::string text = name;
  for (const Operand& operand : operands) text += " " + name_of(operand.objects[0]);
  const std::optional<std::size_t> slot = terms_->find_fact("(" + text + ")", {});
  return slot ? formulas_.make(Kind::Prop, {}, *slot) : formulas_.truth(false);
}

Truths GameWorld::read(Expr atom, const Bindings& bindings, Window window) {
  return recording_.value().read(atom, bindings, window);
}

std::optional<Rational> GameWorld::measure(Expr term, const Bindings& bindings, std::size_t state) {
  return Evaluator(*path_).value(recording_.value().closed(term, bindings), state);
}

std::unique_ptr<World> world_of_path(const Path& path) {
  return std::make_unique<GameWorld>(path.model().formulas(), path.model().terms(), &path);
}

}  // namespace gdlz::goals
