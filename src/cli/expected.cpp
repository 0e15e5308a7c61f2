#include "expected.hpp"

namespace gdlz::cli {

Exit solve_expected(const Arguments& /*arguments*/, const Path& /*path*/) {
  throw Error("solve gives no expected values or mixed strategies");
}

}  // namespace gdlz::cli
