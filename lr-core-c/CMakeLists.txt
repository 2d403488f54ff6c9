# Defines lr_add_grammar, which docs/reference/c.md describes. Add this folder with FetchContent or
# add_subdirectory.
cmake_minimum_required(VERSION 3.20)

set(LR_COMPILE "" CACHE FILEPATH "lr-compile of this same version, in place of building one")
set(LR_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
if(DEFINED ENV{CARGO} AND IS_ABSOLUTE "$ENV{CARGO}")
  set(LR_CARGO "$ENV{CARGO}" CACHE FILEPATH "Rust's cargo")
endif()
find_program(LR_CARGO cargo PATHS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  DOC "Rust's cargo" NO_CMAKE_FIND_ROOT_PATH)
if(NOT LR_CARGO)
  message(FATAL_ERROR
    "cargo was not found, and lr_add_grammar builds its library with it. Install Rust from "
    "https://rustup.rs, or set LR_CARGO to cargo's path. To build with no Rust, link a folder that "
    "`lr-compile library` wrote on another machine.")
endif()

include(cmake/add_grammar.cmake)

if(NOT LR_COMPILE)
  _lr_tools(toolkit compiler environment)
  # Optimising it would take minutes, and save a fraction of a second for each grammar.
  add_custom_target(lr-compile
    COMMAND ${environment} CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
      "${LR_CARGO}" build --locked --package lr-compile --manifest-path "${toolkit}/Cargo.toml"
    BYPRODUCTS "${compiler}"
    COMMENT "Building lr-compile"
    USES_TERMINAL VERBATIM)
endif()
