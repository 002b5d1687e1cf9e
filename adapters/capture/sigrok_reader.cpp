// A sigrok session is a zip file: "metadata" in INI form, and the samples, `unitsize` bytes each with the first
// channel in the lowest bit. They stand in "logic-1", or in "logic-1-1", "logic-1-2" and so on.
#include <fmt/core.h>

#include <cstring>
#include <map>

#include "adapters/capture/batcher.hpp"
#include "adapters/capture/formats.hpp"
#include "adapters/capture/zip_archive.hpp"
#include "common/limits.hpp"
#include "common/numbers.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {
namespace {

constexpr std::size_t kWidestSampleBytes = 128;
constexpr std::size_t kSampleBufferBytes = 256 * limits::kKiB;

using Settings = std::map<std::string, std::string>;

// GLib writes a backslash as \\, and a leading space as \s.
std::string without_escapes(std::string_view value) {
  std::string text;
  for (std::size_t i = 0; i < value.size(); ++i) {
    const bool escape = value[i] == '\\' && i + 1 < value.size();
    if (escape) ++i;
    text += escape && value[i] == 's' ? ' ' : value[i];
  }
  return text;
}

Settings first_device_settings(std::string_view metadata) {
  Settings settings;
  bool inside = false;
  for (const std::string& text : split(metadata, '\n')) {
    const std::string_view line = trim(text);
    if (line.starts_with('[')) inside = settings.empty() && line.starts_with("[device");
    const std::size_t equals = line.find('=');
    if (inside && equals != std::string_view::npos) {
      settings.emplace(trim(line.substr(0, equals)), without_escapes(trim(line.substr(equals + 1))));
    }
  }
  return settings;
}

// The first offset from `at` on whose byte differs from that of the sample before, or `end`.
std::size_t next_difference(const char* bytes, std::size_t at, std::size_t end, std::size_t unit) {
  constexpr std::size_t kStride = 16;
  while (at + kStride <= end && std::memcmp(bytes + at, bytes + at - unit, kStride) == 0) at += kStride;
  while (at < end && bytes[at] == bytes[at - unit]) ++at;
  return at;
}

class SigrokReader final : public Reader {
 public:
  explicit SigrokReader(const std::string& path) : path_{path}, archive_{path} {
    const Settings settings = first_device_settings(read_metadata());
    if (!settings.contains("capturefile")) fail("The session holds no logic channels", "Capture the pins as logic");
    read_layout(settings);
    find_chunks(settings.at("capturefile"));
  }

  Time read(const std::vector<Feed>& feeds, const Sink& sink) override {
    Batcher batcher{feeds, sink};
    // The last sample of each buffer is kept at the start of the next, to compare with.
    std::string buffer(kSampleBufferBytes, '\0');
    std::size_t filled = 0;
    std::uint64_t first_sample = 0;
    for (const std::string& chunk : chunks_) {
      const ByteSource source = archive_.open(chunk);
      while (const std::size_t count = source(buffer.data() + filled, buffer.size() - filled)) {
        filled += count;
        const std::size_t whole = filled - filled % unit_;
        if (whole == 0) continue;
        for (std::size_t at = 0; at < whole;) {
          const std::size_t sample = at / unit_;
          batcher.add({time_of(first_sample + sample), levels_of(&buffer[sample * unit_], feeds)});
          at = next_difference(buffer.data(), (sample + 1) * unit_, whole, unit_);
        }
        const std::size_t done = whole - unit_;
        first_sample += done / unit_;
        filled -= done;
        std::memmove(buffer.data(), buffer.data() + done, filled);
      }
    }
    batcher.flush();
    return time_of(samples_);
  }

 private:
  [[noreturn]] void fail(std::string cause, std::string remedy) const {
    throw InputError{Location{path_}, std::move(cause), std::move(remedy)};
  }

