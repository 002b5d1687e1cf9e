#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adapters/capture/change.hpp"

namespace lcdrig {
struct Device;
}

namespace lcdrig::capture {

// One bit of a capture. A vector gives a channel for each bit, named like "data[3]".
struct Channel {
  std::string name;
  std::string scope;       // "bench.dut", or empty
  std::size_t signal = 0;  // channels with the same number are names of one signal

  std::string full_name() const { return scope.empty() ? name : scope + "." + name; }
};

struct Header {
  std::vector<Channel> channels;
  std::optional<Hertz> sample_rate;
  bool rate_is_guessed = false;  // from the grid on which the times lie
  // What the file calls our time 0. It is negative where a capture starts before its trigger, and otherwise 0.
  Time origin{};
  // The words of a VCD header's comments, one line for each comment.
  std::string comments;
  // Of a log, the bus that it names. Its edges are made up, and it has no channels before Reader::fit().
  std::optional<std::string> log_bus;
};

// The channel at this position in Header::channels drives `bits` of each Change. No two feeds share a bit.
struct Feed {
  std::size_t channel = 0;
  std::uint64_t bits = 0;
};

using Sink = std::function<void(std::span<const Change>)>;

// A capture file, open and read as far as its header. Whatever is wrong with it is an InputError.
class Reader {
 public:
  virtual ~Reader() = default;

  const Header& header() const { return header_; }

  // Tells a log the chip whose pins it drives. `device` must outlive the reader.
  virtual void fit(const Device& /*device*/) {}

  // Streams the file, once, and returns the time at which it ends. `sink` gets batches with one Change for each
  // instant at which a fed bit changed, in rising order of time. A fed bit is unknown until its first value.
  virtual Time read(const std::vector<Feed>& feeds, const Sink& sink) = 0;
  // After read(): what the user should know of how the file was understood.
  virtual std::vector<std::string> notices() const { return {}; }

 protected:
  Header header_;
};

// Tells VCD, sigrok, CSV and a log by content. "-" is standard input.
std::unique_ptr<Reader> open_capture(const std::string& path);

}  // namespace lcdrig::capture
