#include "checkpoints/checkpoint_store.h"

#include "files/checksum.h"
#include "files/run_files.h"
#include "support/scratch_files.h"

#include <cmath>
#include <random>
#include <set>

namespace bora::internal::output_test
{
/// All ranks use the root's folder.
struct ParallelCheckpoints : ScratchFiles
{
  ~ParallelCheckpoints() override { MPI_Barrier(world.get()); }

  /// Cell i has the key 3 i + 1, and a size that varies.
  static std::vector<CellRecord> cells(int first, int end, double time)
  {
    std::vector<CellRecord> records;
    for (int i = first; i < end; ++i)
      records.push_back({3UL * i + 1, i % 5, std::vector<double>(std::size_t{100} * (i % 5), time + i / 7.)});
    return records;
  }

  static bool same(const std::vector<CellRecord> &a, const std::vector<CellRecord> &b)
  {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const CellRecord &x, const CellRecord &y) {
      return x.key == y.key && x.degree == y.degree && x.values == y.values;
    });
  }

  void write(double time, int n_cells = 6)
  {
    const auto first_of = [&](int rank) { return n_cells * rank / world.size(); };
    store.write({{{"time", time}}, {}}, cells(first_of(world.rank()), first_of(world.rank() + 1), time));
  }

  /// Does @p work on the root while the other ranks wait.
  void on_root(const std::function<void()> &work) const
  {
    MPI_Barrier(world.get());
    world.fail_together([&] { world.is_root() ? work() : void(); });
  }

  std::set<unsigned> indices() const
  {
    std::set<unsigned> found;
    for (const auto &file : run_files::find_checkpoints(folder))
      found.insert(file.index);
    MPI_Barrier(world.get());
    return found;
  }

  Communicator world;
  fs::path folder = world.first_text(scratch);
  CheckpointStore store{folder, world};
};

TEST_F(ParallelCheckpoints, TheHeaderComesBackBitForBit)
{
  const CheckpointHeader header{{{"a b", 0.1}, {"nan", std::nan("")}, {"tiny", 5e-324}, {"zero", -0.}},
                                {{"", std::string(" a\n\0\xff ", 6)}, {"empty", ""}}};
  store.write(header, {});
  const CheckpointHeader found = store.open().header;
  EXPECT_EQ(found.texts, header.texts);
  EXPECT_EQ(found.numbers.at("a b"), 0.1);
  EXPECT_EQ(found.numbers.at("tiny"), 5e-324);
  EXPECT_TRUE(std::isnan(found.numbers.at("nan")));
  EXPECT_TRUE(std::signbit(found.numbers.at("zero")));
}

TEST_F(ParallelCheckpoints, AnyRangeCanBeReadOnAnyNumberOfRanks)
{
  for (const int n_cells : {1, 1000}) {
    write(2, n_cells);
    CheckpointStore alone(folder, Communicator(MPI_COMM_SELF));
    const Checkpoint checkpoint = alone.open();
    EXPECT_EQ(checkpoint.cells_per_rank.size(), static_cast<std::size_t>(world.size()));
    EXPECT_EQ(checkpoint.cells_per_rank.front(), static_cast<std::uint64_t>(n_cells / world.size()));
    EXPECT_TRUE(same(alone.read(checkpoint, 0, UINT64_MAX), cells(0, n_cells, 2)));
  }

  on_root([&] { CheckpointStore(folder, Communicator(MPI_COMM_SELF)).write({}, cells(0, 1000, 5)); });
  const Checkpoint checkpoint = store.open();
  std::mt19937 random(world.rank());
  for (int trial = 0; trial < 10; ++trial) {
    const int first = static_cast<int>(random() % 1000);
    const int last = static_cast<int>(random() % 1000);
    EXPECT_TRUE(same(store.read(checkpoint, 3 * first + 1, 3 * last + 1), cells(first, last + 1, 5)));
  }
}

TEST_F(ParallelCheckpoints, ADamagedOneIsNamedAndTheOneBeforeIsUsedAndKept)
{
  for (const double time : {1, 2, 3})
    write(time);
  EXPECT_EQ(indices(), (std::set<unsigned>{2, 3}));

  std::mt19937 random(1);
  for (const std::string &name :
       {run_files::checkpoint_manifest(3), run_files::checkpoint_piece(3, world.size() - 1)}) {
    const std::string whole = read_whole_file(folder / name);
    for (int trial = 0; trial < 8; ++trial) {
      std::string bytes = whole;
      bytes[random() % bytes.size()] ^= 4;
      if (trial < 3)
        bytes = whole.substr(0, (whole.size() - 1) * trial / 2);
      on_root([&] { trial == 3 ? void(fs::remove(folder / name)) : void(put(name, bytes)); });
      const Checkpoint checkpoint = store.open();
      EXPECT_EQ(checkpoint.header.numbers.at("time"), 2);
      ASSERT_EQ(checkpoint.warnings.size(), 1U);
      EXPECT_NE(checkpoint.warnings.front().find(name), std::string::npos);
    }
    on_root([&] { put(name, whole); });
  }
  write(4);
  EXPECT_EQ(indices(), (std::set<unsigned>{2, 4}));
}

TEST_F(ParallelCheckpoints, NoneUsableOrANewerFormatIsBadInput)
{
  EXPECT_TRUE(fails_with("no usable checkpoint", [&] { store.open(); }));
  write(1);
  on_root([&] { put(run_files::checkpoint_piece(1, 0), ""); });
  EXPECT_TRUE(fails_with("cut short", [&] { store.open(); }));
  write(2);
  on_root([&] { put(run_files::checkpoint_manifest(3), sealed("Bora checkpoint, format 99\n")); });
  EXPECT_TRUE(fails_with("format 99", [&] { store.open(); }));
}

TEST_F(ParallelCheckpoints, AFullDiskOnOneRankFailsAllAndLosesNothing)
{
  write(1);
  write(2);
  EXPECT_TRUE(fails_with<std::runtime_error>(".cells", [&] {
    std::optional<FullDisk> full;
    if (world.rank() == world.size() - 1)
      full.emplace(100000);
    write(3, 1000);
  }));
  EXPECT_EQ(indices(), (std::set<unsigned>{1, 2}));
  EXPECT_EQ(store.open().header.numbers.at("time"), 2);
}
} // namespace bora::internal::output_test
