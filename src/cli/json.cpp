#include "json.hpp"

#include <nlohmann/json.hpp>

#include "output.hpp"

namespace gdlz::cli {

using Value = nlohmann::ordered_json;

Json::Json() : value_(std::make_shared<Value>()) {}
Json::Json(bool truth) : value_(std::make_shared<Value>(truth)) {}
Json::Json(double number) : value_(std::make_shared<Value>(number)) {}
Json::Json(const std::string& text) : value_(std::make_shared<Value>(text)) {}

Json::Json(const Integer& integer) : Json() {
  constexpr Word largest_exact = Word{1} << 53U;
  *value_ = abs(integer) <= largest_exact ? Value(integer.word()) : Value(integer.str());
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
  *json.value_ = Value::array();
  return json;
}

Json Json::object(std::initializer_list<std::pair<std::string, Json>> members) {
  Json json;
  *json.value_ = Value::object();
  for (const auto& [key, value] : members) json.add(key, value);
  return json;
}

void Json::push(const Json& element) { value_->push_back(*element.value_); }

// Appending skips the search for the key, which would make a large object take quadratic time.
void Json::add(const std::string& key, const Json& value) {
  value_->get_ref<Value::object_t&>().emplace_back(key, *value.value_);
}

std::string Json::str() const { return value_->dump(-1, ' ', false, Value::error_handler_t::replace); }

void Json::print() const { write_output(str() + "\n"); }

}  // namespace gdlz::cli
