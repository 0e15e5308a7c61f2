# gdlz::gdlz, the library behind the one installed header: the modules that it needs, in one archive.
set(behind_the_header base logic model compiler circuit temporal kif goals robot trace search patterns solve check native gdlz trees
  registry api)
list(TRANSFORM behind_the_header PREPEND gdlz_)
list(TRANSFORM behind_the_header REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>" OUTPUT_VARIABLE objects)
add_library(gdlz_api OBJECT src/api/api.cpp)
gdlz_speed_up(gdlz_api COLD)
target_include_directories(gdlz_api PRIVATE include)
target_link_libraries(gdlz_api PRIVATE Boost::headers fmt::fmt)

# They are linked into one object, hot code first, so that its copies of templates are the ones that stay.
set(whole "${PROJECT_BINARY_DIR}/generated/gdlz${CMAKE_CXX_OUTPUT_EXTENSION}")
add_custom_command(OUTPUT "${whole}" COMMAND "${CMAKE_LINKER}" -r ${objects} -o "${whole}"
  DEPENDS ${behind_the_header} ${objects} COMMAND_EXPAND_LISTS VERBATIM)
add_library(gdlz_library STATIC "${whole}")
add_library(gdlz::gdlz ALIAS gdlz_library)
set_target_properties(gdlz_library PROPERTIES LINKER_LANGUAGE CXX OUTPUT_NAME gdlz EXPORT_NAME gdlz)

# A project that fetches our sources sees the same one header as one that finds the installed package.
set(public_headers "${PROJECT_BINARY_DIR}/include/public")
file(MAKE_DIRECTORY "${public_headers}/gdlz")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/include/gdlz/gdlz.hpp" "${public_headers}/gdlz/gdlz.hpp" SYMBOLIC)
target_include_directories(gdlz_library INTERFACE "$<BUILD_INTERFACE:${public_headers}>")
target_compile_features(gdlz_library INTERFACE cxx_std_17)
target_link_libraries(gdlz_library PRIVATE fmt::fmt asmjit::asmjit ZLIB::ZLIB Threads::Threads gmpxx gmp)
