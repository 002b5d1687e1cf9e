#pragma once

#include "adapters/capture/reader.hpp"
#include "common/encoding.hpp"

// The readers among which open_capture() chooses.
namespace lcdrig::capture {

std::unique_ptr<Reader> open_vcd(ByteSource source, const std::string& name);
std::unique_ptr<Reader> open_csv(ByteSource source, const std::string& name);
std::unique_ptr<Reader> open_sigrok(const std::string& path);

}  // namespace lcdrig::capture
