#include "named_defines.hpp"

namespace gdlz {

NamedDefines::NamedDefines(const Model& model, Namer& names)
    : formulas_(model.formulas()), abbreviations_(model.rules()->abbreviations) {
  for (const auto& [name, term] : model.signature().terms) {
    const std::string own = names.fresh(name);
    const auto use = abbreviations_.uses.find(term);
    if (use == abbreviations_.uses.end() || abbreviations_.defines[use->second.define].name != name) {
      terms_.push_back({own, term});
    } else {
      named_[use->second.define] = own;
      used_.insert(use->second.define);
    }
  }
  for (const auto& define : abbreviations_.defines) {
    for (Expr index : collect(define.body, [](Expr node) { return node->is(Kind::Index); }))
      names.reserve(index->origin->name);
  }
  for (std::size_t number = 0; auto& define : abbreviations_.defines) {
    define.name = named_.contains(number) ? named_[number] : names.numbered(define.name);
    ++number;
  }
}

Expr NamedDefines::shortened(Expr expression, bool at_root) {
  Expr result = abbreviations_.shortened(formulas_, expression, at_root);
  for (Expr use : collect(result, [](Expr node) { return node->is(Kind::Label); })) used_.insert(use->symbol);
  return result;
}

std::vector<std::pair<Expr, Expr>> NamedDefines::used() {
  std::vector<std::pair<Expr, Expr>> all;
  for (auto term = terms_.rbegin(); term != terms_.rend(); ++term)
    all.emplace_back(head_of(*term), shortened(term->body));
  std::map<std::size_t, Expr, std::greater<>> bodies;
  while (bodies.size() < used_.size()) {
    for (const std::size_t number : std::set(used_)) {
      if (!bodies.contains(number)) bodies[number] = shortened(abbreviations_.defines[number].body, false);
    }
  }
  for (const auto& [number, body] : bodies) all.emplace_back(head_of(abbreviations_.defines[number]), body);
  return {all.rbegin(), all.rend()};
}

Expr NamedDefines::head_of(const Abbreviations::Define& define) {
  return formulas_.make(Kind::Label, {define.body->free.begin(), define.body->free.end()}, 0,
                        formulas_.origin(define.name));
}

}  // namespace gdlz
