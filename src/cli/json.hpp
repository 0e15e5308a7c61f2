#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/rational.hpp"

namespace gdlz::cli {

// A value for `--json`. An integer beyond 2^53 becomes a decimal string, so that no reader rounds it.
class Json {
 public:
  Json();
  Json(bool truth);
  Json(double number);
  Json(const Integer& integer);
  Json(const Rational& number) : Json(number.is_whole() ? Json(number.floor()) : Json(number.to_double())) {}
  Json(std::integral auto integer) : Json(Integer(integer)) {}
  Json(const std::string& text);
  Json(const char* text) : Json(std::string(text)) {}
  Json(const Diagnostic& diagnostic);
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <class Value>
  Json(const std::vector<Value>& values) : Json(array()) {
    for (const Value& value : values) push(value);
  }

  static Json array();
  static Json object(std::initializer_list<std::pair<std::string, Json>> members = {});

  void push(const Json& element);
  // The key is new.
  void add(const std::string& key, const Json& value);
  const std::string& str() const { return text_; }
  // The line of output for an object, which under MPI also has `ranks`.
  std::string as_answer() const;
  void print() const;

 private:
  void append(const std::string& part);

  std::string text_;
};

}  // namespace gdlz::cli
