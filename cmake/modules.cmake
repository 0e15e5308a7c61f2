# gdlz_module(NAME [USES modules...] [LIBRARIES private libraries...])
#
# A module is include/gdlz/NAME and src/NAME. It sees the headers of the modules that it uses and no
# others, because each module's include path holds a link to its own folder alone.
function(gdlz_module name)
  cmake_parse_arguments(MODULE "" "" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/${name}/*.cpp")
  add_library(gdlz_${name} STATIC ${sources})

  set(headers "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${headers}/gdlz")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/include/gdlz/${name}" "${headers}/gdlz/${name}" SYMBOLIC)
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
