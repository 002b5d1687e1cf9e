#include <zip.h>

#include <map>

#include "tests/adapters/capture/whole_capture.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::capture {
namespace {

using Members = std::map<std::string, std::string>;

std::string zipped(const Members& members) {
  const test::Sandbox sandbox;
  zip_t* archive = zip_open(sandbox.path("zip").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, bytes] : members) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
  }
  REQUIRE(zip_close(archive) == 0);
  return sandbox.read("zip");
}

std::string session_metadata(const std::string& rate = "1 MHz", int unit = 1) {
  return "[global]\n[device 1]\ncapturefile = logic-1\nunitsize = " + std::to_string(unit) + "\nsamplerate = " + rate +
         "\nprobe2 = \\\\CS\nprobe17 = far\n";
}

// Sets the unpacked size that the table of contents states for its first member.
std::string with_stated_size(std::string zip, std::string_view little_endian) {
  return zip.replace(zip.find("PK\x01\x02") + 24, 4, little_endian);
}

}  // namespace

TEST_CASE("An old sigrok session has its samples in one member") {
  const WholeCapture whole =
      read_bytes(zipped({{"metadata", session_metadata("3000000")}, {"logic-1", "\x01\x02\x03\x01"}}));
  CHECK(names_of(whole.header.channels) == Names{"\\CS"});
  CHECK(whole.header.sample_rate == Hertz{3e6});
  CHECK(whole.changes == Changes{{Time{0}, 0}, {Time{333'333}, 1}, {1us, 0}});
  CHECK(whole.end == Time{1'333'333});
}

TEST_CASE("Chunks follow in the order of their numbers, and may cut a sample") {
  constexpr std::size_t kSamples = 400'000;
  std::string samples(3 * kSamples, '\0');
  Changes expected;
  for (std::size_t i = 0; i < kSamples; ++i) {
    samples[3 * i + 2] = static_cast<char>(i / 997 % 2);
    if (i % 997 == 0) expected.push_back({i * 1us, i / 997 % 2 * 2});
  }
  const std::size_t chunk = GENERATE(100'000, 700'001);
  Members members{{"metadata", session_metadata("1 MHz", 3)}};
  for (std::size_t i = 0; i * chunk < samples.size(); ++i) {
    members["logic-1-" + std::to_string(i + 1)] = samples.substr(i * chunk, chunk);
  }
  CHECK(read_bytes(zipped(members)).changes == expected);
}

TEST_CASE("A damaged or foreign session is refused with the cause") {
  const std::string metadata = session_metadata();
  const std::string good = zipped({{"metadata", metadata}, {"logic-1-1", std::string(1000, 'a')}});
  CHECK_THROWS_WITH(read_bytes(good.substr(0, good.size() - 30)), Says("truncated"));
  CHECK_THROWS_WITH(read_bytes(with_stated_size(good, {"\x10\0\0\0", 4})), Says("damaged"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"word/document.xml", "x"}})), Says("not a sigrok session"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"meta.json", "{}"}})), Says("Saleae"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"metadata", metadata}, {"logic-1-1", "a"}, {"logic-1-3", "a"}})),
                    Says("'logic-1-2'"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"metadata", session_metadata("0 Hz")}})), Says("impossible samplerate"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"metadata", session_metadata("1 Hz", 2)}, {"logic-1", "abc"}})),
                    Says("inside a sample"));
  CHECK_THROWS_WITH(read_bytes(zipped({{"metadata", std::string(100'000, '#')}})), Says("limit of 64 KiB"));
}

TEST_CASE("A session that would unpack past the limit is refused before it is unpacked") {
  Members members{{"metadata", session_metadata()}};
  for (const char number : {'1', '2', '3', '4', '5'}) members[std::string{"logic-1-"} + number] = "a";
  std::string zip = zipped(members);
  for (std::size_t at = 0, chunk = 0; chunk < 5; ++chunk) {
    at = zip.find("PK\x01\x02", at + 1);
    zip = zip.substr(0, at) + with_stated_size(zip.substr(at), "\x01\x01\x01\xF0");
  }
  CHECK_THROWS_WITH(read_bytes(zip), Says("limit of 16 GiB"));
}

}  // namespace lcdrig::capture
