// Expected pictures, frames and allowed rules.

#include "common/picture_file.hpp"
#include "tests/rig/check/checker.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// The UC1603's glass with these bytes at the start of page 0.
Picture glass_with(const Bytes& columns) {
  Picture picture{98, 68};
  for (int x = 0; x < std::ssize(columns); ++x) {
    for (int y = 0; y < 8; ++y) picture.set(x, y, (columns[x] >> y & 1) != 0);
  }
  return picture;
}

std::vector<Picture> frames_of(const std::string& script) {
  Checker check{uc1603_parallel("8080")};
  check.options.wishes.keep_frames = true;
  const Sandbox sandbox;
  std::vector<Picture> pictures;
  for (const reports::Frame& frame : check(script).frames)
    pictures.push_back(load_picture(sandbox.write("frame.png", frame.png)));
  return pictures;
}

}  // namespace

TEST_CASE("A frame ends when the host draws over it, changes it by a command, pauses or stops") {
  using Pictures = std::vector<Picture>;
  CHECK(frames_of("cAF d01 c01 d02 c00 d03 d04") == Pictures{glass_with({1, 2}), glass_with({3, 4})});
  CHECK(frames_of("cAF d01 cA7 cAE") == Pictures{glass_with({1}), glass_with({1}).inverted(), glass_with({})});
  CHECK(frames_of("cAF d01 20ms d02 1ms d03") == Pictures{glass_with({1}), glass_with({1, 2, 3})});
  CHECK(frames_of("cAF d01 RST=0 2000 RST=1") == Pictures{glass_with({1}), glass_with({})});
  CHECK(frames_of("cAF d01 c00 d01 20ms c00 d01") == Pictures{glass_with({1})});
  CHECK(frames_of("d01 20ms d02").empty());
}

TEST_CASE("An expected picture may be shown at any time") {
  Checker check{uc1603_parallel("8080")};
  check.options.wishes.expected = {{"logo", glass_with({1, 2})}};
  const Checked blanked = check("cAF d01 d02 cAE c00 d00 d00");
  CHECK(blanked.verdict == reports::Verdict::pass);
  CHECK(blanked.expectations.at(0).seen_at.has_value());
  CHECK(blanked.last_lit == glass_with({1, 2}));

  const auto miss = [&](const std::string& script) {
    const Checked result = check(script);
    CHECK(result.verdict == reports::Verdict::fail);
    return result.expectations.at(0).detail;
  };
  CHECK_THAT(miss("d01 d02"), Says("stayed blank"));
  CHECK_THAT(miss("cAF dF0 dF0"), Says("differs in 10 dots"));
  CHECK_THAT(miss("cAF d01 d03"), Says("differs in 1 dot"));
  CHECK_THAT(miss("cAF cC4 d01 d02"), Says("mirrored left to right"));
  CHECK_THAT(miss("cAF cC8 d01 d02"), Says("mirrored top to bottom"));
  CHECK_THAT(miss("cAF cCC d01 d02"), Says("turned by 180 degrees"));
  CHECK_THAT(miss("cAF cA7 d01 d02"), Says("inverted"));

  check.options.wishes.expected = {{"small", Picture{96, 64}}};
  CHECK_THROWS_WITH(check("cAF"), Says("small: The picture is 96 x 64 dots, and the glass 98 x 68"));
}

TEST_CASE("An allowed rule is listed and does not fail, and the others still do") {
  Checker check{uc1603_parallel("8080")};
  const std::string hasty = "RST=0 2000 RST=1 6ms cAF";
  check.options.wishes.allowed = {"trd"};
  const Checked allowed = check(hasty);
  CHECK(allowed.verdict == reports::Verdict::pass);
  CHECK(allowed.found() == kNoFindings);
  CHECK(allowed.allowed.at(0).rule == "tRD");
  CHECK(allowed.allowed.at(0).count == 1);
  CHECK(allowed.rule("tRD")->verdict == reports::Verdict::warning);
  CHECK(check(hasty + " cFF").found() == Names{"unknown-command"});

  check.options.wishes.allowed = {"unknown-comand"};
  const Checked misspelt = check("cFF");
  CHECK(misspelt.verdict == reports::Verdict::fail);
  CHECK_THAT(misspelt.allowed.at(0).detail, Says("Did you mean 'unknown-command'"));
}

}  // namespace lcdrig::test
