#include "rig/runner/photograph_archive.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>

#include "common/files.hpp"
#include "common/log.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig {
namespace {

namespace fs = std::filesystem;

// A part's folder starts like this, with a digit for each 0, so that the names sort by age.
constexpr std::string_view kStampShape = "00000000T000000.000Z_";

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }

std::string time_stamp(double unix_time) {
  std::string stamp = reports::utc_text(unix_time);
  std::erase_if(stamp, [](char letter) { return letter == '-' || letter == ':'; });
  return stamp + '_';
}

bool has_time_stamp(std::string_view name) {
  const auto fits = [](char shape, char c) { return shape == '0' ? is_ascii_digit(c) : c == shape; };
  return std::ranges::equal(kStampShape, name.substr(0, kStampShape.size()), fits);
}

// Only ASCII letters, digits and hyphens, so that no serial number can lead out of the folder or upset a shell.
std::string safe_file_name(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string name;
  for (const char c : text.substr(0, kLongest)) {
    const bool plain = is_ascii_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    name += plain ? c : '-';
  }
  return name;
}

std::vector<fs::path> png_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator{folder}) {
    if (fs::is_regular_file(entry.symlink_status()) && entry.path().extension() == ".png") files.push_back(entry);
  }
  return files;
}

// Whatever else a user keeps there is neither counted nor removed.
void shrink_archive(const fs::path& archive, std::uintmax_t most_bytes) {
  std::map<fs::path, std::uintmax_t> parts;
  std::uintmax_t total = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator{archive}) {
    if (!fs::is_directory(entry.symlink_status()) || !has_time_stamp(entry.path().filename().string())) continue;
    for (const fs::path& file : png_files_in(entry)) parts[entry] += fs::file_size(file);
    total += parts[entry];
  }
  for (const auto& [part, bytes] : parts) {
    if (total <= most_bytes) return;
    for (const fs::path& file : png_files_in(part)) fs::remove(file);
    if (fs::is_empty(part)) fs::remove(part);
    total -= bytes;
  }
}

fs::path make_part_folder(const fs::path& archive, const std::string& name) {
  fs::path path = archive / name;
  for (int n = 2; !fs::create_directory(path); ++n) path = archive / fmt::format("{}_{}", name, n);
  return path;
}

}  // namespace

Names PhotographArchive::keep(const std::vector<Photograph>& photographs, const std::string& serial,
                              double unix_time) const {
  Names paths;
  if (most_bytes == 0 || photographs.empty()) return paths;
  try {
    std::vector<std::string> files;
    std::uintmax_t bytes = 0;
    for (const Photograph& photograph : photographs) {
      std::string file = encode_png(*photograph.image);
      if (bytes + file.size() > most_bytes) {
        log::warning("Not all photographs of this part fit into --photographs-limit.");
        break;
      }
      bytes += file.size();
      files.push_back(std::move(file));
    }
    if (files.empty()) return paths;

    static std::mutex mutex;
    const std::scoped_lock lock{mutex};
    const fs::path archive = fs::absolute(folder);
    fs::create_directories(archive);
    shrink_archive(archive, most_bytes - bytes);
    const fs::path part =
        make_part_folder(archive, time_stamp(unix_time) + (serial.empty() ? "part" : safe_file_name(serial)));
    for (std::size_t i = 0; i < files.size(); ++i) {
      const fs::path path = part / fmt::format("{}-{}.png", i + 1, safe_file_name(photographs[i].name));
      write_file(path, files[i]);
      paths.push_back(path);
    }
  } catch (const std::exception& error) {
    log::warning(fmt::format("The photographs could not be kept ({}). Check --photographs.", error.what()));
  }
  return paths;
}

}  // namespace lcdrig
