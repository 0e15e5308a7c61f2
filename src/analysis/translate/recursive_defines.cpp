#include "recursive_defines.hpp"

#include "gdlz/kernel/logic/fixpoint.hpp"

namespace gdlz {

Expr RecursiveDefines::without_fixpoints(Expr node) {
  if (!node->has(uses::binder)) return node;
  if (const auto found = done_.find(node); found != done_.end()) return found->second;
  Expr result = nullptr;
  if (node->is(Kind::Fixpoint)) {
    result = with_unknowns(formulas_, without_fixpoints((*node)[0]), heads_for((*node)[1]));
  } else {
    Exprs operands;
    for (Expr operand : node->operands) operands.push_back(without_fixpoints(operand));
    result = formulas_.remake(node, operands);
  }
  return done_[node] = result;
}

Exprs RecursiveDefines::heads_for(Expr equations) {
  if (const auto found = heads_.find(equations); found != heads_.end()) return found->second;
  const Exprs indices(equations->free.begin(), equations->free.end());
  Exprs heads;
  while (heads.size() < equations->operands.size()) {
    const std::string name =
        fresh_name_("derived" + std::to_string(heads_.size() + 1) + "_" + std::to_string(heads.size() + 1));
    heads.push_back(formulas_.make(Kind::Label, indices, 0, formulas_.origin(name)));
  }
  heads_[equations] = heads;
  // No binder within a body may have a parameter's name.
  Exprs parameters;
  for (Expr index : indices)
    parameters.push_back(formulas_.fresh_index(index->sort, fresh_name_("given_" + index->origin->name), {}));
  const auto renamed = [&](Expr formula) {
    for (std::size_t i = 0; i < indices.size(); ++i)
      formula = formulas_.replaced(formula, indices[i], parameters[i]);
    return formula;
  };
  for (std::size_t i = 0; i < heads.size(); ++i) {
    Expr body = with_unknowns(formulas_, without_fixpoints((*equations)[i]), heads);
    defines_.emplace_back(renamed(heads[i]), renamed(body));
  }
  return heads;
}

}  // namespace gdlz
