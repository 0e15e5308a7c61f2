#include "gdlz/kernel/base/escape.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;
using namespace std::string_literals;

namespace {

Integer wide(__int128_t value) {
  const __int128_t half = __int128_t{1} << 32U;
  return Integer(static_cast<Word>(value / half / half)) * power(2, 64) +
         Integer(static_cast<Word>(value / half % half)) * power(2, 32) + static_cast<Word>(value % half);
}

}  // namespace

TEST_CASE("integers agree with 128-bit arithmetic across the 2^63 boundary") {
  Random random(1);
  const auto draw = [&] {
    const __int128_t magnitude =
        (__int128_t{1} << (random.below(2) == 0 ? 63 : random.below(63))) + random.below(3) - 1;
    return random.below(2) == 0 ? magnitude : -magnitude;
  };
  for (int i = 0; i < 2000; ++i) {
    const __int128_t a = draw();
    const __int128_t b = draw();
    REQUIRE(wide(a) + wide(b) == wide(a + b));
    REQUIRE(wide(a) - wide(b) == wide(a - b));
    REQUIRE(wide(a) * wide(b) == wide(a * b));
    REQUIRE((wide(a) ^ wide(b)) == wide(a ^ b));
    REQUIRE((wide(a) < wide(b)) == (a < b));
    REQUIRE(Integer::parse(wide(a).str()) == wide(a));
    if (b == 0) continue;
    const __int128_t floor = a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
    REQUIRE(wide(a) / wide(b) == wide(floor));
    REQUIRE(wide(a) % wide(b) == wide(a - floor * b));
  }
}

TEST_CASE("sets of integers combine as their members do") {
  Random random(2);
  const auto draw = [&] {
    return IntegerSet({random.below(12), random.below(12)}) |
           IntegerSet({random.below(12), random.below(12)});
  };
  for (int i = 0; i < 300; ++i) {
    const IntegerSet a = draw();
    const IntegerSet b = IntegerSet::all() - draw();
    for (int n = -1; n < 13; ++n) {
      REQUIRE((a & b).contains(n) == (a.contains(n) && b.contains(n)));
      REQUIRE((a | b).contains(n) == (a.contains(n) || b.contains(n)));
      REQUIRE((a - b).contains(n) == (a.contains(n) && !b.contains(n)));
    }
  }
}

TEST_CASE("text decodes alike however it was saved") {
  for (const std::string& bytes : {"\xEF\xBB\xBF"
                                   "é-1\nx'"s,
                                   "é-1\r\nx'"s, "é-1\rx'"s, "\xE9-1\nx'"s, "é−1\nx′"s,
                                   "\xFF\xFE\xE9\0-\0"
                                   "1\0\n\0x\0'\0"s}) {
    CHECK(text(bytes)->text == "é-1\nx'");
  }
  CHECK_HAS(error_of([] { text("ab\0c"s); }), "not a text file");
}

TEST_CASE("an error on a very long line quotes only the part around it") {
  const std::string shown = render(
      {Severity::Error, {text(std::string(5000, 'a') + "HERE" + std::string(5000, 'b')), 5000}, "cause", ""});
  CHECK_HAS(shown, "text:1:5001: error: cause");
  CHECK_HAS(shown, "HERE");
  CHECK(render({Severity::Error, {}, std::string(5000, 'n') + " is unknown", ""}).size() < 300);
  CHECK(shown.size() < 500);
}

TEST_CASE("users' text stays text in other formats") {
  CHECK(xml_text("<a & b>") == "&lt;a &amp; b&gt;");
  CHECK(dot_string("a\"b\\") == R"("a\"b\\")");
  CHECK(csv_field("a,\"b") == R"("a,""b")");
  CHECK_FALSE(csv_field("=1+1").starts_with('='));
}

TEST_CASE("a place far into a text has the line and column that counting gives") {
  Random random(1);
  std::string whole;
  std::vector<std::array<std::size_t, 3>> places{{0, 1, 1}};
  while (whole.size() < 5 * Source::stride) {
    const auto [offset, line, column] = places.back();
    const bool breaks = random.below(700) == 0;
    whole += breaks ? "\n" : std::array{"a", "é", "→"}.at(random.below(3));
    places.push_back({whole.size(), line + (breaks ? 1 : 0), breaks ? 1 : column + 1});
  }
  const SourcePtr source = text(whole);
  for (const auto& [offset, line, column] : places)
    REQUIRE(Place{source, offset}.str() == fmt::format("text:{}:{}", line, column));
}
