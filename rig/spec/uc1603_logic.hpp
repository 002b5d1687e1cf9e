#pragma once

#include "model/logics/needs.hpp"
#include "rig/input/node.hpp"

// `logic: uc1603`, which released specs have. It is the page-RAM logic with a section that names the UC1603's
// registers.
namespace lcdrig::spec {

constexpr const char* kUc1603Logic = "uc1603";

// Adds the names that such a spec must have.
void add_uc1603_needs(Protocol protocol, Needs& needs);
// For a device that has them.
input::Node uc1603_section(const Device& device);

}  // namespace lcdrig::spec
