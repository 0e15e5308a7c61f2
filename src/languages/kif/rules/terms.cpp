#include "terms.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::kif {

Terms::Terms(Notation notation) : notation_(notation), nodes_{{wildcard, 0, 0, 0, false}} {}

Term Terms::constant(const std::string& name) {
  const auto [entry, added] = constants_.try_emplace(name, static_cast<Term>(size()));
  if (added) {
    nodes_.push_back({entry->second, static_cast<std::uint32_t>(names_.size()), 0, 0, true});
    names_.push_back(name);
  }
  return entry->second;
}

Term Terms::find_constant(const std::string& name) const {
  const auto found = constants_.find(name);
  return found != constants_.end() ? found->second : wildcard;
}

Term Terms::variable(std::uint32_t number) {
  while (variables_.size() <= number) {
    nodes_.push_back({wildcard, static_cast<std::uint32_t>(variables_.size()), 0, 0, false});
    variables_.push_back(static_cast<Term>(size() - 1));
  }
  return variables_[number];
}

Term Terms::nameless() {
  nodes_.push_back({static_cast<Term>(size()), 0, 0, 0, true});
  return nodes_.back().functor;
}

Term Terms::make_from(Term functor, Cells arguments) {
  if (arguments.empty()) return functor;
  const std::uint32_t hash = hash_of(functor, arguments);
  const Term found = index_.find(hash, [&](Term term) {
    const Node& node = nodes_[term];
    return node.functor == functor && node.arity == arguments.size() &&
           starts_with(arguments_.data() + node.first, arguments);
  });
  if (found != HashIndex::none) return found;
  Node node{functor, static_cast<std::uint32_t>(arguments_.size()),
            static_cast<std::uint32_t>(arguments.size()), 0, true};
  for (const Term argument : arguments) {
    node.depth = std::max(node.depth, static_cast<std::uint16_t>(nodes_[argument].depth + 1));
    node.ground = node.ground && is_ground(argument);
  }
  if (node.depth > limits::formula_depth || size() > limits::formula_nodes) {
    throw LimitReached(fmt::format("the rules build more than {} terms, or one deeper than {}",
                                   limits::formula_nodes, limits::formula_depth));
  }
  arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
  index_.add(hash, static_cast<Term>(size()));
  nodes_.push_back(node);
  return static_cast<Term>(size() - 1);
}

std::string Terms::text(Term term) const {
  if (functor(term) == wildcard) return "?";
  std::string all = notation_ == Notation::Infix ? infix_text(term) : name(term);
  if (notation_ == Notation::Kif && arity(term) > 0) {
    for (std::size_t i = 0; i < arity(term); ++i) all += " " + text(argument(term, i));
    all = "(" + all + ")";
  }
  // Shared parts let a term's text double at each level.
  constexpr std::size_t longest = 1'000'000;
  if (all.size() > longest) throw LimitReached(fmt::format("a term is longer than {} characters", longest));
  return all;
}

std::string Terms::infix_text(Term term) const {
  if (arity(term) == 0) return is_nil(term) ? "[]" : name(term);
  std::string parts;
  if (!is_cons(term)) {
    for (const Term part : arguments(term)) parts += "," + text(part);
    return name(term) + "(" + parts.substr(1) + ")";
  }
  for (; is_cons(term); term = argument(term, 1)) parts += "," + text(argument(term, 0));
  return "[" + parts.substr(1) + (is_nil(term) ? "" : "|" + text(term)) + "]";
}

Term Terms::instantiate(Term pattern, const Bindings& bindings) {
  const Node node = nodes_[pattern];
  if (node.ground || pattern == wildcard) return pattern;
  if (node.functor == wildcard) return bindings[node.first];
  TermList arguments(node.arity, boost::container::default_init);
  for (std::size_t i = 0; i < node.arity; ++i) {
    const Term part = arguments_[node.first + i];
    arguments[i] = is_variable(part) ? bindings[number_of(part)] : instantiate(part, bindings);
  }
  return make(node.functor, arguments);
}

bool Terms::match(Term pattern, Term value, Bindings& bindings) const {
  if (pattern == value || value == wildcard) return true;
  const Node& ours = nodes_[pattern];
  const Node& theirs = nodes_[value];
  if (ours.functor == wildcard) return !theirs.ground || bindings.bind(ours.first, value);
  if ((ours.ground && theirs.ground) || ours.functor != theirs.functor || ours.arity != theirs.arity)
    return false;
  for (std::size_t i = 0; i < ours.arity; ++i) {
    if (!match(arguments_[ours.first + i], arguments_[theirs.first + i], bindings)) return false;
  }
  return true;
}

bool Terms::overlap(Term a, Term b) const {
  if (a == b || functor(a) == wildcard || functor(b) == wildcard) return true;
  if (functor(a) != functor(b) || arity(a) != arity(b)) return false;
  for (std::size_t i = 0; i < arity(a); ++i) {
    if (!overlap(argument(a, i), argument(b, i))) return false;
  }
  return true;
}

bool Terms::is_bound(Term term, const TermList& numbers) const {
  if (is_variable(term)) return contains(numbers, number_of(term));
  for (std::size_t i = 0; i < arity(term) && !is_ground(term); ++i) {
    if (!is_bound(argument(term, i), numbers)) return false;
  }
  return true;
}

void Terms::add_variables(Term term, TermList& numbers) const {
  if (is_variable(term) && !contains(numbers, number_of(term))) numbers.push_back(number_of(term));
  for (std::size_t i = 0; i < arity(term) && !is_ground(term); ++i) add_variables(argument(term, i), numbers);
}

}  // namespace gdlz::kif
