#pragma once

#include "rig/runner/program.hpp"

namespace lcdrig {

// Each throws InputError.
void allow_suite_keys(const input::Node& root);
void check_chip(const input::Node& root, const Spec& spec);

// Gives a program, which has its fixture, the suite in `file`.
void read_suite(const input::File& file, const std::string& path, Program& program, Mistakes& mistakes);

}  // namespace lcdrig
