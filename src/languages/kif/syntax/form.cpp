#include "form.hpp"

#include <algorithm>

namespace gdlz::kif {

void Form::for_each(const std::function<void(const Form&)>& visit) const {
  visit(*this);
  for (const Form& part : parts) part.for_each(visit);
}

Forms Form::variables() const {
  Forms all;
  for_each([&](const Form& part) {
    if (part.is_variable() && std::ranges::count(all, part.name, &Form::name) == 0) all.push_back(part);
  });
  return all;
}

Form rule_of(Form head, Forms body) {
  if (body.empty()) return head;
  const std::size_t offset = head.offset;
  body.insert(body.begin(), std::move(head));
  return {"<=", std::move(body), offset};
}

Form negation_of(Form literal) {
  const std::size_t offset = literal.offset;
  return {"not", {std::move(literal)}, offset};
}

FreshNames::FreshNames(const Forms& sentences) {
  for (const Form& sentence : sentences) sentence.for_each([&](const Form& part) { taken_[part.name] = 1; });
}

std::string FreshNames::take(const std::string& wanted) {
  std::string name = wanted;
  while (!taken_.try_emplace(name, 1).second) name = wanted + std::to_string(++taken_[wanted]);
  return name;
}

}  // namespace gdlz::kif
