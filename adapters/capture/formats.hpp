#pragma once

#include "adapters/capture/reader.hpp"
#include "common/encoding.hpp"

// The readers among which open_capture() chooses.
namespace lcdrig::capture {

std::unique_ptr<Reader> open_vcd(ByteSource source, const std::string& name);
std::unique_ptr<Reader> open_csv(ByteSource source, const std::string& name);
std::unique_ptr<Reader> open_log(ByteSource source, const std::string& name);
std::unique_ptr<Reader> open_sigrok(const std::string& path);

// Analysers start the lines above a CSV file's headings with ';' or '#'.
bool is_comment_line(std::string_view line);
bool is_log_line(std::string_view line);

}  // namespace lcdrig::capture
