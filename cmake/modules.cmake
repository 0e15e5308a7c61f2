# Most of a build's time would go into the same headers and templates, again for each file. So a target is
# compiled as one unit, with the common headers precompiled. Its heat says how far it is optimised: HOT code is
# where runs spend their time, WARM code passes once over an input, and COLD code does neither.
set(gdlz_level_WARM -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND GDLZ_QUICK_BUILD)
  list(APPEND gdlz_level_WARM -finline-small-functions -findirect-inlining -ftree-loop-distribute-patterns)
endif()
set(gdlz_level_COLD -O0)

if(GDLZ_QUICK_BUILD)
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/empty.cpp" CONTENT "")
  # Headers that were precompiled with the optimiser do not fit code without it, so there are two sets.
  foreach(heat HOT COLD)
    add_library(gdlz_headers_${heat} OBJECT "${PROJECT_BINARY_DIR}/generated/empty.cpp")
    target_link_libraries(gdlz_headers_${heat} PRIVATE Boost::headers fmt::fmt)
    target_include_directories(gdlz_headers_${heat} PRIVATE include)
    target_compile_options(gdlz_headers_${heat} PRIVATE ${gdlz_level_${heat}})
    target_precompile_headers(gdlz_headers_${heat} PRIVATE
      <algorithm> <array> <atomic> <chrono> <cmath> <deque> <functional> <map> <memory> <mutex>
      <numeric> <optional> <set> <span> <string> <thread> <unordered_map> <unordered_set> <vector>
      <boost/container/small_vector.hpp> <boost/dynamic_bitset.hpp> <fmt/format.h> <fmt/ranges.h>
      <gdlz/kernel/logic/simplifier.hpp> <gdlz/kernel/model/engine.hpp> <gdlz/kernel/model/evaluator.hpp>
      <gdlz/kernel/model/language.hpp>)
  endforeach()
endif()

function(gdlz_speed_up target heat)
  target_compile_options(${target} PRIVATE ${gdlz_level_${heat}})
  if(GDLZ_QUICK_BUILD)
    string(REPLACE WARM HOT headers ${heat})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_precompile_headers(${target} REUSE_FROM gdlz_headers_${headers})
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/include")
  endif()
endfunction()

# gdlz_module(LAYER/NAME [WARM|COLD] [USES names...] [LIBRARIES private libraries...])
#
# A module is include/gdlz/LAYER/NAME and src/LAYER/NAME. Without GDLZ_QUICK_BUILD it sees only the headers of the
# modules that it uses, because each module's include path holds a link to its own folder alone.
function(gdlz_module path)
  cmake_parse_arguments(MODULE "WARM;COLD" "" "USES;LIBRARIES" ${ARGN})
  cmake_path(GET path FILENAME name)
  cmake_path(GET path PARENT_PATH layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/${path}/*.cpp")
  add_library(gdlz_${name} STATIC EXCLUDE_FROM_ALL ${sources})
  # No module waits for another to be compiled.
  set_target_properties(gdlz_${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  if(MODULE_COLD)
    gdlz_speed_up(gdlz_${name} COLD)
  elseif(MODULE_WARM)
    gdlz_speed_up(gdlz_${name} WARM)
  else()
    gdlz_speed_up(gdlz_${name} HOT)
  endif()
  if(NOT MODULE_COLD)
    # Of the copies of a template, the linker keeps the first. Link options come before all other objects, so this
    # keeps a copy that was not optimised out of hot code.
    target_link_options(gdlz_${name} INTERFACE $<TARGET_OBJECTS:gdlz_${name}>)
  endif()

  set(headers "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${headers}/gdlz/${layer}")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/include/gdlz/${path}" "${headers}/gdlz/${path}" SYMBOLIC)
  target_include_directories(gdlz_${name} PUBLIC "$<BUILD_INTERFACE:${headers}>")

  set(gdlz_modules ${gdlz_modules} gdlz_${name} PARENT_SCOPE)
  list(TRANSFORM MODULE_USES PREPEND gdlz_)
  target_link_libraries(gdlz_${name} PUBLIC Boost::headers ${MODULE_USES} PRIVATE fmt::fmt ${MODULE_LIBRARIES})
endfunction()

# Writes the files of a folder into a source file, as the initializers {"name", "text"}.
function(gdlz_embed folder output)
  file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.*")
  set(entries "")
  foreach(file IN LISTS files)
    get_filename_component(name "${file}" NAME)
    file(READ "${file}" text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  file(WRITE "${output}.new" "${entries}")
  configure_file("${output}.new" "${output}" COPYONLY)
endfunction()
