# Gives the toolkit's folder, lr-compile, and the start of a command in which cargo may run.
function(_lr_tools toolkit compiler environment)
  get_filename_component(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../.." ABSOLUTE)
  set(${toolkit} "${root}" PARENT_SCOPE)
  if(LR_COMPILE)
    set(${compiler} "${LR_COMPILE}" PARENT_SCOPE)
  elseif(CMAKE_HOST_WIN32)
    set(${compiler} "${LR_CARGO_DIR}/debug/lr-compile.exe" PARENT_SCOPE)
  else()
    set(${compiler} "${LR_CARGO_DIR}/debug/lr-compile" PARENT_SCOPE)
  endif()
  # Make names its job server in MAKEFLAGS, but does not let this command use it.
  set(${environment} "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
    --unset=CARGO_BUILD_TARGET "CARGO=${LR_CARGO}" "CARGO_TARGET_DIR=${LR_CARGO_DIR}" PARENT_SCOPE)
endfunction()

# Compiles probe.c as `target` is compiled, so that the compiler itself names its CPU and its ABI.
function(_lr_add_probe probe target)
  add_library(${probe} OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/probe.c")
  if(NOT CMAKE_C_COMPILER_LOADED)
    set_source_files_properties("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/probe.c" PROPERTIES LANGUAGE CXX)
  endif()
  target_include_directories(${probe} PRIVATE "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
  target_compile_options(${probe} PRIVATE "$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>")
  # An object for link-time optimisation would hide the answer.
  set_target_properties(${probe} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
  if("${CMAKE_C_COMPILER_ID} ${CMAKE_CXX_COMPILER_ID}" MATCHES "GNU|Clang")
    set_source_files_properties("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/probe.c"
      PROPERTIES COMPILE_OPTIONS -fno-lto)
  endif()
endfunction()

# lr_add_grammar(TARGET GRAMMAR [OPTION...]). Each option is a flag of `lr-compile library`.
function(lr_add_grammar target grammar)
  set(switches CONSOLE FLASHED UPDATES TRIALS C_STRINGS STRIP EXPECTED)
  set(settings PROMPT LINE HISTORY WRITE_SIZE TUNE METHOD TABLES STACK FORMAT)
  cmake_parse_arguments(PARSE_ARGV 2 arg "${switches}" "${settings};PUBLIC_KEY;RUST_TARGET" "")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    string(JOIN " " known ${switches} ${settings} PUBLIC_KEY RUST_TARGET)
    message(FATAL_ERROR "lr_add_grammar has no option ${arg_UNPARSED_ARGUMENTS}. It takes: ${known}")
  endif()
  # CMake drops an empty value, and a key that is dropped would let any table in.
  foreach(option IN LISTS settings ITEMS PUBLIC_KEY RUST_TARGET)
    if(option IN_LIST ARGN AND "${arg_${option}}" STREQUAL "")
      message(FATAL_ERROR "lr_add_grammar needs a value after ${option}")
    endif()
  endforeach()

  _lr_tools(toolkit compiler environment)
  get_filename_component(grammar "${grammar}" ABSOLUTE)
  get_filename_component(name "${grammar}" NAME_WLE)
  string(MAKE_C_IDENTIFIER "${target}_${name}" id)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/lr-grammars/${id}")
  file(GLOB_RECURSE inputs "${toolkit}/lr-core-c/src/*.rs" "${toolkit}/lr-core-nostd/src/*.rs")

  set(flags "")
  foreach(option IN LISTS switches settings)
    string(TOLOWER "--${option}" flag)
    string(REPLACE "_" "-" flag "${flag}")
    if(option IN_LIST settings AND DEFINED arg_${option})
      string(REPLACE ";" "$<SEMICOLON>" value "${arg_${option}}")
      list(APPEND flags "${flag}=${value}")
    elseif(arg_${option})
      list(APPEND flags "${flag}")
    endif()
  endforeach()
  if(DEFINED arg_PUBLIC_KEY)
    get_filename_component(key "${arg_PUBLIC_KEY}" ABSOLUTE)
    list(APPEND flags "--public-key=${key}")
    list(APPEND inputs "${key}")
  endif()
  if(DEFINED arg_RUST_TARGET)
    list(APPEND flags "--target=${arg_RUST_TARGET}")
  elseif(CMAKE_CROSSCOMPILING)
    _lr_add_probe(${id}_probe ${target})
    list(APPEND flags "--probe=$<TARGET_OBJECTS:${id}_probe>")
    list(APPEND inputs ${id}_probe "$<TARGET_OBJECTS:${id}_probe>")
  else()
    list(APPEND flags --cpu=host)
  endif()

  add_custom_command(
    OUTPUT "${folder}/${name}.h" "${folder}/lr_core.h" "${folder}/lib${name}.a"
    COMMAND ${environment} "${compiler}" library "${grammar}" ${flags} "--output=${folder}"
      "--depfile=${folder}/${name}.d" "--toolkit=${toolkit}"
    DEPENDS "${grammar}" "${compiler}" ${inputs}
    DEPFILE "${folder}/${name}.d"
    COMMENT "Building the parser of ${grammar}"
    VERBATIM)
  add_custom_target(${id}_grammar DEPENDS "${folder}/${name}.h")
  if(NOT LR_COMPILE)
    add_dependencies(${id}_grammar lr-compile)
  endif()
  add_dependencies(${target} ${id}_grammar)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  # target_link_libraries would force one of its two signatures on the caller.
  foreach(property LINK_LIBRARIES INTERFACE_LINK_LIBRARIES)
    set_property(TARGET ${target} APPEND PROPERTY ${property} "${folder}/lib${name}.a")
  endforeach()
  if("${CMAKE_C_COMPILER_ID} ${CMAKE_CXX_COMPILER_ID}" MATCHES "GNU|Clang" AND NOT APPLE AND NOT MSVC)
    target_link_options(${target} PUBLIC LINKER:--gc-sections)
    # Rust's objects ask for a stack that cannot be executed, and the linker warns if others do not.
    if(CMAKE_SYSTEM_NAME MATCHES "^Generic")
      target_link_options(${target} PUBLIC LINKER:-z,noexecstack)
    endif()
  endif()
endfunction()
