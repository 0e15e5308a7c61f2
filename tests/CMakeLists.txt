find_package(Catch2 REQUIRED)
include(Catch)

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp fuzz/readers.cpp)
if(Catch2_VERSION VERSION_LESS 3)
  list(APPEND sources catch2_main.cpp)
  set(catch Catch2::Catch2)
else()
  set(catch Catch2::Catch2WithMain)
endif()
add_executable(gdlz_tests ${sources})
add_dependencies(gdlz_tests gdlz)
target_include_directories(gdlz_tests PRIVATE support)
# The library is what must be quick; the tests are quicker to compile than to optimise.
target_compile_options(gdlz_tests PRIVATE -O0)
target_compile_definitions(gdlz_tests PRIVATE GDLZ_PROGRAM="$<TARGET_FILE:gdlz>" GDLZ_ROOT="${PROJECT_SOURCE_DIR}")
target_link_libraries(gdlz_tests PRIVATE ${gdlz_modules} ${catch} fmt::fmt nlohmann_json::nlohmann_json)
catch_discover_tests(gdlz_tests PROPERTIES TIMEOUT 600)

add_executable(by_hand benchmarks/by_hand.cpp)

add_executable(compare_engines tools/compare_engines.cpp support/rulesheets.cpp)
target_include_directories(compare_engines PRIVATE support)
target_link_libraries(compare_engines PRIVATE gdlz_kif fmt::fmt)

add_executable(strength tools/strength.cpp)
target_link_libraries(strength PRIVATE gdlz_kif gdlz_play fmt::fmt)

if(GDLZ_FUZZ)
  add_executable(fuzz fuzz/target.cpp fuzz/readers.cpp)
  target_compile_definitions(fuzz PRIVATE GDLZ_ROOT="${PROJECT_SOURCE_DIR}")
  target_link_libraries(fuzz PRIVATE ${gdlz_modules} -fsanitize=fuzzer)
endif()