  std::string read_metadata() const {
    const auto size = archive_.size_of("metadata");
    if (!size && archive_.size_of("meta.json")) fail("This is a session of Saleae Logic", "Export its raw data as CSV");
    if (!size)
      fail("This zip file is not a sigrok session: it has no metadata", "Unpack the capture, or save it as .sr");
    if (*size > limits::kSigrokMetadataBytes) {
      fail(fmt::format("The metadata is larger than the limit of {} KiB", limits::kSigrokMetadataBytes / limits::kKiB),
           "Save the session again");
    }
    std::string bytes(*size + 1, '\0');
    const ByteSource source = archive_.open("metadata");
    std::size_t filled = 0;
    while (const std::size_t count = source(bytes.data() + filled, bytes.size() - filled)) filled += count;
    return decode_text(bytes.substr(0, filled), path_ + " (metadata)");
  }

  template <class Parse>
  auto setting(const Settings& settings, const std::string& key, Parse parse) const {
    const auto found = settings.find(key);
    if (found == settings.end()) fail(fmt::format("The metadata gives no {}", key), "Save the session again");
    try {
      return parse(found->second);
    } catch (const InputError&) {
      fail(fmt::format("The metadata gives the impossible {} '{}'", key, excerpt(found->second)),
           "Save the session again");
    }
  }

  void read_layout(const Settings& settings) {
    unit_ = setting(settings, "unitsize",
                    [](const std::string& text) { return parse_integer(text, 1, kWidestSampleBytes); });
    rate_ = setting(settings, "samplerate", [](const std::string& text) {
      const auto [value, unit] = parse_any_quantity(text);
      if ((unit != Unit::hertz && unit != Unit::none) || value < 1 || value > 1e12) throw InputError{"Not a rate", ""};
      return static_cast<std::uint64_t>(std::llround(value));
    });
    header_.sample_rate = Hertz{static_cast<double>(rate_)};
    for (std::size_t bit = 0; bit < 8 * unit_; ++bit) {
      const auto probe = settings.find(fmt::format("probe{}", bit + 1));
      if (probe != settings.end()) header_.channels.push_back({probe->second, "", bit});
    }
    if (header_.channels.empty()) fail("The session names no logic channels", "Capture the pins as logic");
  }

  void find_chunks(const std::string& stem) {
    const std::size_t count = archive_.count_starting_with(stem + "-");
    if (count == 0) chunks_.push_back(stem);
    for (std::size_t number = 1; number <= count; ++number) chunks_.push_back(fmt::format("{}-{}", stem, number));
    std::uint64_t bytes = 0;
    for (const std::string& chunk : chunks_) {
      const auto size = archive_.size_of(chunk);
      if (!size) fail(fmt::format("The session lacks its samples '{}'", excerpt(chunk)), "Save or copy it again");
      if (*size > (limits::kSigrokUnpackedGiB << 30) - bytes) {
        fail(fmt::format("Unpacked, the samples pass the limit of {} GiB", limits::kSigrokUnpackedGiB),
             "Save a shorter range, or export it as VCD");
      }
      bytes += *size;
    }
    if (bytes == 0) fail("The session holds no samples", "Capture it again");
    if (bytes % unit_ != 0) fail("The session is truncated: it ends inside a sample", "Save or copy it again");
    samples_ = bytes / unit_;
    if (samples_ / rate_ >= static_cast<std::uint64_t>(Time::max() / 1s)) {
      fail("The capture is longer than the limit of 106 days", "Check its sample rate");
    }
  }

  // From the sample's number, so that rounding does not add up.
  Time time_of(std::uint64_t sample) const {
    return std::chrono::seconds{sample / rate_} +
           from_seconds(static_cast<double>(sample % rate_) / static_cast<double>(rate_));
  }

  std::uint64_t levels_of(const char* sample, const std::vector<Feed>& feeds) const {
    std::uint64_t levels = 0;
    for (const Feed& feed : feeds) {
      const std::size_t bit = header_.channels.at(feed.channel).signal;
      if ((sample[bit / 8] >> bit % 8 & 1) != 0) levels |= feed.bits;
    }
    return levels;
  }

  std::string path_;
  ZipArchive archive_;
  Names chunks_;
  std::size_t unit_ = 1;
  std::uint64_t rate_ = 1;
  std::uint64_t samples_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_sigrok(const std::string& path) { return std::make_unique<SigrokReader>(path); }

}  // namespace lcdrig::capture
