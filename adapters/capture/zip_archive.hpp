#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "common/encoding.hpp"

struct zip;

namespace lcdrig::capture {

// A zip file, for reading. Damage is an InputError.
class ZipArchive {
 public:
  explicit ZipArchive(std::string path);

  std::size_t count_starting_with(std::string_view prefix) const;
  // A member's unpacked size, if it exists.
  std::optional<std::uint64_t> size_of(const std::string& member) const;
  // Unpacks a member, and refuses it as soon as it proves longer than its stated size. It needs this archive.
  ByteSource open(const std::string& member) const;

 private:
  [[noreturn]] void fail(std::string_view reason) const;

  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace lcdrig::capture
