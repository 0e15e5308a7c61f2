cmake_minimum_required(VERSION 3.22)
project(gdlz VERSION 0.1.0 LANGUAGES CXX)

option(GDLZ_PROGRAM "Build the program and what installs it, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(GDLZ_MPI "Build gdlz-mpi too, which needs MPI" OFF)
option(GDLZ_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(GDLZ_QUICK_BUILD "Compile each module as one unit with precompiled headers, which can hide a missing include" ON)
option(GDLZ_ASSERTIONS "Check the invariants of the code as it runs" OFF)
option(GDLZ_WERROR "Turn on the warnings, as errors" OFF)
option(GDLZ_FUZZ "Link the fuzz target, which needs Clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options($<IF:$<BOOL:${GDLZ_ASSERTIONS}>,-UNDEBUG,-DNDEBUG>)
if(NOT GDLZ_WERROR)
  # Looking for what to warn of takes a tenth of the build.
  add_compile_options(-w)
else()
  add_compile_options(-Wall -Wextra -Wconversion -Wno-missing-field-initializers -Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these wrongly inside std::string, std::optional and Boost's small_vector, and for the types
  # that are private to a file once that file is included in a module's single unit.
  add_compile_options(-Wshadow=local -Wno-restrict -Wno-maybe-uninitialized -Wno-stringop-overread -Wno-array-bounds
                      -Wno-subobject-linkage)
  # Collecting the compiler's garbage less often saves a twentieth of the build, for a quarter more memory.
  add_compile_options(--param=ggc-min-heapsize=600000)
endif()

include(cmake/dependencies.cmake)
include(cmake/modules.cmake)

if(GDLZ_PROGRAM)
  # Units are compiled in the order of their targets, and this long one must not be left to run alone at the end.
  file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
  list(FILTER cli_sources EXCLUDE REGEX "src/cli/(main.cpp|mpi/)")
  add_library(gdlz_cli OBJECT ${cli_sources})
endif()

gdlz_module(kernel/base LIBRARIES PkgConfig::GMP Threads::Threads ZLIB::ZLIB nlohmann_json::nlohmann_json)
gdlz_module(kernel/logic USES base)
gdlz_module(kernel/native WARM USES logic LIBRARIES asmjit::asmjit)
gdlz_module(kernel/model USES logic)
gdlz_module(kernel/circuit USES model native)
gdlz_module(kernel/compiler USES circuit)
gdlz_module(kernel/temporal USES model)

gdlz_module(languages/gdlz WARM USES compiler)
gdlz_module(languages/kif USES circuit)
gdlz_module(languages/goals USES temporal LIBRARIES nlohmann_json::nlohmann_json)
gdlz_module(languages/trees WARM USES model)
gdlz_module(languages/robot USES model LIBRARIES nlohmann_json::nlohmann_json)
gdlz_module(languages/trace USES model)
gdlz_module(languages/registry COLD USES gdlz kif goals trees robot trace)

gdlz_module(analysis/search USES circuit LIBRARIES ZLIB::ZLIB)
gdlz_module(analysis/patterns USES search compiler)
gdlz_module(analysis/solve USES patterns temporal)
gdlz_module(analysis/check USES solve)
gdlz_module(analysis/smt COLD USES base LIBRARIES ${CMAKE_DL_LIBS})
gdlz_module(analysis/expectation USES solve smt LIBRARIES PkgConfig::GMP)
gdlz_module(analysis/prove COLD USES solve smt)
gdlz_module(analysis/translate WARM USES search circuit)

gdlz_module(play/players USES expectation)
gdlz_module(play/match COLD USES players)
gdlz_module(play/ggp COLD USES players kif LIBRARIES PkgConfig::HTTP)

gdlz_embed(games "${PROJECT_BINARY_DIR}/generated/bundled_games.inc")
target_include_directories(gdlz_registry PRIVATE "${PROJECT_BINARY_DIR}/generated")
# Planes are passed only between functions that are inlined into each other.
target_compile_options(gdlz_circuit PRIVATE -Wno-psabi)

include(cmake/library.cmake)

if(GDLZ_PROGRAM)
  gdlz_speed_up(gdlz_cli COLD)
  set_target_properties(gdlz_cli PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  target_include_directories(gdlz_cli PUBLIC src/cli)
  target_compile_definitions(gdlz_cli PRIVATE GDLZ_VERSION="${PROJECT_VERSION}")
  target_link_libraries(gdlz_cli PUBLIC ${gdlz_modules} fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::EDIT)
  add_executable(gdlz src/cli/main.cpp)
  gdlz_speed_up(gdlz COLD)
  target_link_libraries(gdlz PRIVATE gdlz_cli)
  if(GDLZ_MPI)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX)
    add_executable(gdlz-mpi src/cli/mpi/main.cpp src/cli/mpi/mpi_exchange.cpp)
    target_link_libraries(gdlz-mpi PRIVATE gdlz_cli MPI::MPI_CXX)
  endif()
  # This runs for every allocation.
  set_source_files_properties(src/cli/allocation.cpp PROPERTIES
    COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
  include(cmake/install.cmake)
endif()

if(GDLZ_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
