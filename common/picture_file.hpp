#pragma once

#include <string>

#include "common/picture.hpp"

namespace lcdrig {

// Reads a PBM (plain or raw) or PNG file, one pixel a dot. Throws InputError.
Picture load_picture(const std::string& path);

// The file's bytes: PNG or PBM by the extension of `path`, and PBM for "-". Any other extension is an InputError.
std::string encode_picture(const Picture& picture, const std::string& path);

std::string encode_png(const Picture& picture);

}  // namespace lcdrig
