#include "adapters/capture/zip_archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include "common/interrupt.hpp"

namespace lcdrig::capture {

ZipArchive::ZipArchive(std::string path) : path_{std::move(path)}, archive_{nullptr, zip_discard} {
  int code = 0;
  archive_.reset(zip_open(path_.c_str(), ZIP_RDONLY, &code));
  if (archive_) return;
  if (code == ZIP_ER_NOZIP) fail("its table of contents is missing");
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  const std::string reason = zip_error_strerror(&error);
  zip_error_fini(&error);
  fail(reason);
}

void ZipArchive::fail(std::string_view reason) const {
  throw InputError{Location{path_}, fmt::format("The archive is truncated or damaged ({})", reason),
                   "Save or copy it again"};
}

std::size_t ZipArchive::count_starting_with(std::string_view prefix) const {
  std::size_t count = 0;
  for (zip_int64_t index = zip_get_num_entries(archive_.get(), 0); index-- > 0;) {
    const char* name = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(index), ZIP_FL_ENC_RAW);
    if (name && std::string_view{name}.starts_with(prefix)) ++count;
  }
  return count;
}

std::optional<std::uint64_t> ZipArchive::size_of(const std::string& member) const {
  zip_stat_t status;
  if (zip_stat(archive_.get(), member.c_str(), 0, &status) != 0) return std::nullopt;
  return status.size;
}

ByteSource ZipArchive::open(const std::string& member) const {
  zip_file_t* opened = zip_fopen(archive_.get(), member.c_str(), 0);
  if (!opened) fail(zip_strerror(archive_.get()));
  const std::shared_ptr<zip_file_t> file{opened, zip_fclose};
  return [this, file, left = size_of(member).value_or(0)](char* buffer, std::size_t size) mutable {
    throw_if_interrupted();
    const zip_int64_t count = zip_fread(file.get(), buffer, size);
    if (count < 0) fail(zip_file_strerror(file.get()));
    const auto bytes = static_cast<std::size_t>(count);
    if (bytes > left || (bytes == 0 && left != 0)) fail("a member is not of its stated size");
    left -= bytes;
    return bytes;
  };
}

}  // namespace lcdrig::capture
