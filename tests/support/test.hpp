#pragma once

// Catch2 v2 and v3 behind one header.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
using Catch::Approx;
inline auto Says(const std::string& text) { return Catch::Matchers::ContainsSubstring(text); }
#else
#include <catch2/catch.hpp>
inline auto Says(const std::string& text) { return Catch::Matchers::Contains(text); }
#endif

// Ends a test case that lacks something from outside the project. CTest reports it as skipped.
#define SKIP_UNLESS(condition, reason) \
  do {                                 \
    if (!(condition)) {                \
      WARN("SKIPPED: " << (reason));   \
      return;                          \
    }                                  \
  } while (false)
