#include "memory.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {
namespace {

Integer bindings_of(const std::vector<Binder>& binders) {
  Integer count = 1;
  for (const Binder& binder : binders) count *= binder.domain->operands.size();
  return count;
}

}  // namespace

Expr Memory::flag(const std::string& name, const std::vector<Binder>& binders) {
  return add(Kind::PropAt, name, binders);
}

Expr Memory::counter(const std::string& name, const std::vector<Binder>& binders) {
  return add(Kind::VariableAt, name, binders);
}

Expr Memory::add(Kind kind, const std::string& name, const std::vector<Binder>& binders) {
  if ((slots_ += bindings_of(binders)) > limits::variables)
    throw BeyondRules(
        place_, fmt::format("this goal must remember more than the limit of {} values", limits::variables));
  std::vector<Domain> domains;
  Exprs indices;
  for (const auto& [index, domain] : binders) {
    std::vector<Integer> members;
    std::ranges::transform(domain->operands, std::back_inserter(members), &Node::value);
    domains.emplace_back(std::move(members), index->sort != Sort::Number);
    indices.push_back(index);
  }
  Signature& signature = terms.formulas.signature();
  Families& families = kind == Kind::PropAt ? signature.props : signature.vars;
  return terms.formulas.make(kind, indices, families.add(unused_name(signature, name), std::move(domains)));
}

void Memory::require_size(const Integer& nodes) const {
  if (nodes > limits::translation_nodes)
    throw BeyondRules(place_, fmt::format("a rule for this goal would be past the limit of {} nodes",
                                          limits::translation_nodes));
}

void Memory::update(const std::vector<Binder>& binders, Expr target, Expr next) {
  require_size(bindings_of(binders) * next->size);
  updates.push_back({binders, target, next});
}

Expr Memory::define(const std::string& name, Expr body) {
  constexpr std::uint32_t least_size = 4;
  require_size(body->size);
  if (body->size >= least_size && !body->is(Kind::VariableAt) && !body->is(Kind::PropAt) &&
      abbreviations_.uses
          .try_emplace(body, abbreviations_.defines.size(), Exprs(body->free.begin(), body->free.end()))
          .second)
    abbreviations_.defines.push_back({name, body});
  return body;
}

void Memory::publish(std::string name, Expr term) {
  Signature& signature = terms.formulas.signature();
  const auto is_taken = [&] {
    return std::ranges::count(signature.vars.all(), name, &Family::name) +
               std::ranges::count(signature.props.all(), name, &Family::name) +
               std::ranges::count(signature.terms, name, &NamedTerm::name) >
           0;
  };
  while (is_taken()) name += '_';
  signature.terms.push_back({name, term});
}

Expr Memory::at(Expr expression, const std::vector<Binder>& binders, const Exprs& constants) {
  const auto constant_for = [&](Expr index) {
    const auto binder = std::ranges::find(binders, index, &Binder::index);
    return binder != binders.end() ? constants[static_cast<std::size_t>(binder - binders.begin())] : index;
  };
  Expr instance = terms.formulas.rewritten(expression, [&](Expr node) -> Expr {
    if (node->is(Kind::Index)) return constant_for(node);
    return node->free.empty() ? node : nullptr;
  });
  if (const auto use = abbreviations_.uses.find(expression); use != abbreviations_.uses.end()) {
    Abbreviations::Use own = use->second;
    std::ranges::transform(own.arguments, own.arguments.begin(), constant_for);
    abbreviations_.uses.try_emplace(instance, std::move(own));
  }
  return instance;
}

}  // namespace gdlz::goals
