#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include "games.hpp"

template <>
struct Catch::StringMaker<gdlz::Integer> {
  static std::string convert(const gdlz::Integer& value) { return value.str(); }
};

// Shows the whole text when the part is missing.
#define CHECK_HAS(whole, part)              \
  do {                                      \
    const std::string& searched = whole;    \
    INFO(searched);                         \
    CHECK(gdlz::test::has(searched, part)); \
  } while (false)
