// The libFuzzer target for the reader that GDLZ_READER names.
#include <cstdint>
#include <cstdlib>

#include "readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("GDLZ_READER");
  static const auto& read = gdlz::test::readers().at(name != nullptr ? name : "gdlz");
  read({data, data + size});
  return 0;
}
