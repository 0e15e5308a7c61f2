#include "json.hpp"

#include "cluster.hpp"
#include "gdlz/kernel/base/json_text.hpp"
#include "output.hpp"

namespace gdlz::cli {

Json::Json() : text_("null") {}
Json::Json(bool truth) : text_(truth ? "true" : "false") {}
Json::Json(double number) : text_(json_number(number)) {}
Json::Json(const std::string& text) : text_(json_string(text)) {}

Json::Json(const Integer& integer) : text_(integer.str()) {
  constexpr Word largest_exact = Word{1} << 53U;
  if (abs(integer) > largest_exact) text_ = json_string(text_);
}

Json::Json(const Diagnostic& diagnostic) : Json(object({{"severity", name_of(diagnostic.severity)}})) {
  const Place& place = diagnostic.place;
  add("file", place ? Json(place.source->name) : Json());
  add("line", place ? Json(place.line()) : Json());
  add("column", place ? Json(place.column()) : Json());
  add("message", diagnostic.message);
  add("hint", diagnostic.hint);
}

Json Json::array() {
  Json json;
  json.text_ = "[]";
  return json;
}

Json Json::object(std::initializer_list<std::pair<std::string, Json>> members) {
  Json json;
  json.text_ = "{}";
  for (const auto& [key, value] : members) json.add(key, value);
  return json;
}

void Json::append(const std::string& part) {
  const char closing = text_.back();
  text_.pop_back();
  if (text_.size() > 1) text_ += ',';
  text_ += part;
  text_ += closing;
}

void Json::push(const Json& element) { append(element.text_); }
void Json::add(const std::string& key, const Json& value) { append(json_string(key) + ":" + value.text_); }

std::string Json::as_answer() const {
  Json whole = *this;
  if (const std::optional<std::size_t> count = launched_ranks()) whole.add("ranks", *count);
  return whole.str() + "\n";
}

void Json::print() const { write_output(as_answer()); }

}  // namespace gdlz::cli
