#include "adapters/capture/read_ahead.hpp"

#include "tests/support/test.hpp"

namespace lcdrig::capture {
namespace {

// Gives the times 0, 1, 2... one at a time, and then breaks if it is told to.
class CountingReader final : public Reader {
 public:
  explicit CountingReader(bool breaks) : breaks_{breaks} {}

  Time read(const std::vector<Feed>& /*feeds*/, const Sink& sink) override {
    for (std::int64_t i = 0; i < kCount; ++i) sink(std::array{Change{Time{i}}});
    if (breaks_) throw std::runtime_error{"the file ends too soon"};
    return Time{kCount};
  }

  static constexpr std::int64_t kCount = 100'001;

 private:
  bool breaks_;
};

}  // namespace

TEST_CASE("Reading ahead delivers every change once and in order") {
  CountingReader reader{false};
  std::int64_t in_order = 0;
  const Time end = read_ahead(reader, {}, [&](std::span<const Change> changes) {
    for (const Change& change : changes) in_order += change.at.count() == in_order ? 1 : -CountingReader::kCount;
  });
  CHECK(in_order == CountingReader::kCount);
  CHECK(end.count() == CountingReader::kCount);
}

TEST_CASE("Reading ahead passes on what either side throws") {
  CountingReader broken{true};
  CHECK_THROWS_WITH(read_ahead(broken, {}, [](std::span<const Change>) {}), Says("ends too soon"));
  CountingReader whole{false};
  const std::int64_t fails_at = GENERATE(0, 100'000);
  const auto sink = [&](std::span<const Change> changes) {
    if (changes.back().at.count() >= fails_at) throw std::runtime_error{"the disk is full"};
  };
  CHECK_THROWS_WITH(read_ahead(whole, {}, sink), Says("disk is full"));
}

}  // namespace lcdrig::capture
