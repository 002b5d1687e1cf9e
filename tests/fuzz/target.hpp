#pragma once

#include <string>
#include <string_view>

#include "adapters/capture/reader.hpp"

namespace lcdrig::fuzz {

// Each NAME_fuzz.cpp defines this. It may refuse its input with an InputError; any other exception is a fault.
void try_input(std::string_view bytes);

// Ends the program, as a fault, if a promise does not hold.
void expect(bool holds, const char* promise);

// The path of a file in memory that holds `bytes` until the next call.
std::string file_holding(std::string_view bytes);

// Reads a capture to its end, and checks what Reader::read() promises.
void read_to_end(capture::Reader& reader);

}  // namespace lcdrig::fuzz
