# Most of a build's time would go into the same headers and templates, again for each file. So a target is
# compiled as one unit, with the common headers precompiled. COLD code, where no run spends its time, is not
# optimised. Precompiled headers fit one level of optimisation, so there are two sets.
if(GDLZ_QUICK_BUILD)
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/empty.cpp" CONTENT "")
  foreach(heat HOT COLD)
    add_library(gdlz_headers_${heat} OBJECT "${PROJECT_BINARY_DIR}/generated/empty.cpp")
    target_link_libraries(gdlz_headers_${heat} PRIVATE Boost::headers fmt::fmt)
    target_precompile_headers(gdlz_headers_${heat} PRIVATE
      <algorithm> <array> <atomic> <chrono> <cmath> <deque> <filesystem> <functional> <map> <memory> <mutex>
      <numeric> <optional> <set> <span> <string> <thread> <unordered_map> <unordered_set> <vector>
      <boost/container/small_vector.hpp> <boost/dynamic_bitset.hpp> <fmt/format.h> <fmt/ranges.h>)
  endforeach()
  target_compile_options(gdlz_headers_COLD PRIVATE -O0)
endif()

function(gdlz_speed_up target heat)
  if(heat STREQUAL COLD)
    target_compile_options(${target} PRIVATE -O0)
  endif()
  if(GDLZ_QUICK_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_precompile_headers(${target} REUSE_FROM gdlz_headers_${heat})
  endif()
endfunction()

# gdlz_module(LAYER/NAME [COLD] [USES names...] [LIBRARIES private libraries...])
#
# A module is include/gdlz/LAYER/NAME and src/LAYER/NAME. It sees the headers of the modules that it uses and no
# others, because each module's include path holds a link to its own folder alone.
function(gdlz_module path)
  cmake_parse_arguments(MODULE "COLD" "" "USES;LIBRARIES" ${ARGN})
  cmake_path(GET path FILENAME name)
  cmake_path(GET path PARENT_PATH layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/${path}/*.cpp")
  add_library(gdlz_${name} STATIC EXCLUDE_FROM_ALL ${sources})
  # No module waits for another to be compiled.
  set_target_properties(gdlz_${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  if(MODULE_COLD)
    gdlz_speed_up(gdlz_${name} COLD)
  else()
    gdlz_speed_up(gdlz_${name} HOT)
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
