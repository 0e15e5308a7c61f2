#include <filesystem>
#include <fstream>

#include "readers.hpp"
#include "testing.hpp"

using namespace gdlz::test;

TEST_CASE("each input that fuzzing has kept is read or refused") {
  for (const auto& file : std::filesystem::directory_iterator(project_file("tests/fuzz/inputs"))) {
    CAPTURE(file.path());
    std::ostringstream bytes;
    bytes << std::ifstream(file.path(), std::ios::binary).rdbuf();
    CHECK_NOTHROW(readers().at(file.path().extension().string().substr(1))(bytes.str()));
  }
}
