#include "../../fuzz/targets.h"
#include "files/open_file.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace
{
namespace fs = std::filesystem;

std::string damaged(std::string bytes, std::mt19937 &random)
{
  const std::string noise = std::string("0199e-.,;#\"'\\/<>{$ \t\n\xFF") + '\0';
  for (auto edits = 1 + random() % 3; edits > 0; --edits) {
    const std::size_t place = random() % (bytes.size() + 1);
    const std::size_t dropped = random() % 3;
    const std::string copied = bytes.substr(random() % (bytes.size() + 1), 8);
    bytes.replace(place, dropped, random() % 4 == 0 ? copied : noise.substr(random() % noise.size(), 1));
  }
  return bytes;
}

TEST(Fuzz, DamagedSeedsAreReadOrRefused)
{
  using namespace bora::fuzz;
  std::mt19937 random(1);
  for (const auto &[name, target] : {std::pair{"parameter_text", &parameter_text},
                                     {"values", &values},
                                     {"tables", &tables},
                                     {"soundings", &soundings},
                                     {"labels", &labels},
                                     {"gmsh", &gmsh},
                                     {"checkpoints", &checkpoints}}) {
    const fs::directory_iterator folder(fs::path(BORA_DATA) / "../tests/fuzz/seeds" / name);
    for (const fs::path &file : std::set<fs::path>(begin(folder), end(folder))) {
      const std::string seed = bora::internal::read_whole_file(file);
      EXPECT_TRUE(target(seed)) << file;
      int refusals = 0;
      for (int trial = 0; trial < 300; ++trial) {
        const std::string bytes = damaged(seed, random);
        ASSERT_NO_THROW(refusals += target(bytes) ? 0 : 1) << testing::PrintToString(bytes);
      }
      EXPECT_GT(refusals, 0) << file;
    }
  }
}
} // namespace
