#include "spelling.hpp"

#include <deque>
#include <set>

namespace gdlz::ggp {

Spelling::Spelling(SourcePtr rules) : rules_(std::move(rules)), sentences_(read_sexprs(rules_)) {
  sources_ = {{{"true", 1}, {"init", 1}},
              {{"true", 1}, {"next", 1}},
              {{"does", 1}, {"legal", 1}},
              {{"does", 2}, {"legal", 2}}};
  for (const SExpr& sentence : sentences_) {
    const bool is_rule = sentence.word() == "<=" && sentence.items.size() > 1;
    Variables in_head;
    Variables in_body;
    read(is_rule ? sentence[1] : sentence, true, in_head);
    for (std::size_t i = 2; is_rule && i < sentence.items.size(); ++i) read(sentence[i], false, in_body);
    for (const auto& [variable, slot] : in_head) {
      const auto [first, end] = in_body.equal_range(variable);
      for (auto use = first; use != end; ++use) sources_.emplace(slot, use->second);
    }
  }
}

void Spelling::read(const SExpr& term, bool is_head, Variables& variables) {
  if (term.word() == "not" || term.word() == "distinct") return;
  for (std::size_t i = 1; i < term.items.size(); ++i) {
    const Slot slot{term.word(), i};
    if (term[i].text.starts_with('?')) variables.emplace(term[i].word(), slot);
    if (is_head) written_.emplace(slot, &term[i]);
    read(term[i], is_head, variables);
  }
}

// Breadth first from the slot, against the flow of terms.
std::string Spelling::spelt(const SExpr& term, const Slot& slot) const {
  const auto arity = [](const SExpr& of) { return std::max<std::size_t>(of.items.size(), 1) - 1; };
  const SExpr* model = nullptr;
  std::set<Slot> seen{slot};
  for (std::deque<Slot> open{slot}; !open.empty() && model == nullptr; open.pop_front()) {
    for (auto [entry, end] = written_.equal_range(open.front()); entry != end && model == nullptr; ++entry) {
      if (entry->second->word() == term.word() && arity(*entry->second) == arity(term)) model = entry->second;
    }
    for (auto [entry, end] = sources_.equal_range(open.front()); entry != end; ++entry) {
      if (seen.insert(entry->second).second) open.push_back(entry->second);
    }
  }
  if (model == nullptr) model = &term;
  if (!model->is_list()) return std::string(model->text);
  std::string text = "( " + std::string((*model)[0].text);
  for (std::size_t i = 1; i < term.items.size(); ++i) text += " " + spelt(term[i], {term.word(), i});
  return text + " )";
}

std::string Spelling::of_move(const std::string& move) const {
  const SourcePtr source = make_source("", move);
  return spelt(read_sexprs(source).at(0), {"legal", 2});
}

}  // namespace gdlz::ggp
